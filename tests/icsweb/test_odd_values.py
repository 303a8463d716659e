"""Whatever a device sends is kept, and every route still answers afterwards."""

import json
import logging
from itertools import cycle
from urllib.parse import quote
from uuid import uuid4

import pytest
from django.contrib.auth.models import User

from forms.catalogue import catalogue
from forms.exchange.formats import FORMATS
from icsweb.records.models import Form
from tests.fuzz.odd_values import ODD_VALUES, UNSTORABLE, cells_of
from tests.icsweb.field import Tablet, transmission

REPLACED = "a\ufffdb\ufffdc\ufffd"
# NUL, and half a surrogate pair as UTF-8 would have it.
IN_ADDRESS = quote(UNSTORABLE, errors="surrogatepass")
PANELS = ("urgent", "message", "request", "conflict")
# Between them, these have every format.
EXPORTED = ("201", "205", "213")


@pytest.fixture(autouse=True)
def nothing_fails_unseen(caplog):
    yield
    failures = [each for each in caplog.get_records("call") if each.levelno >= logging.ERROR]
    assert [logging.Formatter().format(each) for each in failures] == []


def read_everything(tablet):
    panels = (f"board/waiting?panel={panel}" for panel in PANELS)
    for path in ("changes", "board", "board/timeline", "board/places", *panels, "publishing"):
        answer = tablet.request("GET", f"/incidents/{tablet.incident_id}/{path}")
        assert answer.status_code == 200, path
        if path == "board":
            cards = answer.json()["picture"]["resources"]
    for key in cards:
        path = f"/incidents/{tablet.incident_id}/board/resource?key={quote(key)}"
        assert tablet.request("GET", path).status_code == 200


def export_everything(tablet, numbers):
    for form in (each for each in tablet.forms() if each["form"] in numbers):
        path = f"/incidents/{tablet.incident_id}/forms/{form['id']}"
        assert tablet.request("GET", f"{path}/history").status_code == 200
        for name in (each.name for each in FORMATS.values() if each.writes(form["form"])):
            assert tablet.request("GET", f"{path}/exports/{name}").status_code in (200, 422)


def push_every_form(tablet, value_for):
    revisions = [
        tablet.begin(form, cells_of(definition.fields, value_for))
        for form, definition in catalogue().items()
    ]
    assert {receipt["outcome"] for receipt in tablet.push(*revisions)} == {"stored"}


def test_nul_and_half_pairs_in_every_field_of_every_form_are_replaced(incident, client):
    tablet = Tablet(incident, UNSTORABLE, position=UNSTORABLE)
    push_every_form(tablet, lambda _: UNSTORABLE)
    [message] = (form for form in tablet.forms() if form["form"] == "213")
    assert (message["values"]["message"], message["author"]) == (REPLACED, REPLACED)
    read_everything(tablet)
    export_everything(tablet, EXPORTED)
    client.force_login(User.objects.create_superuser("admin"))
    for form in Form.objects.filter(number__in=EXPORTED):
        assert client.get(f"/admin/records/form/{form.pk}/change/").status_code == 200


def sound_name(field):
    """So that the row makes a card on the board."""
    return "Engine 3" if field.suggest == "resource" else None


def test_values_of_any_shape_break_no_route(tablet):
    """tests/fuzz/every_value.py tries each of them in each field."""
    odd = cycle(ODD_VALUES)
    push_every_form(tablet, lambda field: sound_name(field) or next(odd))
    read_everything(tablet)
    export_everything(tablet, EXPORTED)


@pytest.mark.parametrize(("written", "pushed"), [("0001", "9999"), ("9999", "0001")])
def test_a_clock_that_jumps_the_whole_calendar_before_a_push_loses_nothing(tablet, written, pushed):
    at = {"device_time": f"{written}-06-01T00:00Z"}
    receipts = tablet.push(
        tablet.begin("213", {"message": "Typed"}) | at,
        transmissions=[transmission("EXERCISE 213{26~Heard}") | at],
        device_time=f"{pushed}-06-01T00:00Z",
    )
    assert [receipt["outcome"] for receipt in receipts] == ["stored", "stored"]
    read_everything(tablet)


