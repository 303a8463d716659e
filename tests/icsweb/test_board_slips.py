"""Forms as tired people really fill them, and what the board must still get right."""

import pytest

from forms.relay import channel_named, split
from icsweb.board.urgency import says_urgent
from icsweb.incidents.actions import edit_incident
from icsweb.records.cells import to_cells
from tests.icsweb.field import Tablet, string_of
from tests.icsweb.test_board import DAY, NIGHT, ask, board, cards, change, check_in, soon, write

SHIFT = {"from": f"{DAY}T06:00", "to": f"{DAY}T18:00"}


def written_at(tablet, at, form, **values):
    revision = {**tablet.begin(form, to_cells(values)), "device_time": f"{at}Z"}
    tablet.push(revision)
    return revision


def test_a_check_out_that_is_only_begun_releases_nobody(tablet):
    check_in(tablet, "Crew 7", assignment="Division A")
    begun = write(tablet, "221", resource="Crew 7", date=DAY, time="09:00")
    assert cards(tablet, "status", "warnings") == {
        "Crew 7": ("assigned", ["Check-out begun, on a 221."])
    }
    tablet.push(tablet.revise(begun, {"released_at": f"{DAY}T10:00"}))
    assert cards(tablet, "status", "warnings") == {"Crew 7": ("released", [])}


def test_an_older_string_with_no_period_does_not_hide_the_periods_form(tablet, desk):
    desk.hear("208{20~Use the north road}", minutes_ago=60)
    period = {"from": soon(hours=-3), "to": soon(hours=9)}
    write(tablet, "208", period=period, safety_message="The north road is cut")
    [shown] = board(tablet)["plan"].values()
    assert shown["values"]["safety_message"] == "The north road is cut"


def test_a_mayday_in_plain_text_is_urgent_and_never_crowded_out(tablet, desk):
    for text in ("MAYDAY crew 7 trapped", *(f"Chatter {number}" for number in range(25))):
        desk.hear(text)
    picture = board(tablet)
    urgent = [each["text"] for each in picture["inbox"].values() if each["is_urgent"]]
    assert (urgent, picture["counts"]["urgent"]) == (["MAYDAY crew 7 trapped"], 1)


@pytest.mark.parametrize(
    ("text", "is_urgent"),
    [
        ("Emergency", True),
        ("Exercise. EMERGENCY firefighter down", True),
        ("Fuel\nPriority: high", True),
        ("Emergency shelter is open", False),
        ("Priority: routine", False),
    ],
)
def test_what_says_urgent(text, is_urgent):
    assert says_urgent(text) is is_urgent


def test_a_time_corrected_just_after_midnight_is_last_nights(tablet):
    written_at(tablet, f"{DAY}T00:10", "210", changes=[change("Boat 1", "assigned", "23:50")])
    write(tablet, "210", changes=[change("Boat 1", "out_of_service", "06:00")])
    assert cards(tablet) == {"Boat 1": ("out_of_service", "")}


def test_moving_a_219_does_not_bring_back_its_old_status(tablet):
    card = written_at(tablet, f"{DAY}T08:00", "219", resource="Engine 3", status="available")
    write(tablet, "210", changes=[change("Engine 3", "out_of_service", "09:00")])
    tablet.push({**tablet.revise(card, {"location": "Shop"}), "device_time": f"{DAY}T10:00Z"})
    assert cards(tablet) == {"Engine 3": ("out_of_service", "Shop")}


def test_a_204_holds_for_late_arrivals_and_added_rows_and_its_figures_yield(tablet):
    listed = [{"resource": "Crew 7", "personnel": 20}, {"resource": "TBD", "personnel": 20}]
    plan = written_at(tablet, f"{DAY}T05:00", "204", period=SHIFT, division="A", resources=listed)
    check_in(tablet, "Crew 7", "Crew 8", personnel=17)
    added = {"resources/9/resource": "Crew 8", "resources/9/personnel": 20}
    tablet.push({**tablet.revise(plan, added), "device_time": f"{DAY}T10:00Z"})
    assert cards(tablet, "place", "personnel") == {"Crew 7": ("A", 17), "Crew 8": ("A", 17)}


def test_the_hour_that_daylight_saving_repeats_keeps_its_order(tablet, incident):
    incident.time_zone, day = "America/New_York", "2025-11-02"
    edit_incident(incident, ["time_zone"])
    for at, status, time in (("05:51", "available", "01:50"), ("06:11", "out_of_service", "01:10")):
        written_at(tablet, f"{day}T{at}", "210", changes=[change("Boat 1", status, time, date=day)])
    assert cards(tablet) == {"Boat 1": ("out_of_service", "")}


def test_night_rows_without_dates_fall_on_the_right_side_of_midnight(tablet):
    write(tablet, "221", resource="Crew 7", released_at=f"{DAY}T12:00")
    write(
        tablet, "211", date=DAY, time="18:00", check_ins=[{"resource": "Crew 7", "time": "00:10"}]
    )
    entry = {"time": "19:00", "activity": "Began"}
    write(tablet, "214", date="2026-03-08", period=NIGHT, activities=[entry])
    assert cards(tablet, "status") == {"Crew 7": ("available",)}
    assert ask(tablet, "/timeline?only=entry&form=214")[0]["at"] == f"{DAY}T19:00:00Z"


def test_a_209_dated_tomorrow_by_mistake_does_not_stay_the_latest(tablet):
    write(tablet, "209", size=10, date=soon(days=1)[:10], time="23:00")
    write(tablet, "209", size=500)
    latest = max(board(tablet)["reports"].values(), key=lambda each: each["at"])
    assert latest["values"]["size"] == 500


def test_carrying_a_rating_in_gives_no_sight_of_it(incident):
    author, carrier = Tablet(incident, "Rater", "responder"), Tablet(incident, "Desk", "radio")
    first = {**author.begin("225", {"name": "Player 7"}), "author": "Rater"}
    carrier.push(first)
    author.push(first, author.revise(first, {"remarks": "Later"}))
    assert (carrier.forms(), author.form()["values"]["remarks"]) == ([], "Later")
    parts = split(
        string_of(first, {"remarks": " ".join(map(str, range(1000, 1100)))}), channel_named("aprs")
    )
    carrier.hear("\n".join(parts))
    [whole] = [each for each in carrier.pull()["transmissions"] if each["state"] == "split"]
    assert parts[0] not in whole["text"]


def test_an_assignment_that_names_no_period_lapses_after_a_day(tablet):
    rows = [{"resource": "Crew 7"}, {"resource": "Crew 8"}]
    written_at(tablet, f"{DAY}T06:00", "204", division="Division A", resources=rows)
    check_in(tablet, "Crew 7")
    check_in(tablet, "Crew 8", date="2026-03-09")
    assert cards(tablet, "status") == {"Crew 7": ("assigned",), "Crew 8": ("available",)}


def test_a_time_left_as_typed_is_not_taken_for_one_in_the_incidents_zone(tablet):
    rows = [{"resource": "Crew 7", "date": DAY, "time": "0138Z"}]
    written_at(tablet, f"{DAY}T20:00", "211", check_ins=rows)
    [(since,)] = cards(tablet, "since").values()
    assert ":38" not in since["at"]
