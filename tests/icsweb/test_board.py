"""What the board makes of forms."""

from datetime import timedelta
from itertools import permutations
from uuid import UUID
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import catalogue
from forms.relay import channel_named, split
from icsweb.board import catching_up, picture
from icsweb.board.models import Board
from icsweb.board.names import key_of
from icsweb.demo.playing import create_exercise, play, script_from
from icsweb.incidents.actions import edit_incident, merge_incident
from icsweb.incidents.models import Incident
from icsweb.records.cells import to_cells
from tests.icsweb.field import Tablet, string_of

DAY = "2026-03-07"
NIGHT = {"from": f"{DAY}T18:00", "to": "2026-03-08T06:00"}


def write(tablet, form, **values):
    revision = tablet.begin(form, to_cells(values))
    assert tablet.push(revision)[0]["outcome"] == "stored"
    return revision


def ask(tablet, path="", body=None):
    method = "POST" if body else "GET"
    response = tablet.request(method, f"/incidents/{tablet.incident_id}/board{path}", body)
    assert response.status_code == 200, response.content
    return response.json()


def board(tablet):
    return ask(tablet)["picture"]


def cards(tablet, *keys):
    shown = board(tablet)["resources"].values()
    return {card["name"]: tuple(card[key] for key in keys or ("status", "place")) for card in shown}


def change(resource, status, time, to="", date=DAY):
    return {"resource": resource, "status": status, "to": to, "time": time, "date": date}


def check_in(tablet, *names, **more):
    rows = [{"resource": name, "time": "07:00", **more} for name in names]
    return write(tablet, "211", date=DAY, location="Arena", check_ins=rows)


def soon(**span):
    return f"{timezone.now() + timedelta(**span):%Y-%m-%dT%H:%M}"


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_status_follows_when_it_happened_whatever_order_the_forms_came_in(tablet, order):
    forms = [
        lambda: check_in(tablet, "Engine 3", personnel=4),
        lambda: write(tablet, "210", changes=[change("ENGINE  3", "out_of_service", "09:00")]),
        lambda: write(tablet, "210", changes=[change("engine #3", "assigned", "10:00", "Div A")]),
    ]
    for place in order:
        forms[place]()
        board(tablet)
    assert cards(tablet, "status", "place", "personnel") == {"Engine 3": ("assigned", "Div A", 4)}


def test_of_two_changes_in_one_minute_the_one_written_later_stands(tablet):
    first, second = (
        tablet.begin("210", to_cells({"changes": [change("Boat 1", status, "09:00")]}))
        for status in ("assigned", "available")
    )
    first["device_time"] = (timezone.now() - timedelta(seconds=20)).isoformat()
    tablet.push(second, first)
    assert cards(tablet) == {"Boat 1": ("available", "")}


def test_a_string_with_no_time_counts_from_when_it_was_heard_and_not_when_the_desk_synced(
    tablet, desk
):
    desk.hear("219{38~Engine 42|10~C}", minutes_ago=5)
    desk.hear("219{38~Engine 42|10~B}", minutes_ago=90)
    assert cards(tablet) == {"Engine 42": ("out_of_service", "")}


def test_times_are_the_incidents_and_a_night_log_goes_past_midnight(tablet, incident):
    rows = [{"time": "23:50", "activity": "Before"}, {"time": "00:10", "activity": "After"}]
    write(tablet, "214", date=DAY, time="18:00", activities=rows)
    write(tablet, "210", period=NIGHT, changes=[change("Boat 1", "assigned", "02:00", date=None)])

    def times():
        lines = ask(tablet, "/timeline")
        return [(line["text"], line["at"]) for line in lines[:3]]

    assert times() == [
        ("Boat 1: Assigned", "2026-03-08T02:00:00Z"),
        ("After", "2026-03-08T00:10:00Z"),
        ("Before", "2026-03-07T23:50:00Z"),
    ]
    incident.time_zone = "America/Vancouver"
    edit_incident(incident, ["time_zone"])
    assert times()[2] == ("Before", "2026-03-08T07:50:00Z")


