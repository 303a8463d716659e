"""The demo's script, played through the real doors, and what every panel then shows."""

import re
from datetime import UTC, datetime
from uuid import uuid4

import httpx
from playwright.sync_api import expect

from icsweb.demo.playing import script_from
from tests.browser.device import LAPTOP, PHONE, WALL, eventually
from tests.remote import Remote
from tests.server_process import Server

PHONE_NUMBER, SECRET = "+15555550100", "for-tests-only"
SET_UP = """
from datetime import datetime
from uuid import uuid4
from icsweb.demo.playing import create_exercise, script_from
incident = create_exercise(uuid4(), script_from(datetime.fromisoformat("{start}")))
gateway = incident.gateways.create(name="Gateway", kind="kannel", secret="{secret}")
gateway.senders.create(number="{number}")
print(gateway.pk, *(incident.join_codes.get(role=role) for role in ("command", "radio")))
"""
COUNT_CHIMES = """
window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { window.tones++; start.call(this, at); };
"""


def play(server, device):
    start = datetime.now(UTC)
    made = server.shell(SET_UP.format(start=start.isoformat(), secret=SECRET, number=PHONE_NUMBER))
    gateway, code, radio_code = made.split()
    board = device(viewport=LAPTOP)
    board.context.add_init_script(COUNT_CHIMES)
    board.join(code, "Test commander", "IC").open("dashboard")
    board.shows("Live, in")
    desk, tablets = device(viewport=LAPTOP).join(radio_code, "Radio desk"), {}
    for delivery in script_from(start).deliveries:
        if delivery.arrives < 0:
            break
        if delivery.way == "sync":
            if delivery.who not in tablets:
                tablets[delivery.who] = Remote(server, code, delivery.who)
            tablets[delivery.who].push(delivery.revision)
        for text in delivery.texts:
            if delivery.way == "sms":
                query = {"secret": SECRET, "id": uuid4().hex, "from": PHONE_NUMBER, "text": text}
                httpx.get(f"{server.url}/sms/{gateway}", params=query, trust_env=False)
            else:
                desk.paste(text)
                desk.button("File" if text.endswith("}") else "Keep in the inbox").first.click()
                expect(desk.page.get_by_label("Text heard")).to_have_value("")
    return board, tablets["Division A"]


def texts(locator):
    return [" ".join(text.split()) for text in locator.all_inner_texts()]


def shows_exactly(locator, wanted):
    try:
        eventually(lambda: texts(locator) == wanted)
    finally:
        assert texts(locator) == wanted


def check_overview(board):
    board.open("dashboard")
    shows_exactly(
        board.page.get_by_test_id("figure"),
        [
            "2 Urgent",
            "8 Waiting",
            "1 Crew quiet",
            "71 People",
            "14 Assigned",
            "4 Available",
            "1 Out of service",
        ],
    )


def panel(board, title):
    return board.page.get_by_role("region", name=title, exact=True)


def check_resources(board):
    board.open("dashboard/resources")
    racks = board.page.locator(".rack h2")
    others = [
        "Available 4 resources, 8 people",
        "Out of service 1 resource, 1 person",
        "Released 2 resources, 10 people",
    ]
    shows_exactly(racks, ["Assigned 14 resources, 62 people", *others])
    board.page.get_by_label("By assignment").check()
    for rack, names in {
        "Division A": ["Crew 7", "Engine 3", "Excavator 1", "Truck 4"],
        "Division B": ["Crew 9", "Engine 5", "Pump Team"],
        "Evacuation Group": ["Ambulance 1", "Bus 1", "Door Team", "Police 1"],
        "Rescue Group": ["Boat 1", "Helo 1", "Rescue 2"],
        "Available": ["Ambulance 2", "Boat 2", "Boat 3", "Light Tower 1"],
        "Out of service": ["Truck 6"],
        "Released": ["Crew 8", "Loader 2"],
    }.items():
        shows_exactly(panel(board, rack).locator(".head strong"), names)
    assert texts(board.page.get_by_test_id("head-count"))[:2] == [
        "4 resources, 18 people",
        "3 resources, 21 people",
    ]
    board.open("dashboard/quiet")
    quiet = panel(board, "Crews").get_by_test_id("silence").filter(has_text="Quiet")
    expect(quiet).to_have_text([re.compile(r"Crew 9.*on a 214.*Quiet 1 h 3[5-9]")])


def check_waiting(board):
    board.open("dashboard/waiting")
    for title, items in {
        "Messages without a reply": [
            "Boil at marker 6",
            "Relief for the pump crew",
            "Care home transport",
        ],
        "Open requests": ["2 High-volume pumps", "80 Cots"],
        "Conflicts to settle": ["Cots"],
    }.items():
        shows_exactly(panel(board, title).locator(".what strong"), items)
    expect(board.page.get_by_test_id("choice")).to_have_count(2)
    assert sorted(texts(board.page.get_by_test_id("choice").locator(".text"))) == ["150", "80"]
    expect(panel(board, "At the radio desk").locator(".tag")).to_have_count(2)
    board.shows(re.compile(r"\d of \d parts have come"))


