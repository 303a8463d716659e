from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError

from icsweb.incidents.actions import confirm_incident, edit_incident, merge_incident
from icsweb.incidents.models import Incident
from tests.icsweb.field import Tablet, string_of, transmission

LIST = "/admin/incidents/incident/"


@pytest.fixture
def commander(other_incident):
    """A device that started an incident offline, and has now reported it."""
    device = Tablet(other_incident, "First commander")
    device.incident_id = uuid4()
    body = {
        "name": "Ridge fire",
        "mode": "exercise",
        "time_zone": "Mars/Base",
        "reported_by": {"name": "IC"},
    }
    for _ in range(2):
        assert (
            device.request("PUT", f"/incidents/{device.incident_id}", body).json()["standing"]
            == "reported"
        )
    return device


def act(client, action, incident_id, **more):
    return client.post(
        LIST, {"action": action, "_selected_action": incident_id, **more}, follow=True
    )


def test_an_admin_confirms_a_reported_incident(admin_client, commander):
    before = commander.pull()["cursor"]
    act(admin_client, "confirm", commander.incident_id)
    after = commander.pull()
    assert (after["incident"]["standing"], after["cursor"]) == ("confirmed", before + 1)


def test_merging_unites_the_first_commanders_forms_with_their_radio_copies(
    admin_client, commander, incident, desk
):
    full, standard = (
        commander.begin("201", {"prepared_by": "IC"}),
        commander.begin("213", {"message": "Go"}),
    )
    desk.hear(string_of(full, {"prepared_by": "IC"}) + " 213{26~Go}")
    commander.push(
        full, standard, transmissions=[transmission("213{26~Go}", revision_id=standard["id"])]
    )
    cursor = desk.pull()

    assert (
        b"Merge into another incident" in act(admin_client, "merge", commander.incident_id).content
    )
    act(admin_client, "merge", commander.incident_id, into=incident.pk)

    assert {(form["id"], *sorted(form["routes"])) for form in desk.forms()} == {
        (each["form_id"], "radio", "sync") for each in (full, standard)
    }
    assert len(desk.pull(cursor=cursor["cursor"], epoch=cursor["epoch"])["forms"]) == 4
    # The device still uses the old id, and is led to the new one.
    commander.push(full, commander.begin("214", {"name": "IC"}))
    assert (commander.pull()["incident"]["id"], len(desk.forms())) == (str(incident.pk), 3)


@pytest.mark.parametrize(
    ("difference", "cause"),
    [
        ({"mode": "actual"}, b"Correct that first"),
        ({"time_zone": "America/Regina"}, b"same time zone"),
    ],
)
def test_a_merge_that_would_relabel_forms_is_refused(
    admin_client, commander, incident, difference, cause
):
    Incident.objects.filter(pk=incident.pk).update(**difference)
    assert cause in act(admin_client, "merge", commander.incident_id, into=incident.pk).content
    assert commander.pull()["incident"]["standing"] == "reported"


def test_the_incidents_own_page_confirms_it_and_gives_it_join_codes(admin_client, commander):
    page = f"{LIST}{commander.incident_id}/"
    assert f'formaction="{page}confirm/"' in admin_client.get(f"{page}change/").text
    assert "Print the join sheet" in admin_client.post(f"{page}confirm/", follow=True).text
    incident = Incident.objects.get(pk=commander.incident_id)
    assert (incident.standing, incident.join_codes.count()) == ("confirmed", 3)


def test_the_incidents_own_page_merges_it_once(admin_client, commander, incident, other_incident):
    page, stale = f"{LIST}{commander.incident_id}/", Incident.objects.get(pk=commander.incident_id)
    assert "cannot be undone" in admin_client.post(f"{page}merge/").text
    merged = admin_client.post(f"{page}merge/", {"into": incident.pk})
    assert merged.url == f"{LIST}{incident.pk}/change/"
    assert "are now in" in admin_client.get(f"{page}change/").text

    # As a second admin would, who had read it before the merge.
    confirm_incident(stale)
    with pytest.raises(ValidationError, match="already merged into Mountain Wildfire"):
        merge_incident(stale, into=other_incident)
    assert list(Incident.objects.filter(standing="merged")) == [stale]


def test_an_admins_edit_does_not_wind_the_cursor_back(incident, tablet):
    tablet.push(tablet.begin("213", {"message": "Go"}))
    before = tablet.pull()["cursor"]
    assert incident.cursor < before
    incident.name = "Renamed"
    edit_incident(incident, ["name"])
    pulled = tablet.pull()
    assert (pulled["incident"]["name"], len(pulled["forms"])) == ("Renamed", 1)
    assert pulled["cursor"] == before + 1


def test_an_admin_can_read_what_was_set_aside_and_delete_nothing(admin_client, incident, tablet):
    tablet.push({"id": "broken", "text": "Need water"})
    kept = incident.set_aside.get()
    assert b"Need water" in admin_client.get(f"/admin/records/setaside/{kept.pk}/change/").content
    for page in (f"{LIST}{incident.pk}/delete/", f"/admin/records/setaside/{kept.pk}/delete/"):
        assert admin_client.get(page).status_code == 403