def test_an_altitude_too_large_for_a_float_is_exported(tablet):
    tablet.push(tablet.begin("201", {"incident_name": "Flood", "altitude": 10**400}))
    export_everything(tablet, EXPORTED)


def test_nul_and_half_pairs_anywhere_else_in_a_push_hold_up_nothing(tablet):
    sound = tablet.begin("213", {"message": "After"})
    spoiled = [{**tablet.begin("213", {}), key: UNSTORABLE} for key in (*sound, "author")]
    spoiled += (tablet.begin("213", {UNSTORABLE: 1}), UNSTORABLE, {UNSTORABLE: [UNSTORABLE]})
    labels = dict.fromkeys(("station", "channel", "operator"), UNSTORABLE)
    texts = (UNSTORABLE, f"219{{38~{UNSTORABLE}|10~B}}", f"!ABCDE 1/2 ABCD:{UNSTORABLE}!")
    heard = [transmission(text, **labels) for text in texts]
    decisions = [{"id": uuid4(), "transmission_id": heard[0]["id"], "action": UNSTORABLE}]
    receipts = tablet.push(*spoiled, sound, transmissions=heard, decisions=decisions)
    assert len(receipts) == len(spoiled) + 5
    assert tablet.push(*spoiled, sound, transmissions=heard, decisions=decisions) == receipts
    assert {"message": "After"} in [form["values"] for form in tablet.forms()]
    assert REPLACED in [each["text"] for each in tablet.pull()["transmissions"]]
    read_everything(tablet)


def test_nul_that_comes_packed_or_in_a_file_is_no_different(tablet):
    path = f"/incidents/{tablet.incident_id}/imports?name={IN_ADDRESS}"
    for values in ({"message": UNSTORABLE}, {UNSTORABLE: "a", "subject": {UNSTORABLE: 1}}):
        for more in ({}, {"reference": "7K3M9QXD", "mode": "exercise"}, {"revision": UNSTORABLE}):
            answer = tablet.request("POST", path, {"form": "213", "values": values, **more})
            assert answer.status_code in (200, 422)
    assert "\\u0000" not in json.dumps(tablet.pull())
    read_everything(tablet)


@pytest.mark.parametrize(
    ("method", "path", "keys", "status"),
    [
        ("POST", "/join", "code name position", 404),
        ("POST", "/sign-in", "username password", 401),
        ("PUT", "{incident}/holder", "name position", 200),
        ("POST", "{incident}/board/merge", "resource into", 404),
        ("POST", "{incident}/board/part", "spelling", 404),
        ("GET", "{incident}/changes?view={odd}", "", 200),
        ("GET", "{incident}/changes?epoch={odd}", "", 422),
        ("GET", "{incident}/board/timeline?words={odd}&route=%00&form=%00", "", 200),
        ("GET", "{incident}/board/places?before=2030-01-01T00:00Z&before_key={odd}", "", 200),
        ("GET", "{incident}/board/resource?key={odd}", "", 200),
        ("GET", "{form}/exports/{odd}", "", 422),
        ("GET", "{form}/maps/{odd}", "", 404),
    ],
)
def test_nul_and_half_pairs_in_any_other_input_get_a_plain_answer(
    tablet, method, path, keys, status
):
    tablet.push(revision := tablet.begin("201", {"incident_name": "Flood"}))
    incident = f"/incidents/{tablet.incident_id}"
    path = path.format(
        incident=incident, form=f"{incident}/forms/{revision['form_id']}", odd=IN_ADDRESS
    )
    body = dict.fromkeys(keys.split(), UNSTORABLE) or None
    assert tablet.request(method, path, body).status_code == status
    assert tablet.request("GET", f"{incident}/board").status_code == 200


def test_an_incident_reported_with_nul_and_half_pairs_is_taken(tablet):
    details = dict.fromkeys(("name", "number", "time_zone"), UNSTORABLE)
    body = {**details, "mode": "test", "reported_by": {"name": UNSTORABLE}}
    assert tablet.request("PUT", f"/incidents/{uuid4()}", body).json()["name"] == REPLACED