def test_each_of_the_seven_forms_puts_its_word_on_the_board(tablet):
    check_in(tablet, "Crew 7", "Crew 8", "Engine 3")
    check_in(tablet, "Crew 9", assignment="Division C")
    write(tablet, "210", changes=[change("Engine 3", "out_of_service", "17:00", "Shop")])
    listed = [{"resource": name} for name in ("Crew 7", "Engine 3", "Dozer 1")]
    write(tablet, "204", period=NIGHT, division="Division A", resources=listed)
    write(tablet, "220", period=NIGHT, aircraft=[{"resource": "Helo 1", "assignment": "Recon"}])
    write(tablet, "221", resource="Crew 8", released_at=f"{DAY}T19:00", destination="Home")
    write(tablet, "219", card="header", resource="Division A")
    history = [change("", "assigned", "08:00") | {"location": "Base"}]
    write(tablet, "219", resource="Medic 1", history=history, status="assigned", location="Base")
    vehicles = [
        {"resource": "Bus 1", "location": "Yard"},
        {"resource": "Bus 2", "started_at": f"{DAY}T08:00", "released_at": f"{DAY}T12:00"},
        {"resource": "Engine 3", "assignment": "Shuttle"},
    ]
    write(tablet, "218", vehicles=vehicles)
    assert cards(tablet, "status", "place", "is_checked_in", "warnings") == {
        "Crew 7": ("assigned", "Division A", True, []),
        "Crew 8": ("released", "Home", True, []),
        "Crew 9": ("assigned", "Division C", True, []),
        "Engine 3": ("out_of_service", "Shop", True, ["Still on the 204 for Division A."]),
        "Dozer 1": ("assigned", "Division A", False, []),
        "Helo 1": ("assigned", "Recon", False, []),
        "Medic 1": ("assigned", "Base", False, []),
        "Bus 1": ("available", "Yard", True, []),
        "Bus 2": ("released", "", True, []),
    }


def test_a_219_whose_status_is_set_later_outranks_an_earlier_210(tablet):
    card = tablet.begin("219", {"resource": "Boat 1", "status": "available"})
    card["device_time"] = f"{DAY}T08:00Z"
    tablet.push(card)
    write(tablet, "210", changes=[change("Boat 1", "assigned", "09:00")])
    tablet.push({**tablet.revise(card, {"remarks": "New oars"}), "device_time": f"{DAY}T10:00Z"})
    assert cards(tablet) == {"Boat 1": ("assigned", "")}
    tablet.push(tablet.edit(tablet.forms()[-1], {"status": "out_of_service"}))
    assert cards(tablet) == {"Boat 1": ("out_of_service", "")}


def test_the_next_periods_plan_waits_for_its_time(tablet, monkeypatch):
    check_in(tablet, "Crew 7")
    period = {"from": soon(hours=2), "to": soon(hours=14)}
    listed = [{"resource": "Crew 7"}, {"resource": "Crew 12"}]
    write(tablet, "204", period=period, division="Division B", resources=listed)
    write(tablet, "202", period={"from": soon(hours=-10), "to": period["from"]}, objectives="Now")
    write(tablet, "202", period=period, objectives="Next")

    def objectives():
        return [each["values"]["objectives"] for each in board(tablet)["plan"].values()]

    assert cards(tablet) == {"Crew 7": ("available", "Arena"), "Crew 12": ("expected", "")}
    assert objectives() == ["Now"]
    later = timezone.now() + timedelta(hours=3)
    monkeypatch.setattr(picture.timezone, "now", lambda: later)
    assert set(cards(tablet).values()) == {("assigned", "Division B")}
    assert objectives() == ["Next"]


