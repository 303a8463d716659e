from datetime import timedelta
from itertools import permutations

import pytest

from forms.des import Copy, encode
from icsweb.records.models import Revision
from tests.icsweb.field import string_of, transmission

ASSIGNED = "210{22~[[9~Engine 3|10~B]]}"
ASSIGNED_CELLS = {
    "changes/4/order": 1,
    "changes/4/resource": "Engine 3",
    "changes/4/status": "assigned",
}


def sending(revision, text, minutes_ago=0):
    return [transmission(text, minutes_ago, revision_id=revision["id"])]


@pytest.mark.parametrize("order", [*permutations(["radio 1", "radio 2", "sync"])], ids=", ".join)
def test_it_is_one_form_in_whatever_order_its_copies_come(tablet, desk, order):
    first = tablet.begin("213", {"message": "Go", "subject": "Slip"})
    second = tablet.revise(first, {"message": "Stay", "subject": None})
    arrive = {
        "radio 1": lambda: desk.hear(string_of(first, {"message": "Go", "subject": "Slip"})),
        "radio 2": lambda: desk.hear(string_of(second, {"message": "Stay"})),
        "sync": lambda: tablet.push(first, second),
    }
    for count, route in enumerate(order, 1):
        arrive[route]()
        assert desk.form()["values"]["message"] == (
            "Go" if order[:count] == ("radio 1",) else "Stay"
        )
    form = desk.form()
    assert (form["id"], form["values"], form["conflicts"]) == (
        first["form_id"],
        {"message": "Stay"},
        [],
    )
    assert (sorted(form["routes"]), form["is_provisional"]) == (["radio", "sync"], False)


@pytest.mark.parametrize("is_radio_first", [True, False])
def test_a_standard_string_is_matched_by_what_the_device_logged_as_sent(
    tablet, desk, is_radio_first
):
    revision = tablet.begin("210", ASSIGNED_CELLS | {"comments": "Not carried"})
    steps = [
        lambda: desk.hear("de N0CALL\nICS-210 {22~[\n[9~Engine 3|10~b]]} K"),
        lambda: tablet.push(revision, transmissions=sending(revision, f"EXERCISE {ASSIGNED}")),
    ]
    for step in steps if is_radio_first else reversed(steps):
        step()
    form = desk.form()
    assert (form["id"], sorted(form["routes"])) == (revision["form_id"], ["radio", "sync"])
    assert (len(form["values"]["changes"]), form["values"]["comments"]) == (1, "Not carried")


def test_the_same_values_that_were_never_logged_as_sent_are_another_form(tablet, desk):
    tablet.push(tablet.begin("210", ASSIGNED_CELLS))
    desk.hear(ASSIGNED)
    assert len(desk.forms()) == 2


@pytest.mark.parametrize("is_edit_late", [True, False])
def test_an_edit_to_a_standard_copy_carries_over_to_the_original_row(tablet, desk, is_edit_late):
    desk.hear(ASSIGNED)
    copy = desk.form()
    edit = desk.edit(copy, {f"changes/{copy['values']['changes'][0]['id']}/to": "Division A"})
    revision = tablet.begin("210", ASSIGNED_CELLS)
    steps = [
        lambda: desk.push(edit),
        lambda: tablet.push(revision, transmissions=sending(revision, ASSIGNED)),
    ]
    for step in reversed(steps) if is_edit_late else steps:
        step()
    assert desk.form()["values"]["changes"] == [
        {"id": "4", "order": 1, "resource": "Engine 3", "status": "assigned", "to": "Division A"}
    ]


def test_a_reply_to_a_radio_copy_is_on_the_form_when_the_original_comes(tablet, desk):
    first = tablet.begin("213", {"message": "Boats?"})
    desk.hear(string_of(first, {"message": "Boats?"}))
    desk.push(desk.edit(desk.form(), {"reply": "Two", "message": "Boats? (how many)"}))
    tablet.push(first)
    form = tablet.form()
    assert (form["values"], form["conflicts"]) == (
        {"message": "Boats? (how many)", "reply": "Two"},
        [],
    )


def test_within_ten_minutes_it_is_a_repeat_and_is_still_logged(desk):
    desk.hear(ASSIGNED, minutes_ago=9)
    desk.hear(f"I say again {ASSIGNED}")
    assert (len(desk.forms()), desk.states()) == (1, ["filed", "repeat"])


def test_a_repeat_can_be_filed_as_new_then_or_later(desk):
    desk.hear(ASSIGNED)
    desk.hear(ASSIGNED, action="file_as_new")
    repeat = desk.hear(ASSIGNED)
    assert len(desk.forms()) == 2
    for _ in range(2):
        desk.decide(repeat, "file_as_new")
    assert (len(desk.forms()), desk.states()) == (3, ["filed"] * 3)


def test_after_ten_minutes_an_engine_can_be_assigned_again(desk):
    desk.hear(ASSIGNED, minutes_ago=11)
    desk.hear(ASSIGNED)
    assert len(desk.forms()) == 2


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("213{26~Go|2~20250423|3~1145}", 1),
        ("221{42~202504251400}", 1),
        ("211{2~20250423|23~[[9~E3|3~0800]]}", 1),
        ("213{26~Go|3~1145}", 2),
        ("221{42~20250425}", 2),
        ("202{13~202504230600~202504231800}", 2),
    ],
)
def test_hours_later_it_is_a_repeat_only_if_it_has_its_own_date_and_time(desk, text, forms):
    desk.hear(text, minutes_ago=300)
    desk.hear(text)
    assert len(desk.forms()) == forms


def test_the_ten_minutes_are_between_hearings_whatever_each_desks_clock_says(tablet, desk):
    desk.hear(ASSIGNED)
    tablet.push(transmissions=[transmission(ASSIGNED, -180)], clock=timedelta(hours=3))
    assert len(desk.forms()) == 1


