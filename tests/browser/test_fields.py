"""Rows, totals, pictures, positions and replies."""

import json
import re
import struct
import zlib

from playwright.sync_api import expect

from tests.browser.device import LAPTOP, PHONE, eventually


def sent_values(tablet, server):
    before = len(server.forms())
    tablet.copy_string()
    return json.loads(eventually(lambda: server.forms()[before:])[0][1])


def test_rows_are_reordered_and_duplicated(tablet, server):
    tablet.new_form("214")
    for activity in "ABC":
        tablet.add_row("activities", activity=activity)
    tablet.button("Move up entry 3").click()
    tablet.button("Move down entry 1").click()
    tablet.button("Duplicate entry 2").click()
    expect(tablet.page.get_by_label("Major events")).to_have_count(4)
    assert [row["activity"] for row in sent_values(tablet, server)["activities"]] == [*"CAAB"]


def test_a_log_takes_a_stamped_entry_in_one_tap_and_is_one_form_however_often_it_goes(
    device, server
):
    tablet, desk = device().join(server.code), device().join(server.code)
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    tablet.page.clock.set_fixed_time("2026-03-01T23:58:00Z")
    tablet.new_form("214")
    for number, now in enumerate(("2026-03-01T23:59:00Z", "2026-03-02T00:05:00Z"), 1):
        tablet.page.clock.set_fixed_time(now)
        tablet.page.get_by_role("link" if number > 1 else "button", name="New entry").click()
        expect(tablet.cell(f"activities/{number}/activity")).to_be_focused()
        tablet.page.keyboard.type(f"Entry {number}")
        desk.paste(tablet.copy_string())
        desk.button("File").click()
        tablet.open()
        tablet.lines().click()
    [(_, values, _)] = eventually(lambda: "Entry 2" in str(server.forms()) and server.forms())
    assert [(row["time"], row.get("date")) for row in json.loads(values)["activities"]] == [
        ("23:59", None),
        ("00:05", "2026-03-02"),
    ]


def test_the_worksheet_is_a_grid_on_a_wide_screen_and_adds_itself_up(device, server):
    laptop = device(viewport=LAPTOP).join(server.code)
    laptop.new_form("215")
    for division in "AB":
        laptop.button("Add assignment").click()
        laptop.page.get_by_label("Division, group or other").fill(division)
        laptop.button("Done").click()
    laptop.button("Add kind of resource").click()
    laptop.page.get_by_role("textbox", name="Kind of resource").fill("Engine")
    laptop.button("Done").click()
    for label, figure in (
        ("A: Engine, Required", "15"),
        ("A: Engine, Have", "3"),
        ("B: Engine, Required", "1"),
        ("B: Engine, Have", "4"),
    ):
        laptop.page.get_by_label(label).press_sequentially(figure)
    expect(laptop.page.locator(".worksheet table")).to_have_count(1)
    expect(laptop.page.locator(".worksheet .totals td")).to_have_text(["16", "7", "12"])
    expect(laptop.cell("total_need")).to_have_text("12")
    laptop.page.set_viewport_size(PHONE)
    expect(laptop.page.locator(".worksheet table")).to_have_count(3)


def test_the_209_adds_up_its_people(tablet):
    tablet.new_form("209")
    for block in ("31. Public", "32. Responder"):
        grid = tablet.page.get_by_role("group", name=block)
        for row, figure in (("D. Fatalities", "1"), ("H. Evacuated", "40")):
            grid.get_by_role("group", name=row).get_by_role("textbox").first.fill(figure)
        expect(grid.locator("output").first).to_have_text("41")
    agency = tablet.add_row("agencies", agency="County", additional_personnel="2")
    for personnel in ("8", "3"):
        tablet.add_row(f"{agency}/resources", count="1", personnel=personnel)
    expect(tablet.cell(f"{agency}/total_personnel")).to_have_text("13")


def test_a_renamed_box_keeps_what_is_under_it(tablet, server):
    tablet.new_form("207")
    for box, title in (("Operations Section Chief", "Branch I"), ("Branch I", "Division A")):
        tablet.page.get_by_role("button", name=box).click()
        tablet.button("Other box").click()
        expect(tablet.page.get_by_role("heading", name="New box")).to_be_visible()
        tablet.page.get_by_role("dialog").get_by_label("Position").fill(title)
        tablet.button("Done").click()
    tablet.page.get_by_role("button", name="Branch I").click()
    title = tablet.page.get_by_role("dialog").get_by_label("Position")
    title.clear()
    title.press_sequentially("Rescue Branch")
    tablet.button("Done").click()
    rows = sent_values(tablet, server)["organization"]
    assert [(row["position"], row["reports_to"]) for row in rows] == [
        ("Rescue Branch", "OSC"),
        ("Division A", "Rescue Branch"),
    ]