def test_a_change_dated_years_ahead_does_not_freeze_the_card(tablet):
    write(tablet, "210", changes=[change("Boat 1", "out_of_service", "09:00", date="2062-03-07")])
    write(tablet, "210", changes=[change("Boat 1", "assigned", "09:00")])
    [(status, planned)] = cards(tablet, "status", "next").values()
    assert (status, planned["at"][:4]) == ("assigned", "2062")


def test_voiding_a_form_or_removing_a_row_takes_its_word_back(tablet):
    arrival = check_in(tablet, "Boat 1", "Boat 2")
    mistake = write(tablet, "210", changes=[change("Boat 1", "out_of_service", "09:00")])
    board(tablet)
    tablet.push(
        tablet.revise(mistake, {"void": "Wrong boat"}),
        tablet.revise(arrival, {"check_ins/-2/removed": True}),
    )
    assert cards(tablet) == {"Boat 1": ("available", "Arena")}
    assert board(tablet)["counts"]["forms"] == 1


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("Engine 3", "ENGINE  3", True),
        ("Engine 3", "engine-3", True),
        ("Équipe 2", "equipe2", True),
        ("Pump Team", "PUMPTEAM", True),
        ("Бригада 1", "БРИГАДА 1", True),
        ("Engine 3", "Engine 30", False),
        ("E1-23", "E12-3", False),
        ("दल", "दिल", False),
        ("?", "!", False),
    ],
)
def test_names_are_one_resource_when_only_their_writing_differs(one, other, is_same):
    assert (key_of(one) == key_of(other)) is is_same


def test_cards_are_merged_and_parted_and_later_forms_follow(tablet):
    check_in(tablet, "Engine 3", "E-3", "ENGINE 3", personnel=4)
    ask(tablet, "/merge", {"resource": "e3", "into": "engine3"})
    write(tablet, "210", changes=[change("e 3", "assigned", "09:00", "Dike")])
    assert cards(tablet) == {"Engine 3": ("assigned", "Dike")}
    ask(tablet, "/part", {"spelling": "ENGINE 3"})
    ask(tablet, "/part", {"spelling": "E-3"})
    waiting = ("available", "Arena")
    assert cards(tablet) == {"Engine 3": waiting, "ENGINE 3": waiting, "E-3": ("assigned", "Dike")}
    ask(tablet, "/merge", {"resource": "engine3", "into": "=ENGINE 3"})
    assert len(cards(tablet)) == 2
    unknown = {"resource": "e3", "into": "nothing"}
    path = f"/incidents/{tablet.incident_id}/board/merge"
    assert tablet.request("POST", path, unknown).json()["code"] == "unknown_resource"


def test_one_name_checked_in_by_two_agencies_is_pointed_out(tablet):
    check_in(tablet, "Engine 3", agency="City")
    check_in(tablet, "Engine 3", agency="County")
    assert cards(tablet, "warnings") == {"Engine 3": (["Checked in by City and by County."],)}


def test_a_merged_incident_brings_its_cards_and_names(tablet, incident, other_incident):
    other = Tablet(other_incident)
    check_in(other, "Engine 3", "E-3")
    ask(other, "/merge", {"resource": "e3", "into": "engine3"})
    check_in(tablet, "Boat 1")
    board(tablet)
    merge_incident(other_incident, into=incident)
    assert sorted(cards(tablet)) == ["Boat 1", "Engine 3"]
    assert board(tablet)["counts"]["forms"] == 2


def test_a_crew_is_heard_in_its_own_words_and_not_in_orders_to_it(tablet, desk):
    def heard():
        [(last,)] = cards(tablet, "heard").values()
        return last["how"], last["at"][:16]

    check_in(tablet, "Crew 7", leader="Player 4")
    write(tablet, "210", changes=[change("Crew 7", "assigned", "09:00")])
    write(tablet, "213", to_name="Crew 7", date=DAY, time="09:30")
    assert heard() == ("211", f"{DAY}T07:00")
    write(tablet, "214", name="CREW 7", date=DAY, activities=[{"time": "10:00", "activity": "x"}])
    assert heard() == ("214", f"{DAY}T10:00")
    write(tablet, "213", from_name="Player 4", date=DAY, time="11:00")
    assert heard() == ("213", f"{DAY}T11:00")
    desk.hear("Heard by voice.", station="Crew 7", action="note")
    assert (heard()[0], board(tablet)["counts"]["inbox"]) == ("radio", 0)


