"""What each person does in the flood, in order."""

import re
import zipfile
from datetime import datetime, timedelta
from types import SimpleNamespace as Cast
from uuid import uuid4
from zoneinfo import ZoneInfo

import httpx
from playwright.sync_api import expect

from forms.des import Copy, encode
from forms.reference import reference_of
from forms.relay import channel_named, split
from icsweb.time_zones import use_newest_rules
from tests.browser.device import PHONE, TABLET, WALL, eventually
from tests.uicds.stand_in import PASSWORD, USERNAME

__all__ = ["STEPS", "Cast"]

NAME, ZONE = "Mill Road Flood", "America/Vancouver"
NUMBER, SECRET = "+15555550100", "exerciseonly1234"


use_newest_rules()


def ago(**span):
    return datetime.now(ZoneInfo(ZONE)) - timedelta(**span)


def log_in(stage):
    admin = stage.device()
    admin.page.goto(stage.server.printed("Admin"))
    admin.page.get_by_label("Username").fill("admin")
    admin.page.get_by_label("Password").fill(stage.server.password)
    admin.page.keyboard.press("Enter")
    return admin


def office(stage, cast, link):
    cast.admin.page.goto(stage.server.printed("Admin"))
    cast.admin.page.get_by_role("link", name=link).first.click()
    return cast.admin.page


def send(device):
    device.button("Send").click()
    expect(device.page).not_to_have_url(re.compile("#/edit/"))


def the_admin_starts_the_incident_and_prints_the_join_sheet(stage, cast):
    tablet = stage.device(TABLET)
    tablet.page.goto(stage.server.printed("Set-up page"))
    tablet.shows("Not trusted yet")
    stage.look(tablet, "set-up")
    tablet.page.get_by_label("Windows").check()
    with tablet.page.expect_download() as saving:
        tablet.link("Get the certificate").click()
    stage.trust(saving.value.path())

    admin = cast.admin = log_in(stage)
    page = admin.page
    admin.shows("No incident is open")
    stage.look(admin, "admin")
    admin.link("Start an incident").click()
    page.get_by_label("Name:").fill(NAME)
    page.get_by_label("Mode:").select_option("exercise")
    page.get_by_label("Time zone:").select_option(ZONE)
    for place, hours in enumerate((3, -9)):
        if not page.locator(f"#id_periods-{place}-from_date").count():
            page.get_by_role("button", name="Add another Operational period").click()
        for end, at in (("from", ago(hours=hours)), ("to", ago(hours=hours - 12))):
            page.locator(f"#id_periods-{place}-{end}_date").fill(f"{at:%Y-%m-%d}")
            page.locator(f"#id_periods-{place}-{end}_time").fill(f"{at:%H}00")
    cast.last_end = at
    stage.look(admin, "new-incident")
    admin.button("Save").click()
    expect(admin.link("Print the join sheet")).to_be_visible()
    stage.look(admin, "incident")
    admin.link("Print the join sheet").click()
    cast.codes = {
        role: page.get_by_role("region", name=role).locator(".code").inner_text()
        for role in ("Responder", "Radio", "Command")
    }
    stage.look(admin, "join-sheet")
    page.pdf(path=stage.pictures / "join-sheet.pdf")

    office(stage, cast, "SMS gateways")
    page.get_by_role("link", name="Add SMS gateway").last.click()
    page.get_by_label("Name:").fill("Exercise gateway")
    page.get_by_label("Kind:").select_option("kannel")
    page.get_by_label("Incident:").select_option(index=1)
    page.get_by_label("Secret:").fill(SECRET)
    page.locator("#id_senders-0-number").fill(NUMBER)
    admin.button("Save and continue editing").click()
    cast.webhook = page.get_by_text("/sms/").inner_text().partition("?")[0]
    stage.look(admin, "gateway")

    cast.command = stage.device().join(cast.codes["Command"], "Command (exercise)", "IC")
    cast.command.open("dashboard")
    cast.command.shows("Live, in")
    stage.look(cast.command, "empty-dashboard")