def test_two_sendings_of_one_string_pair_with_their_own_hearings(tablet, desk):
    desk.hear(ASSIGNED, minutes_ago=300)
    desk.hear(ASSIGNED, minutes_ago=10)
    morning, noon = tablet.begin("210", ASSIGNED_CELLS), tablet.begin("210", ASSIGNED_CELLS)
    copied_twice = sending(morning, ASSIGNED, 302) + sending(morning, ASSIGNED, 301)
    tablet.push(morning, transmissions=copied_twice)
    assert sorted(form["routes"] for form in desk.forms()) == [["radio"], ["radio", "sync"]]
    tablet.push(noon, transmissions=sending(noon, ASSIGNED, 11))
    assert [form["routes"] for form in desk.forms()] == [["radio", "sync"]] * 2


def test_a_string_with_a_reference_is_never_filed_twice(tablet, desk):
    string = string_of(tablet.begin("213", {}), {"message": "Go"})
    desk.hear(string, minutes_ago=300)
    desk.hear(string, action="file_as_new")
    assert (Revision.objects.count(), desk.states()) == (1, ["filed", "repeat"])


def test_an_altered_string_waits_for_the_operator_and_stays_flagged_until_a_sound_one(tablet, desk):
    first = tablet.begin("213", {"message": "Do not enter"})
    heard = desk.hear(string_of(first, {"message": "Do not enter"}).replace("not", "now"))
    assert (desk.forms(), desk.states()) == ([], ["waiting"])
    desk.decide(heard, "file")
    assert desk.forms() == []
    desk.decide(heard, "file", ["altered"])
    assert desk.form()["flags"] == ["The string was altered in transit."]
    tablet.push(first)
    assert (desk.form()["values"], desk.form()["flags"]) == ({"message": "Do not enter"}, [])


@pytest.mark.parametrize(
    ("text", "doubt", "cause"),
    [
        (
            "208{1~Harbour Spill|20~Gloves}",
            "other_incident",
            "names another incident: Harbour Spill",
        ),
        (
            encode(Copy("213", {"message": "Real"}, "7K3M9QXD")).string,
            "other_mode",
            "from an actual incident",
        ),
        ("TEST 213{26~Go}", "other_mode", "from a test"),
    ],
)
def test_a_string_that_may_not_belong_here_is_filed_only_on_the_operators_word(
    desk, text, doubt, cause
):
    desk.hear(text)
    assert cause in desk.pull()["transmissions"][0]["cause"]
    assert desk.forms() == []
    desk.hear(text, accepted=[doubt])
    assert len(desk.forms()) == 1


def test_the_incidents_name_may_be_spaced_and_cased_otherwise(desk):
    desk.hear("208{1~MOUNTAIN  WILDFIRE|20~Gloves}")
    assert desk.states() == ["filed"]


def test_bad_text_waits_in_the_inbox_with_its_cause_until_dismissed(desk):
    heard = desk.hear("213{26~Need wat")
    [logged] = desk.pull()["transmissions"]
    assert (logged["text"], logged["state"], desk.forms()) == ("213{26~Need wat", "waiting", [])
    assert logged["cause"].startswith("Line 1, column 16: The string is cut off")
    desk.decide(heard, "dismiss")
    assert desk.states() == ["dismissed"]


def test_several_strings_in_one_text_are_each_dealt_with(desk):
    desk.hear("213{26~One} 213{26~cut 213{26~Two}")
    assert sorted(desk.states()) == ["filed", "filed", "split", "waiting"]


def test_text_is_kept_even_if_reading_it_crashes(desk, monkeypatch):
    monkeypatch.setattr("icsweb.radio.desk.pieces_of", lambda text: 1 / 0)
    desk.hear("213{26~Go}")
    [logged] = desk.pull()["transmissions"]
    assert (logged["text"], logged["state"]) == ("213{26~Go}", "waiting")


def test_a_reference_that_two_forms_share_is_not_guessed_at(tablet, desk):
    one = tablet.begin("213", {"message": "One"})
    two = tablet.begin("213", {"message": "Two"}) | {"form_id": one["form_id"][:-4] + "0000"}
    tablet.push(one, two)
    desk.hear(string_of(tablet.revise(one, {}), {"message": "Which?"}))
    assert (len(desk.forms()), desk.states()) == (2, ["waiting"])


@pytest.mark.parametrize("voided", [0, 1], ids=["standard", "full"])
def test_voiding_one_of_two_copies_as_a_duplicate_does_not_void_the_message(tablet, desk, voided):
    first = tablet.begin("213", {"message": "Need medic"})
    desk.hear("213{26~Need medic}")
    desk.hear(string_of(first, {"message": "Need medic"}))
    desk.push(desk.edit(desk.forms()[voided], {"void": "Duplicate"}))
    tablet.push(first, transmissions=sending(first, "213{26~Need medic}"))
    assert desk.form()["values"] == {"message": "Need medic"}


@pytest.mark.parametrize(
    ("text", "forms"), [("213{26~Go}", 2), ("213{26~Go|2~20250423|3~1145}", 1)]
)
def test_hours_after_a_sending_only_a_dated_string_is_taken_for_it(tablet, desk, text, forms):
    revision = tablet.begin("213", {"message": "Go"})
    tablet.push(revision, transmissions=sending(revision, text, minutes_ago=480))
    desk.hear(text)
    assert len(desk.forms()) == forms


def test_a_repeat_does_not_prolong_the_ten_minutes(desk):
    for minutes_ago in (18, 9, 0):
        desk.hear(ASSIGNED, minutes_ago)
    assert desk.states() == ["filed", "repeat", "filed"]