def test_what_waits_and_what_is_urgent(tablet, desk):
    def waiting():
        shown = board(tablet)["waiting"].values()
        return {(each["kind"], each["text"], each["is_urgent"]) for each in shown}

    question = write(tablet, "213", subject="Fuel", message="Not urgent: call the emergency room.")
    write(tablet, "213", subject="Breach", message="URGENT, send a crew")
    write(tablet, "213", subject="Done", reply="Thanks")
    request = write(tablet, "213RR", priority="urgent", items=[{"quantity": 2, "kind": "Pumps"}])
    assert waiting() == {
        ("message", "Fuel", False),
        ("message", "Breach", True),
        ("request", "2 Pumps", True),
    }
    pulled = next(form for form in desk.forms() if form["id"] == question["form_id"])
    tablet.push(tablet.revise(request, {"order_number": "S-1"}))
    tablet.push(tablet.revise(question, {"reply": "Yes"}))
    desk.push(desk.edit(pulled, {"reply": "No"}))
    assert waiting() == {("message", "Breach", True), ("conflict", "Fuel", False)}


def test_text_that_cannot_be_read_shows_its_cause_without_the_line_and_column(tablet, desk):
    desk.hear("213{26~Cut off")
    [held] = board(tablet)["inbox"].values()
    assert held["cause"].startswith("The string is cut off")


def test_a_message_is_incomplete_until_it_is_joined_whatever_parts_come_after(tablet, desk):
    revision = tablet.begin("213", {})
    string = string_of(revision, {"message": "The river is rising. " * 20})
    first, *others = split(string, channel_named("sms"), readable=True)
    parts = [desk.hear(part) for part in (*others, others[0])]
    [held] = board(tablet)["inbox"].values()
    assert held["cause"] == f"{len(others)} of {len(others) + 1} parts have come."
    parts.append(desk.hear(first))
    desk.hear(string, part_ids=[part["id"] for part in parts])
    desk.hear(first)
    assert board(tablet)["inbox"] == {}


def test_the_timeline_is_searched_filtered_and_paged(tablet, desk):
    rows = [
        {"time": "08:00", "activity": f"Évacué {number}"}
        for number in ("one", "two", "three", "four", "five")
    ]
    log = write(tablet, "214", date=DAY, time="07:00", position="OSC", activities=rows)
    desk.hear("213{26~100% of the _dike_}")

    def found(query):
        return [line["text"] for line in ask(tablet, f"/timeline?{query}")]

    assert found("words=EVACUE three&only=entry&form=214&route=sync") == ["Évacué three"]
    assert len(found("words=evacue&only=entry")) == 5
    assert len(found("words=operations section&only=form")) == 1
    assert found("route=radio") == found("words=%25") == found("form=213") == ["100% of the _dike_"]
    assert found(f"since={DAY}T09:00Z") == ["100% of the _dike_"]
    pages = ask(tablet, "/timeline?limit=2")
    while more := ask(
        tablet, f"/timeline?limit=2&before={pages[-1]['at']}&before_key={pages[-1]['key']}"
    ):
        pages += more
    assert pages == ask(tablet, "/timeline")
    assert [line["form_id"] for line in pages].count(log["form_id"]) == 6