def check_situation(board):
    board.open("dashboard/situation")
    shows_exactly(
        board.page.get_by_test_id("trend").locator("p"),
        ["320 ha ▲ 30", "610 ▲ 90", "4 ▲ 1", "240 ▼ 20", "41 ▲ 7"],
    )
    expect(
        board.page.get_by_role(
            "img", name=re.compile("^Evacuated: 35 .* 180 .* 340 .* 520 .* 610 ")
        )
    ).to_be_visible()
    for title, text in {
        "Objectives": "Hold the dike at marker 4",
        "Safety message": "Life jackets",
        "Channels": "TAC 3",
        "Medical plan": "Valley General",
        "Organization": "Player 9",
    }.items():
        expect(panel(board, title)).to_contain_text(text)
    assert texts(board.page.get_by_test_id("shortfall")) == [
        "Crews Division A · has 1 of 3 Short 2",
        "Pumps Division B · has 3 of 4 Short 1",
    ]
    expect(board.page.get_by_text("From a past period")).to_have_count(0)


def check_map_and_timeline(board):
    board.page.set_viewport_size(WALL)
    board.open("dashboard/map")
    for label in ("Command post", "Valley General", "Urgent: Boil at marker 6", "Crew 9", "Boat 1"):
        expect(panel(board, "Map").get_by_role("link", name=re.compile(label))).to_be_visible()
    board.page.set_viewport_size(LAPTOP)
    board.open("dashboard/timeline")
    board.button("Show earlier").click()
    expect(board.lines()).to_have_count(67)
    board.page.get_by_label("Form", exact=True).select_option("209")
    expect(board.lines()).to_have_text(
        [
            re.compile(each)
            for each in ("slowing", "Seepage.*By radio", "raised", "Mill Road", "banks")
        ]
    )
    board.page.get_by_label("Form", exact=True).select_option("")
    board.page.get_by_label("Search forms and logs").fill("gauge")
    board.lines("Gauge").filter(has_text="Answered").click()
    expect(board.page.get_by_test_id("revision")).to_have_count(3)
    board.button("Close").click()


def test_an_exercise_by_sync_paste_and_sms_shows_the_right_figures_and_command_acts_on_it(
    device, server
):
    board, tablet = play(server, device)
    for check in (
        check_overview,
        check_resources,
        check_waiting,
        check_situation,
        check_map_and_timeline,
    ):
        check(board)

    board.open("dashboard/resources")
    board.page.get_by_test_id("card").filter(has_text="Boat 3").click()
    board.page.get_by_label("Assigned to").fill("Rescue Group")
    board.button("Change the card and write a 210").click()
    expect(panel(board, "Assigned")).to_contain_text("Boat 3")
    [row] = tablet.forms()[-1]["values"]["changes"]
    assert (row["resource"], row["status"], row["to"]) == ("Boat 3", "assigned", "Rescue Group")
    board.button("Undo").click()
    expect(panel(board, "Available")).to_contain_text("Boat 3")
    board.page.get_by_test_id("card").filter(has_text="Boat 3").click()
    board.page.get_by_label("The same resource as").select_option(label="Boat 2")
    board.button("Merge").click()
    expect(panel(board, "Available").get_by_test_id("card")).to_have_count(3)
    board.open("dashboard/quiet")
    board.button("Heard now: Crew 9").click()
    board.open("dashboard/waiting")
    board.page.get_by_test_id("choice").filter(has_text="150").get_by_role("button").click()
    board.button("Reply “Noted”").last.click()
    board.open("dashboard")
    expect(board.page.get_by_test_id("figure")).to_contain_text(["6 Waiting", "0 Crews quiet"])

    tablet.push(tablet.begin("213", {"subject": "<img src=x onerror=alert(1)> urgent"}))
    board.shows("<img src=x")
    assert board.page.evaluate("tones") == 0
    board.button("Chime off").click()
    sample = board.page.evaluate("tones")
    tablet.push(tablet.begin("213", {"subject": "Routine"}))
    board.shows("Routine")
    tablet.push(tablet.begin("213", {"subject": "Mayday"}))
    board.shows("Mayday")
    assert eventually(lambda: board.page.evaluate("tones") - sample) == sample


def test_the_demo_is_that_exercise_and_every_view_fits_its_screen(device, tmp_path):
    demo = Server(tmp_path / "demo", demo=True).start()
    try:
        board = device(url=demo.url, viewport=PHONE).join(demo.code)
        check_overview(board)
        for view in ("overview", "resources", "quiet", "waiting", "situation", "map", "timeline"):
            board.open(f"dashboard/{view}")
            expect(board.page.locator(f'[data-view="{view}"]')).to_be_visible()
            assert (view, board.faults()) == (view, [])
        board.page.set_viewport_size(WALL)
        board.open("dashboard/wall")
        board.button("Night").click()
        expect(board.page.get_by_role("banner")).to_be_hidden()
        assert board.faults() == []
        assert board.page.evaluate("document.documentElement.scrollHeight") == WALL["height"]
    finally:
        demo.stop()
