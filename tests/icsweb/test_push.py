import json
from datetime import timedelta

import pytest
from django.db import OperationalError

from icsweb.records.merge import merge
from icsweb.records.models import Form, Revision, SetAside
from tests.icsweb.field import Tablet, transmission


def test_a_revision_becomes_a_form_and_records_who_how_and_when(tablet):
    revision = tablet.begin("213", {"message": "Go"}) | {"device_time": "1999-01-01T00:00:00Z"}
    assert tablet.push(revision) == [{"id": revision["id"], "outcome": "stored", "flags": []}]
    form = tablet.form()
    assert (form["id"], form["values"], form["routes"]) == (
        revision["form_id"],
        {"message": "Go"},
        ["sync"],
    )
    [step] = tablet.request(
        "GET", f"/incidents/{tablet.incident_id}/forms/{form['id']}/history"
    ).json()
    assert (step["author"], step["route"], step["device_time"][:4]) == (
        "Test responder",
        "sync",
        "1999",
    )
    assert step["server_time"] > "2025"
    assert step["device"] == str(Revision.objects.get().member.device_id)


def test_a_resend_gets_the_same_receipts_and_changes_nothing(tablet):
    outbox = [tablet.begin("213", {"time": "noon"}), {"id": "broken"}]
    heard = [transmission("213{26~Go}")]
    receipts, before = tablet.push(*outbox, transmissions=heard), tablet.pull()
    for _ in range(10):
        assert tablet.push(*outbox, transmissions=heard) == receipts
    assert tablet.pull()["cursor"] == before["cursor"]
    assert (Revision.objects.count(), SetAside.objects.count()) == (2, 1)


@pytest.mark.parametrize(
    ("form", "changes", "flag"),
    [
        ("213", {"time": "noon"}, "is not a time"),
        ("213", {"from_the_future": "x"}, "is not a field"),
        ("299", {"message": "x"}, "does not know form 299"),
        ("213", {"message": "x" * 1_100_000}, "limit of 1 MB"),
        ("210", {f"changes/{row}/order": row for row in range(5001)}, "limit of 5,000 rows"),
    ],
)
def test_what_does_not_validate_is_filed_and_flagged(tablet, form, changes, flag):
    [receipt] = tablet.push(tablet.begin(form, changes))
    assert receipt["outcome"] == "stored"
    assert flag in receipt["flags"][0]
    assert flag in tablet.form()["flags"][0]
    assert Revision.objects.get().cells == changes


@pytest.mark.parametrize(
    "damage",
    [
        {"form_id": "nonsense"},
        {"number": 0},
        {"seen": {"": 5}},
        {"changes": "text"},
        {"changes": {"a/b": 1}},
        {"changes": {"log/1/order": "first"}},
        {"changes": {"log/1/order/2/x": 1}},
        {"changes": {"log/1/id": "2"}},
        {"changes": {"message": float("nan")}},
        {"changes": {"message": [[[[["deep"]]]]]}},
        {"device_time": "yesterday"},
    ],
    ids=str,
)
def test_a_malformed_revision_is_kept_aside_and_blocks_no_other(tablet, damage):
    bad = tablet.begin("213", {"message": "Bad"}) | damage
    receipts = tablet.push(
        tablet.begin("213", {"message": "A"}), bad, tablet.begin("213", {"message": "B"})
    )
    assert [each["outcome"] for each in receipts] == ["stored", "set_aside", "stored"]
    assert receipts[1]["id"] == bad["id"]
    assert SetAside.objects.get().content == json.dumps(bad, sort_keys=True)
    assert [form["values"]["message"] for form in tablet.forms()] == ["A", "B"]
    assert SetAside.objects.get().cause == receipts[1]["flags"][0]


def test_other_content_under_a_known_id_is_not_taken_for_a_resend(tablet):
    revision = tablet.begin("213", {"message": "Go"})
    tablet.push(revision)
    [receipt] = tablet.push(revision | {"changes": {"message": "Stay"}})
    assert receipt["outcome"] == "set_aside"
    assert "Stay" in SetAside.objects.get().content


