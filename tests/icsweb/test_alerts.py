"""CAP alerts as incidents."""

from datetime import UTC, datetime
from itertools import permutations
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from forms.exchange.cap import read_alert
from icsweb.exchange import alerts
from icsweb.exchange.alerts import import_alert
from icsweb.exchange.models import ReceivedFile
from icsweb.incidents.access import hash_of
from icsweb.incidents.models import Device, Incident
from tests.icsweb.field import Tablet

pytestmark = pytest.mark.django_db

CLIENT = Client()
REAL = Path(__file__).parents[3] / "shared/data/cap"
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason=f"The real alerts are not in {REAL}.")


def alert(name="A", kind="Alert", of="", status="Exercise", headline="Drill flood", radius=2):
    sent = "2026-05-24T16:49:00-07:00"
    info = f"""<info><event>Flood</event><headline>{headline}</headline>
    <description>Water is rising.</description><area><areaDesc>Cedar Creek</areaDesc>
    <circle>-0.5,0.25 {radius}</circle><polygon>1,1 1,2 2,2 1,1</polygon></area></info>"""
    return f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1"><identifier>{name}</identifier>
    <sender>eoc.example</sender><sent>{sent}</sent><status>{status}</status><msgType>{kind}</msgType>
    <references>{f"eoc.example,{of},{sent}" if of else ""}</references>
    {info if kind != "Cancel" else ""}</alert>""".encode()


def take(content, **options):
    return import_alert(content, "admin", **options).result


def post(token, content, query=""):
    headers = {"Authorization": f"Bearer {token}"}
    return CLIENT.generic("POST", f"/api/v1/alerts?{query}", content, headers=headers)


@pytest.fixture
def token(admin_user):
    Device.objects.create(token_hash=hash_of("token"), admin=admin_user)
    return "token"


# By file: the name, the zone, how many shapes, and some words of the description.
EXPECTED = {
    "canada_thunderstorm_2012": ("severe thunderstorm watch", "UTC", 2, "veille d'orages violents"),
    "noaa_tsunami_warning": ("Tsunami Warning", "UTC", 0, "move inland"),
    "nsw_rfs_fire": ("Yerong Creek Structure Fire", "Etc/GMT-10", 1, "\nSTATUS: Out of Control\n"),
    "nws_flash_flood_watch": ("Flash Flood Watch", "Etc/GMT+6", 0, "FIPS6=030049"),
    "nws_wind_advisory": ("Wind Advisory", "Etc/GMT+6", 0, "Severity: Minor"),
    "oasis_example_thunderstorm": ("SEVERE THUNDERSTORM WARNING", "Etc/GMT+7", 1, "SAME=006003"),
    "taiwan_wra": ("明德水庫:洩洪中", "Etc/GMT-8", 0, "Taiwan_Geocode_100=1000512"),
    "usgs_earthquake_latin1": ("EQ 4.6 Usulután, Usulután, El S", "UTC", 1, "magnitude 4.6"),
}


@needs_real
def test_every_real_alert_becomes_one_incident_with_its_area():
    assert {path.stem for path in REAL.iterdir()} == set(EXPECTED)
    for stem, (name, zone, shapes, words) in EXPECTED.items():
        content = (REAL / f"{stem}.xml").read_bytes()
        incident = take(content).incident
        incident.full_clean()
        assert (incident.name[:31], incident.time_zone, len(incident.shapes)) == (
            name,
            zone,
            shapes,
        )
        assert (words in incident.description, bool(incident.address)) == (True, True), stem
        assert (take(content + b"\n").outcome, take(content).incident) == ("repeat", incident)
    assert Incident.objects.filter(mode="actual").count() == len(EXPECTED)


@needs_real
def test_the_language_chooses_the_name_and_the_others_are_kept():
    found = read_alert((REAL / "canada_thunderstorm_2012.xml").read_bytes(), "fr").particulars
    assert found.name == "veille d'orages violents"
    assert found.address == "Windsor - Leamington - comté d'Essex; Chatham-Kent - parc Rondeau"
    assert "[en-CA] severe thunderstorm watch" in found.description


def test_an_admin_makes_an_incident_through_the_api(token):
    taken = post(token, alert(), "time_zone=America/Vancouver").json()
    incident = Incident.objects.get(pk=taken["incident"]["id"])
    assert list(map(str, incident.shapes)) == ["-0.5,0.25 2", "1,1 1,2 2,2 1,1"]
    assert (incident.kind, incident.address) == ("Flood", "Cedar Creek")
    assert incident.started_at == datetime(2026, 5, 24, 23, 49, tzinfo=UTC)
    assert (incident.time_zone, incident.lead_organization) == ("America/Vancouver", "eoc.example")
    assert set(taken["join_codes"]) == {"responder", "radio", "command"}
    assert post(token, alert()).json() == taken | {"outcome": "repeat"}


def test_nobody_else_may(tablet):
    assert [post(each, alert()).status_code for each in (tablet.token, "")] == [403, 401]
    assert not ReceivedFile.objects.exists()


@pytest.mark.parametrize(
    ("content", "query", "cause"),
    [
        (alert()[:-3], "", "Line 6: the XML is malformed"),
        (b"<ics201/>", "", "not a CAP alert"),
        (alert(kind="Ack"), "", "Only Alert, Update, Cancel"),
        (alert(status="Real"), "", "<status>"),
        (alert(), "time_zone=Mars", "time_zone"),
        (alert(), "language=%00", "language"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_alert_gets_its_cause_and_makes_nothing(token, content, query, cause):
    response = post(token, content, query)
    assert (response.status_code, cause in response.json()["message"]) == (422, True)
    assert not Incident.objects.exists()


def test_the_status_gives_the_mode():
    statuses = ("Actual", "Exercise", "Test", "System", "Draft")
    modes = [take(alert(each, status=each)).incident.mode for each in statuses]
    assert modes == ["actual", "exercise", "test", "test", "test"]


def test_a_bad_shape_is_named_and_the_rest_is_taken():
    result = take(alert(radius=-1))
    assert (len(result.incident.shapes), result.notes[0][:30]) == (
        1,
        "Line 6: the circle is left out",
    )


def test_text_too_long_for_its_field_is_kept_in_the_description():
    incident = take(alert().replace(b"Cedar Creek", b"Creek; " * 100 + b"End")).incident
    assert (len(incident.address), incident.description.endswith("Creek; End")) == (500, True)


@pytest.mark.parametrize("order", list(permutations("ABX")), ids="".join)
def test_an_alert_its_update_and_its_cancel_are_one_incident_in_any_order(order):
    contents = {
        "A": alert(),
        "B": alert("B", "Update", "A", radius=9),
        "X": alert("X", "Cancel", "B"),
    }
    for name in order:
        take(contents[name])
    incident = Incident.objects.get()
    assert (incident.shapes[0].radius_km, bool(incident.closed_at)) == (9, True)
    assert incident.description.startswith("Alert cancelled by eoc.example")


def test_an_update_leaves_what_an_admin_edited():
    take(alert())
    Incident.objects.update(name="Our name")
    result = take(alert("B", "Update", "A", headline="Their name", radius=9))
    assert (result.incident.name, result.incident.shapes[0].radius_km) == ("Our name", 9)
    assert result.notes == ["The incident's name was edited here, and stays as it is."]


def test_a_cancel_does_not_close_an_incident_that_people_work_in():
    Tablet(take(alert()).incident)
    result = take(alert("X", "Cancel", "A"))
    assert (result.incident.closed_at, result.notes) == (None, [alerts.IN_USE])


def test_an_exercise_cannot_cancel_an_actual_alert():
    take(alert(status="Actual"))
    assert take(alert("X", "Cancel", "A")).notes == [alerts.HELD]
    assert Incident.objects.get().closed_at is None


def test_an_admin_uploads_an_alert(admin_client):
    body = {"file": SimpleUploadedFile("alert.xml", alert()), "language": "en"}
    page = admin_client.post("/admin/exchange/alert/add/", body, follow=True).text
    assert f"/admin/incidents/incident/{Incident.objects.get().pk}/" in page
    assert "Drill flood" in admin_client.get("/admin/exchange/alert/").text


@pytest.mark.parametrize("page", ["alert", "receivedfile"])
def test_an_upload_page_asks_for_its_file(admin_client, page):
    address = f"/admin/exchange/{page}/add/"
    assert 'type="file"' in admin_client.get(address).text
    assert "This field is required." in admin_client.post(address).text
