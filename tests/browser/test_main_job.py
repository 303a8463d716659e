import json
import re

import pytest
from playwright.sync_api import expect

from forms.des import decode
from tests.browser.device import LAPTOP, PHONE, eventually
from tests.browser.filling import comparable
from tests.vectors import EXAMPLES

MESSAGE = "Dike breached at marker 4 | évacuez [Mill Road] ~ now\nSend {two} boats"


def create_incident(browser, server, name):
    """In Django admin, as an admin would. Gives its join code for command."""
    page = browser.page
    page.goto(f"{server.url}/admin/incidents/incident/add/")
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(server.password)
    browser.button("Log in").click()
    page.get_by_label("Name:").fill(name)
    page.get_by_label("Mode:").select_option("exercise")
    page.get_by_label("Time zone:").select_option("America/Vancouver")
    browser.button("Save").click()
    browser.link("Print the join sheet").click()
    sheet = page.get_by_role("region", name="Command")
    expect(sheet.get_by_role("img", name="QR code of the join link")).to_be_visible()
    return sheet.get_by_role("link").get_attribute("href").rpartition("/")[2]


@pytest.mark.restarts
@pytest.mark.postgresql_too
def test_a_form_filled_offline_reaches_the_command_post_by_radio_and_by_sync(device, server):
    board = device(viewport=LAPTOP)
    code = create_incident(board, server, "Mountain Wildfire")
    tablet = device().join(code, "Test supervisor", "DIVS")
    tablet.wait_until_kept_offline()

    server.stop()
    tablet.restart()
    tablet.open()
    tablet.is_("Offline")
    tablet.new_form("213")
    tablet.fill(to_position="Operations Section Chief", subject="Breach", message=MESSAGE)
    message = tablet.copy_string()
    tablet.new_form("214")
    tablet.add_row("activities", activity="Arrived at the dike", time="0800")
    tablet.add_row("activities", activity="Briefed Crew 7", time="830")
    log = tablet.copy_string()
    tablet.open()
    expect(tablet.lines("Sent by radio").filter(has_text="Waiting to sync")).to_have_count(2)
    # The tablet is still out of reach when the server comes back.
    tablet.context.close()

    server.start()
    board.join(code, "Test commander", "IC")
    board.link("Dashboard").click()
    board.link("Timeline").click()
    board.shows("Forms appear here")
    board.page.evaluate("window.wasNeverReloaded = true")
    desk = device(viewport=LAPTOP).join(code, "Test operator")
    desk.paste(f"EOC this is Division A, two messages:\n{message}\nbreak\n{log}\nover")
    expect(desk.page.get_by_test_id("heard").filter(has_text="Check passed")).to_have_count(2)
    desk.shows("Briefed Crew 7")
    desk.button("File all 2 readable strings").click()
    expect(board.lines("By radio")).to_have_count(2)
    expect(board.lines("By sync")).to_have_count(0)
    board.lines("Breach").click()
    expect(board.page.locator(".record .values")).to_contain_text(MESSAGE)

    tablet.start()
    tablet.open()
    expect(tablet.lines("On the server")).to_have_count(2)
    expect(board.lines("By radio").filter(has_text="By sync")).to_have_count(2)
    expect(board.lines()).to_have_count(2)
    # The form that was open as a radio copy is now the tablet's own, with both in its history.
    expect(board.page.get_by_test_id("revision")).to_have_text(
        [re.compile("By sync.*Test supervisor"), re.compile("By radio.*Filed by Test operator")]
    )
    assert board.page.evaluate("window.wasNeverReloaded")
    stored = {number: json.loads(values) for number, values, _ in server.forms()}
    assert len(server.forms()) == 2
    assert (stored["213"]["message"], stored["213"]["from_position"]) == (MESSAGE, "DIVS")
    assert [(row["time"], row["activity"]) for row in stored["214"]["activities"]] == [
        ("08:00", "Arrived at the dike"),
        ("08:30", "Briefed Crew 7"),
    ]

    board.button("Close").click()
    desk.paste("\n".join(example["string"] for example in EXAMPLES))
    desk.button("File all 19 readable strings").click()
    expect(board.lines()).to_have_count(21)
    expect(desk.page.get_by_label("Text heard")).to_have_value("")
    eventually(lambda: len(server.forms()) == 21)
    for example, (number, values, _) in zip(EXAMPLES, server.forms()[2:], strict=True):
        assert (number, comparable(json.loads(values))) == (
            example["form"],
            example["values"],
        )


COUNT_TAPS = "window.taps = 0; addEventListener('pointerdown', () => window.taps++, true)"


@pytest.mark.parametrize("has_joined", [True, False])
def test_a_213_is_ready_to_copy_four_taps_from_the_icon(device, server, has_joined):
    phone = device(viewport=PHONE)
    if has_joined:
        phone.join(server.code, "Test supervisor", "DIVS")
    phone.context.add_init_script(COUNT_TAPS)
    start_url = phone.page.request.get(f"{server.url}/manifest.webmanifest").json()["start_url"]
    page = phone.page = phone.context.new_page()
    page.goto(server.url + start_url)

    if has_joined:
        page.get_by_role("button", name="New 213").click()
    else:
        page.get_by_role("link", name="Write a message now").click()
        expect(page.get_by_label("Incident name")).to_be_focused()
        page.keyboard.type("Mill Road\nTest supervisor\nDIVS\n")
        phone.button("Start an exercise").click()
    expect(phone.cell("to_position")).to_be_focused()
    page.keyboard.type("OSC\nBreach\nSend two boats")
    phone.button("Radio string").click()

    [reading] = decode(page.get_by_test_id("string").inner_text())
    typed = {"to_position": "OSC", "from_position": "DIVS", "message": "Send two boats"}
    assert (reading.copy.mode, reading.copy.values | typed) == ("exercise", reading.copy.values)
    expect(phone.button("Copy")).to_be_in_viewport()
    the_icon = 1
    assert the_icon + page.evaluate("taps") <= 4