def test_history_gives_what_each_revision_changed_from_what_its_author_saw(tablet, desk):
    first = write(tablet, "213", subject="Fuel", message="Send 10")
    second = tablet.revise(first, {"message": "Send 20"})
    pulled = desk.form()
    desk.hear(string_of(second, {"subject": "Fuel", "message": "Send 20"}))
    desk.push(desk.edit(pulled, {"message": "Send 5", "subject": None}))
    path = f"/incidents/{tablet.incident_id}/forms/{first['form_id']}/history"
    assert [
        [tuple(each.values()) for each in revision["differences"]]
        for revision in tablet.request("GET", path).json()[1:]
    ] == [
        [("message", "Send 10", "Send 20")],
        [("message", "Send 10", "Send 5"), ("subject", "Fuel", None)],
    ]


ODD = st.sampled_from(
    [None, "", "x", "24:00", "25:61", "0001-01-01", "9999-12-31T24:00", f"{DAY}T", DAY, "urgent",
     -1, 10**30, 1.5, True, ["a"], {"from": 1, "to": []}, {"lat": "n", "lon": 999}]
)  # fmt: skip


def odd_values(fields):
    return st.fixed_dictionaries(
        {
            field.key: ODD | st.lists(odd_values(field.columns), min_size=1, max_size=2)
            if field.columns
            else ODD
            for field in fields[:45]
            if field.key != "void"
        }
    )


@pytest.mark.parametrize(
    "form", ["204", "209", "210", "211", "213", "213RR", "214", "218", "219", "220", "221"]
)
def test_values_of_any_shape_are_read_without_failing(tablet, caplog, form):
    @settings(max_examples=12)
    @given(odd_values(catalogue()[form].fields))
    def check(values):
        write(tablet, form, **values)

    check()
    assert board(tablet)["counts"]["forms"] == len(tablet.forms())
    assert [each for each in caplog.records if each.levelname != "INFO"] == []


def test_a_form_that_cannot_be_read_stays_on_the_timeline_and_stops_nothing(tablet, monkeypatch):
    check_in(tablet, "Boat 1")
    monkeypatch.setattr(catching_up, "said_in", lambda source: 1 / 0)
    [line] = board(tablet)["timeline"].values()
    assert (line["form"], line["marks"]) == ("211", ["flagged"])


def test_a_board_kept_up_step_by_step_equals_one_worked_out_at_the_end(db, monkeypatch):
    script = script_from(timezone.now())
    incident = create_exercise(UUID(int=1), script)
    queries = set()
    for delivery in script.deliveries:
        play(incident, script, [delivery])
        catching_up.catch_up_all()
    incident = Incident.objects.get()
    followed = picture.picture_of(incident, reads_ratings=True)
    Board.objects.update(basis="older rules")
    monkeypatch.setattr(catching_up, "STEP", 7)
    assert picture.picture_of(incident, reads_ratings=True) == followed
    assert followed["counts"]["forms"] >= 60
    for each in (incident, create_exercise(UUID(int=2), script)):
        each.transmissions.filter(state="part").update(state="dismissed")
        catching_up.catch_up(each)
        with CaptureQueriesContext(connection) as made:
            picture.picture_of(each, reads_ratings=True)
        queries.add(len(made))
    assert len(queries) == 1


def test_lines_of_one_minute_go_in_the_order_of_writing(tablet):
    minute = timezone.now().replace(second=0, microsecond=0) - timedelta(minutes=5)
    local = minute.astimezone(ZoneInfo(Incident.objects.get().time_zone))
    said = [[f"Entry {n}" for n in range(1, 12)], ["Next"], ["Then"], ["Last"]]
    for second, entries in enumerate(said, 1):
        rows = [{"time": f"{local:%H:%M}", "activity": each} for each in entries]
        log = tablet.begin("214", to_cells({"date": f"{local:%Y-%m-%d}", "activities": rows}))
        tablet.push(log | {"device_time": (minute + timedelta(seconds=10 * second)).isoformat()})
    lines = [line["text"] for line in ask(tablet, "/timeline?only=entry")]
    assert lines[::-1] == [each for entries in said for each in entries]