def a_first_commander_texts_a_201_from_a_phone_that_never_joined(stage, cast):
    phone = stage.device(PHONE)
    page = phone.page
    phone.open()
    phone.wait_until_kept_offline()
    phone.context.set_offline(True)
    page.reload()
    stage.look(phone, "first-visit")
    page.get_by_role("link", name="Start an incident").click()
    expect(page.get_by_label("Incident name")).to_be_focused()
    page.keyboard.type(f"{NAME}\nFirst commander (exercise)\nIC\n")
    stage.look(phone, "start")
    phone.button("Start an exercise").click()
    page.get_by_role("button", name="New 201").click()
    phone.fill(
        situation="Exercise. The creek is over Mill Road. Six homes are cut off. No injuries.",
        objectives="Move everyone off Mill Road before dark.",
    )
    phone.add_row("resources", kind="Rescue boat", resource="Boat 1", assignment="Mill Road")
    stage.look(phone, "201")
    phone.button("Radio string").click()
    phone.button("Text message").click()
    parts = page.get_by_test_id("part").locator(".string")
    expect(parts.first).to_be_visible()
    stage.look(phone, "201-by-sms")
    for text in parts.all_text_contents():
        query = {"secret": SECRET, "id": uuid4().hex, "from": NUMBER, "text": text}
        reply = httpx.get(stage.server.url + cast.webhook, params=query, trust_env=False).text
    page.get_by_label("Part 1 sent").click()
    page.get_by_label("Their answer").fill(reply)
    expect(page.locator(".form-heading")).to_contain_text("Acknowledged")
    cast.command.shows("The creek is over Mill Road")
    phone.context.close()


def a_recorder_checks_in_30_and_a_supervisor_radios_a_214(stage, cast):
    recorder = stage.device(TABLET).join(cast.codes["Responder"], "Check-in (exercise)", "SCKN")
    stage.look(recorder, "forms")
    recorder.page.get_by_role("button", name="New 211").click()
    recorder.fill(location="Arena")
    for number in range(1, 31):
        row = {"resource": f"{('Engine', 'Crew', 'Boat')[number % 3]} {number}", "personnel": "4"}
        if number == 1:
            row |= {"date": f"{ago(hours=2):%Y-%m-%d}", "time": f"{ago(hours=2):%H%M}"}
            row |= {"assignment": "Division B"}
        recorder.add_row("check_ins", **row)
    stage.look(recorder, "211")
    send(recorder)
    expect(cast.command.page.get_by_test_id("figure")).to_contain_text(
        [re.compile(r"120\s*People")]
    )
    recorder.context.close()

    desk = cast.desk = stage.device().join(cast.codes["Radio"], "Operator (exercise)", "RADO")
    field = cast.field = stage.device(PHONE).join(cast.codes["Responder"], "Division A", "DIVS")
    field.wait_until_kept_offline()
    field.context.set_offline(True)
    field.page.get_by_role("button", name="New 214").click()
    for entry in ("On the dike with Crew 4.", "Seepage at marker 6.", "Sandbag ring finished."):
        field.add_row("activities", activity=entry)
        field.button("Radio string").click()
        field.page.get_by_label("Send it as").select_option("aprs")
        parts = field.page.get_by_test_id("part").locator(".string")
        expect(parts.first).to_be_visible()
        desk.paste("\n".join(parts.all_text_contents()))
        desk.button("File").click()
        expect(desk.page.get_by_label("Text heard")).to_have_value("")
        field.page.get_by_label("Part 1 sent").click()
        field.page.get_by_label("Their answer").fill(desk.answer())
        field.shows("arrived whole")
        field.button("Close").click()
        cast.command.shows(entry)
    stage.look(field, "214")
    field.context.set_offline(False)


def message(subject, text):
    values = {"to_position": "IC", "from_name": "Division B", "subject": subject, "message": text}
    copy = Copy("213", {"incident_name": NAME, **values}, reference_of(uuid4()))
    copy.mode = "exercise"
    return encode(copy).string