def test_nul_and_half_a_surrogate_pair_do_not_wedge_a_sync(tablet):
    revision = tablet.begin("213", {"message": "a\0b\ud83dc Огонь 🔥"}) | {"author": "\0"}
    receipts = tablet.push(revision, transmissions=[transmission("\0\ud83d")])
    assert [each["outcome"] for each in receipts] == ["stored", "stored"]
    assert tablet.form()["values"]["message"] == "a\ufffdb\ufffdc Огонь 🔥"


@pytest.mark.parametrize("years", [-50, 50])
def test_a_clock_years_out_neither_stops_a_sync_nor_wins_a_conflict(incident, tablet, years):
    first = tablet.begin("213", {"message": "One"})
    tablet.push(first)
    other, clock = Tablet(incident, "Second responder"), timedelta(days=365 * years)
    edit = other.edit(other.form(), {"message": "Two"}) | {
        "device_time": f"{2026 + years}-01-01T00:00Z"
    }
    other.push(edit, clock=clock)
    tablet.push(tablet.revise(first, {"message": "Three"}))
    [conflict] = tablet.form()["conflicts"]
    assert {(each["value"], each["author"]) for each in conflict["choices"]} == {
        ("Two", "Second responder"),
        ("Three", "Test responder"),
    }


def test_more_than_500_revisions_are_refused_with_the_limit(tablet):
    body = {"device_time": "2026-01-01T00:00Z", "revisions": [{}] * 501}
    response = tablet.request("POST", f"/incidents/{tablet.incident_id}/push", body)
    assert (response.status_code, response.json()["code"]) == (413, "too_many_entries")
    assert "500" in response.json()["message"]


def test_a_database_that_fails_gives_no_receipt_and_keeps_no_half(tablet, monkeypatch):
    def full(*_):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr("icsweb.records.models.Revision.objects.bulk_create", full)
    body = {
        "device_time": "2026-01-01T00:00Z",
        "revisions": [tablet.begin("213", {"message": "Go"})],
    }
    response = tablet.request("POST", f"/incidents/{tablet.incident_id}/push", body)
    assert (response.status_code, response.json()["code"]) == (503, "cannot_store")
    assert (Form.objects.exists(), Revision.objects.exists()) == (False, False)


def test_a_mistake_is_voided_and_nothing_can_be_changed_or_deleted(tablet):
    first = tablet.begin("213", {"message": "Go"})
    tablet.push(first, tablet.revise(first, {"void": "Wrong incident"}))
    assert tablet.form()["values"] == {"message": "Go", "void": "Wrong incident"}
    for attempt in (
        Form.objects.get().delete,
        Revision.objects.first().delete,
        Revision.objects.first().save,
    ):
        with pytest.raises(TypeError):
            attempt()


def test_a_form_id_from_another_incident_does_not_reach_into_it(tablet, other_incident):
    first = tablet.begin("213", {"message": "Go"})
    tablet.push(first)
    outsider = Tablet(other_incident)
    outsider.push(outsider.revise(first, {"reply": "No"}))
    assert tablet.form()["values"] == {"message": "Go"}
    assert outsider.form()["values"] == {"reply": "No"}


def test_a_revision_that_fails_in_merging_is_kept_aside_and_blocks_no_other(tablet, monkeypatch):
    def failing(entries):
        assert all(entry.cells.get("message") != "Bad" for entry in entries)
        return merge(entries)

    monkeypatch.setattr("icsweb.records.state.merge", failing)
    receipts = tablet.push(*(tablet.begin("213", {"message": each}) for each in ("A", "Bad", "B")))
    assert [each["outcome"] for each in receipts] == ["stored", "set_aside", "stored"]
    assert [form["values"]["message"] for form in tablet.forms()] == ["A", "B"]
