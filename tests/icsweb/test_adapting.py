import pytest

from icsweb.incidents.models import Adaptation, AddedField
from tests.icsweb.field import Tablet

PAGE = "/admin/incidents/adaptation/"


def adapt(client, *fields, page="add", stored=0, **more):
    data = {
        "form": "213",
        "agency": "Valley SAR",
        "added_fields-TOTAL_FORMS": len(fields),
        "added_fields-INITIAL_FORMS": stored,
    }
    for index, field in enumerate(fields):
        data |= {
            f"added_fields-{index}-{key}": value for key, value in {"type": "text", **field}.items()
        }
    return client.post(f"{PAGE}{page}/", data | more)


def test_added_fields_get_free_codes_and_reach_the_incidents_chosen(
    admin_client, incident, other_incident
):
    choice = {
        "label": "Priority",
        "type": "choice",
        "choices": "High\r\n Low \r\n\r\n",
        "code": 900,
    }
    adapt(admin_client, {"label": "Task", "after_block": "4"}, choice, incidents=incident.pk)
    adapt(admin_client, {"label": "Cost centre"}, agency="County")
    here, there = (
        Tablet(each).pull()["incident"]["adaptations"] for each in (incident, other_incident)
    )
    assert [[(field["code"], field["choices"]) for field in each["fields"]] for each in here] == [
        [(901, []), (900, ["High", "Low"])],
        [(902, [])],
    ]
    assert [each["agency"] for each in there] == ["County"]


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ({"code": 900}, "is taken on the 213"),
        ({"code": 26}, "greater than or equal to 900"),
        ({"type": "choice", "choices": "Only"}, "at least two choices"),
        ({"after_block": "44"}, "The blocks are 1, 2"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_saved(admin_client, field, cause):
    adapt(admin_client, {"label": "First"})
    assert cause in adapt(admin_client, {"label": "Second", **field}).content.decode()
    assert (Adaptation.objects.count(), AddedField.objects.count()) == (1, 1)


def test_a_stored_field_can_be_renamed_and_retired_but_keeps_its_code_and_type(admin_client):
    adapt(admin_client, {"label": "Task"})
    field = AddedField.objects.get()
    changed = {"id": field.pk, "label": "Job", "code": 950, "type": "date", "is_retired": "on"}
    adapt(admin_client, changed, page=f"{field.adaptation_id}/change", stored=1)
    field.refresh_from_db()
    assert (field.label, field.is_retired, field.code, field.type) == ("Job", True, 900, "text")


def test_an_agencys_field_is_not_flagged_and_another_unknown_code_is(desk):
    desk.hear("213{26~Go|900~Task 7} 213{26~Go|777~What}")
    assert [len(form["flags"]) for form in desk.forms()] == [0, 1]