def an_operator_takes_ten_messages_by_keyboard_and_prints_the_309(stage, cast):
    desk, keys = cast.desk, cast.desk.page.keyboard
    pump, fuel = message("Pump", "Pump 2 has failed."), message("Fuel", "Diesel is wanted by 0600.")
    road = "Mill Road is under 40 cm of water from the school to the elevator. Take Ridge Road."
    first, second, *rest = split(message("Road", road), channel_named("80"), readable=True)
    damaged = second[:30] + ("A" if second[30] != "A" else "B") + second[31:]
    traffic = {
        "clean": pump,
        "damaged": "\n".join([first, damaged, *rest]),
        "sent-again": second,
        "cut-off": fuel[:80],
        "whole": fuel,
        "altered": message("Cots", "Send 80 cots.").replace("80 cots", "30 cots"),
        "words": "Engine 3 is at the north bridge, and the water is rising.",
        "repeat": pump,
        "standard": "EXERCISE 213{24~OSC|25~Boat 2|26~Four people are aboard}",
        "greeted": f"EOC de N0CALL {message('Shelter', 'The arena is open.')} over",
    }
    desk.open()
    desk.link("Radio desk").press("Enter")
    for name, text in traffic.items():
        expect(desk.page.get_by_label("Text heard")).to_be_focused()
        desk.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        keys.press("Control+v")
        next_button = desk.page.locator("[aria-keyshortcuts]")
        expect(next_button).to_be_visible()
        if name in ("clean", "damaged", "altered"):
            stage.look(desk, f"desk-{name}")
        for _ in range(4):
            if next_button.count():
                keys.press("Control+Enter")
                desk.page.wait_for_timeout(500)
        expect(desk.page.get_by_label("Text heard")).to_have_value("")
    stage.look(desk, "desk")
    desk.button("Print the 309").press("Enter")
    expect(desk.button("Save PDF")).to_be_enabled()
    stage.look(desk, "print-309")
    printed = stage.save_pdf(desk, "309")
    assert [each for each in ("Pump", "Road", "Fuel", "north bridge") if each not in printed] == []


def planning_prints_the_plan_and_carries_it_to_the_next_period(stage, cast):
    planner = stage.device().join(cast.codes["Command"], "Planning (exercise)", "PSC")

    def begin(form, **cells):
        planner.open("plan")
        planner.page.get_by_role("button", name=re.compile(f"^{form} ")).click()
        planner.fill(**cells)

    begin("202", objectives="Hold the dike at the pump house.", approved_by="Command (exercise)")
    planner.sign("approved_signature")
    send(planner)
    begin("203", incident_commander="Command (exercise)", planning_chief="Planning (exercise)")
    send(planner)
    begin("205", special_instructions="Go to simplex if the repeater fails.")
    planner.add_row("channels", channel="TAC 1", rx_frequency="154.265", assignment="Division A")
    send(planner)
    begin("204", division="Division A", work_assignments="Patrol the dike. Report seepage at once.")
    planner.add_row("resources", resource="Crew 4")
    send(planner)
    begin("206", procedures="Call Medical on TAC 1.")
    planner.add_row("aid_stations", name="Arena")
    send(planner)
    printed = []
    for period in ("first", "second"):
        planner.open("plan")
        expect(
            planner.page.get_by_test_id("plan-line").filter(has_text="Division A")
        ).to_be_visible()
        stage.look(planner, f"plan-{period}")
        planner.button("Print the plan").click()
        printed.append(stage.save_pdf(planner, f"plan-{period}"))
        assert re.search("Hold the dike.*Patrol the dike.*simplex.*Call Medical", printed[-1])
        if period == "first":
            planner.page.get_by_role("button", name="to the next period").click()
            planner.page.get_by_role("button", name=re.compile(r"^Send \d")).click()
    assert f"{cast.last_end:%Y-%m-%d %H}:00" in printed[1]
    planner.context.close()