def test_a_signed_form_that_is_changed_says_so_here_and_at_the_command_post(device, tablet, server):
    tablet.write_message("Go north")
    tablet.sign("approved_signature")
    tablet.send()
    board = device().join(server.code)
    board.open("dashboard/timeline")
    board.lines("Go north").click()
    expect(board.page.get_by_role("img", name="Signature")).to_be_visible()
    expect(board.page.get_by_text("earlier revision")).to_have_count(0)
    tablet.lines().click()
    tablet.link("Edit").click()
    tablet.fill(message="Go south")
    tablet.shows("Signed for an earlier revision")
    tablet.send()
    board.shows("Signed for an earlier revision")


def large_png(width, height):
    def chunk(kind, content):
        return (
            struct.pack(">I", len(content))
            + kind
            + content
            + struct.pack(">I", zlib.crc32(kind + content))
        )

    pixels = zlib.compress((b"\0" + bytes(column % 256 for column in range(width))) * height)
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    content = (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    )
    return {"name": "scene.png", "mimeType": "image/png", "buffer": content}


def test_a_photo_is_shrunk_and_goes_after_the_text_without_holding_it_up(device, server):
    tablet, stuck = device(service_workers="block").join(server.code), []
    tablet.page.route("**/photos/**", lambda route: stuck.append(route))
    tablet.write_message("With a photo")
    row = tablet.add_row("photos", caption="The dike")
    tablet.cell(f"{row}/photo").locator("input").set_input_files(
        {"name": "notes.png", "mimeType": "image/png", "buffer": b"text"}
    )
    tablet.shows("notes.png is not a picture")
    tablet.attach(f"{row}/photo", large_png(4000, 3000))
    tablet.send()
    expect(tablet.lines("With a photo")).to_contain_text("On the server")
    tablet.write_message("Behind the photo")
    tablet.send()
    expect(tablet.lines("Behind the photo")).to_contain_text("On the server")
    board = device().join(server.code)
    board.open("dashboard/timeline")
    board.lines("With a photo").click()
    board.shows("has not reached this device yet")
    assert stuck

    tablet.page.unroute("**/photos/**")
    tablet.page.reload()
    expect(board.page.locator("img.photo")).to_have_js_property("naturalWidth", 1600)


def test_a_position_comes_from_the_gps_or_as_typed(device, server):
    tablet = device(geolocation={"latitude": 49.283331, "longitude": -123.12, "accuracy": 8}).join(
        server.code
    )
    tablet.new_form("213")
    tablet.button("GPS").click()
    expect(tablet.cell("coordinates")).to_have_value("49.28333, -123.12")
    tablet.shows("MGRS 10U DV")
    tablet.fill(coordinates="49 30.0 123 15.0")
    tablet.cell("subject").focus()
    tablet.page.get_by_role("button", name=re.compile("N.*W$")).click()
    assert sent_values(tablet, server)["coordinates"] == {"lat": 49.5, "lon": -123.25}


def test_a_message_is_answered_by_its_recipient_and_the_answer_returns(device, tablet, server):
    chief = device().join(server.code, "Test chief", "Operations Section Chief")
    tablet.write_message("May we cross?")
    tablet.send()
    chief.lines("To you").click()
    chief.link("Reply").click()
    chief.shows("May we cross?")
    expect(chief.cell("message")).to_have_count(0)
    chief.fill(reply="Not yet")
    expect(chief.cell("replied_by")).to_have_value("Test chief")
    chief.send()
    tablet.lines("Answered").click()
    expect(tablet.page.locator(".values")).to_contain_text("Not yet")


def test_a_string_says_what_it_cannot_erase(tablet):
    tablet.write_message("Go")
    tablet.fill(subject="Slip")
    tablet.copy_string()
    tablet.fill(subject="")
    tablet.button("Radio string").click()
    expect(tablet.page.locator(".notice", has_text="cannot erase")).to_contain_text("4. Subject")


def test_keys_alone_sign_clear_a_choice_and_undo(tablet):
    keys = tablet.page.keyboard
    tablet.new_form("213RR")
    row = tablet.add_row("items", description="Cots")
    choice = tablet.page.get_by_role("radio").first
    choice.press("Space")
    expect(choice).to_be_checked()
    keys.press("Delete")
    expect(choice).not_to_be_checked()
    tablet.page.get_by_role("button", name="Remove").first.press("Enter")
    expect(tablet.cell(f"{row}/description")).to_have_count(0)
    keys.press("Control+z")
    expect(tablet.cell(f"{row}/description")).to_have_value("Cots")

    tablet.button("Sign").first.press("Enter")
    tablet.button("Sign with a cross").press("Enter")
    tablet.button("Done").press("Enter")
    expect(tablet.page.get_by_role("button", name="Sign again")).to_be_focused()


def test_a_failure_shows_over_an_open_sheet(tablet):
    tablet.write_message("Go")
    tablet.send()
    tablet.lines().click()
    tablet.button("Void").click()
    tablet.page.evaluate("() => { IDBObjectStore.prototype.add = () => { throw new Error() } }")
    tablet.button("Void the form").click()
    sheet = tablet.page.get_by_role("dialog")
    expect(sheet).to_contain_text("That was not saved.")
    sheet.get_by_role("button", name="OK").click()
    expect(sheet).not_to_contain_text("That was not saved.")