def command_answers_settles_spots_a_silence_and_reports_to_uicds(stage, cast):
    page = office(stage, cast, "UICDS cores")
    page.get_by_role("link", name="Add UICDS core").last.click()
    page.get_by_label("Name:", exact=True).fill("Stand-in")
    page.get_by_label("Address:").fill(stage.core.address)
    page.get_by_label("User name:").fill(USERNAME)
    page.get_by_label("Password:").fill(PASSWORD)
    cast.admin.button("Save and continue editing").click()
    stage.look(cast.admin, "core")
    page.get_by_role("link", name="Publish an incident").click()
    page.get_by_label("Incident:").select_option(index=1)
    stage.look(cast.admin, "publish")
    cast.admin.button("Save").click()
    cast.admin.shows("Nothing can be published yet")
    stage.look(cast.admin, "incomplete")
    cast.admin.link("Complete the incident").click()
    page.get_by_label("Kind:").fill("Flood")
    page.get_by_label("Started:").fill(f"{ago(hours=4):%Y-%m-%d %H%M}")
    page.get_by_label("On the map:").fill("49.10, -122.30, 3 km")
    page.get_by_label("Description:").fill("Exercise. The creek is over Mill Road.")
    cast.admin.button("Save").click()
    cast.admin.shows("was changed")

    command, field = cast.command, cast.field
    field.open()
    field.page.get_by_role("button", name="New 213").click()
    field.fill(to_position="IC", subject="Bridge", message="May we cross the bridge?")
    send(field)
    command.open("dashboard/waiting")
    asked = command.page.get_by_role("listitem").filter(has_text="May we cross")
    asked.get_by_role("button", name="Reply", exact=True).click()
    command.fill(reply="Not yet. Wait for the engineer.")
    stage.look(command, "reply")
    send(command)
    field.lines("Answered").click()
    field.shows("Wait for the engineer")
    stage.look(field, "answered")

    field.context.set_offline(True)
    field.link("Edit").click()
    address = field.page.url
    field.fill(message="May we cross on foot?")
    send(field)
    command.page.goto(address)
    command.fill(message="May we cross with the truck?")
    send(command)
    field.context.set_offline(False)
    command.open("dashboard/waiting")
    choices = command.page.get_by_test_id("choice")
    expect(choices).to_have_count(2)
    stage.look(command, "waiting")
    choices.filter(has_text="on foot").get_by_role("button").click()
    expect(choices).to_have_count(0)

    command.open("dashboard/quiet")
    expect(command.page.get_by_test_id("silence").filter(has_text="Quiet")).to_contain_text(
        "Crew 1"
    )
    stage.look(command, "last-heard")
    command.button("Heard now: Crew 1").click()

    command.open("dashboard/situation")
    command.page.get_by_text("Write a 209").click()
    command.fill(significant_events="The dike held at marker 6.")
    stage.look(command, "209")
    send(command)
    eventually(lambda: b"The dike held at marker 6." in stage.core.overview()[2], 60)
    for view in ("overview", "situation", "map", "timeline", "resources"):
        command.open(f"dashboard/{view}")
        command.shows("in step")
        stage.look(command, view)
    command.page.set_viewport_size(WALL)
    command.open("dashboard/wall")
    stage.look(command, "wall")


def resources_leave_and_the_admin_closes_and_exports(stage, cast):
    command = cast.command
    for name in ("Crew 1", "Boat 29"):
        command.open("dashboard/resources")
        command.page.get_by_test_id("card").get_by_text(name, exact=True).click()
        stage.look(command, "card")
        command.page.get_by_text("Check it out on a 221").click()
        command.fill(released_at=f"{ago(minutes=0):%Y-%m-%d %H%M}", destination="Home")
        send(command)
    command.open("dashboard/resources")
    command.shows("2 resources, 8 people")

    page = office(stage, cast, NAME)
    page.get_by_text("Close the incident").click()
    page.get_by_label("How it ended").fill("The water went down.")
    stage.look(cast.admin, "close")
    page.keyboard.press("Enter")
    cast.admin.shows("is closed")
    office(stage, cast, "Incidents").get_by_role("link", name=NAME).first.click()
    stage.look(cast.admin, "closed")
    with page.expect_download() as saving:
        page.get_by_text("Export the record").click()
    with zipfile.ZipFile(saving.value.path()) as archive:
        archive.extractall(record := stage.scratch / "record")
    pages = "".join(each.read_text() for each in record.rglob("*.html"))
    for text in (
        "The creek is over",
        "Sandbag ring",
        "north bridge",
        "with the truck",
        "dike held",
    ):
        assert text in pages, text
    page.goto(next(record.rglob("index.html")).as_uri())
    stage.look(cast.admin, "record")
    cast.field.open()
    cast.field.shows(re.compile("closed", re.IGNORECASE))
    stage.look(cast.field, "closed-on-a-phone")


STEPS = [
    the_admin_starts_the_incident_and_prints_the_join_sheet,
    a_first_commander_texts_a_201_from_a_phone_that_never_joined,
    a_recorder_checks_in_30_and_a_supervisor_radios_a_214,
    an_operator_takes_ten_messages_by_keyboard_and_prints_the_309,
    planning_prints_the_plan_and_carries_it_to_the_next_period,
    command_answers_settles_spots_a_silence_and_reports_to_uicds,
    resources_leave_and_the_admin_closes_and_exports,
]
