import json
import re

import pytest
import segno
from playwright.sync_api import expect

from tests.browser.device import LAPTOP, eventually
from tests.server_process import SEEDED_FORMS


def start_incident(tablet, name):
    tablet.open("start")
    tablet.page.get_by_label("Incident name").fill(name)
    tablet.page.get_by_label("Your name").fill("First commander")
    tablet.button("Start an exercise").click()
    tablet.is_("Not joined")


@pytest.mark.restarts
def test_an_incident_started_offline_is_reported_and_follows_an_admins_merge(device, server):
    tablet = device()
    tablet.open()
    tablet.wait_until_kept_offline()
    server.stop()
    tablet.restart()
    start_incident(tablet, "Bridge washout")
    tablet.write_message("First on scene")
    assert tablet.copy_string("Standard").startswith(
        "EXERCISE 213{24~OSC|25~Test responder|26~First"
    )
    server.start()
    tablet.join(server.code, "First commander")
    eventually(server.forms)
    tablet.open("incidents")
    tablet.page.get_by_role("button", name=re.compile("Bridge washout.*Reported")).click()

    admin = device(viewport=LAPTOP).page
    admin.goto(f"{server.url}/admin/incidents/incident/")
    admin.get_by_label("Username").fill("admin")
    admin.get_by_label("Password").fill(server.password)
    admin.keyboard.press("Enter")
    admin.get_by_role("checkbox", name="Bridge washout").check()
    admin.get_by_label("Action:").select_option("merge")
    admin.get_by_role("button", name="Go").click()
    admin.get_by_label("Into").select_option(label="Cedar Creek Flood (exercise)")
    admin.get_by_role("button", name="Merge").click()

    expect(tablet.page.get_by_role("banner")).to_contain_text("Cedar Creek Flood")
    expect(tablet.lines("First on scene")).to_contain_text("On the server")
    tablet.page.get_by_label("Whole incident").check()
    expect(tablet.lines()).to_have_count(SEEDED_FORMS + 1)


def test_a_qr_code_held_to_the_camera_joins(device, server, tmp_path):
    code = segno.make(f"{server.url}/#/join/{server.code}")
    rows = [bytes(16 if dark else 235 for dark in row) for row in code.matrix_iter(scale=8)]
    size = len(rows)
    frame = b"FRAME\n" + b"".join(rows) + b"\x80" * (size * size // 2)
    video = tmp_path / "camera.y4m"
    video.write_bytes(f"YUV4MPEG2 W{size} H{size} F10:1 Ip A1:1 C420jpeg\n".encode() + frame * 2)
    tablet = device(
        args=["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={video}"]
    )
    tablet.open("join")
    tablet.button("Scan QR").click()
    expect(tablet.page.get_by_label("Join code")).to_have_value(server.code)
    tablet.page.get_by_label("Your name").fill("Test responder")
    tablet.button("Join").click()
    tablet.is_("Online")


@pytest.mark.restarts
def test_the_incidents_forms_can_be_read_offline_and_the_dashboard_says_how_old_it_is(
    tablet, server
):
    tablet.wait_until_kept_offline()
    tablet.open("dashboard")
    tablet.shows("Live, in")
    server.stop()
    tablet.is_("Offline")
    tablet.restart()
    tablet.open("dashboard/timeline")
    tablet.shows("Not live: as of")
    tablet.lines("Sandbags").click()
    tablet.shows("Need 500 filled sandbags")


def test_two_changes_to_one_field_show_side_by_side_until_one_is_chosen(device, tablet, server):
    other = device().join(server.code, "Second responder")
    for each, reply in ((tablet, "<b>Yes</b>"), (other, "No")):
        each.open("dashboard/timeline")
        each.lines("Sandbags").click()
        each.link("Reply").click()
        each.fill(reply=reply)
    tablet.send(back_to="Dashboard")
    other.send(back_to="Dashboard")
    tablet.open()
    tablet.lines("conflict").click()
    expect(
        tablet.page.get_by_role("alert").filter(has_text="9. Reply").get_by_test_id("choice")
    ).to_have_count(2)
    tablet.button("Radio string").click()
    expect(tablet.page.get_by_role("dialog")).to_contain_text(
        re.compile("one value of a conflict.*9. Reply")
    )
    tablet.button("Close").click()
    tablet.page.get_by_test_id("choice").filter(has_text="<b>Yes</b>").get_by_role("button").click()
    other.open()
    other.lines("Sandbags").click()
    expect(other.page.locator(".values")).to_contain_text("<b>Yes</b>")
    expect(other.page.get_by_text("Conflict in 9. Reply")).to_have_count(0)

    other.button("Void").click()
    other.page.get_by_label("Reason for voiding").fill("Wrong marker")
    other.button("Void the form").click()
    tablet.shows("Wrong marker")


def test_after_a_restore_the_tablet_sends_again_what_the_server_lost(tablet, server, tmp_path):
    assert server.run("backup", tmp_path / "backup.zip").returncode == 0
    tablet.write_message("Sent after the backup")
    tablet.send()
    expect(tablet.lines()).to_contain_text("On the server")
    server.stop()
    assert server.run("restore", tmp_path / "backup.zip").returncode == 0
    assert server.forms() == []
    server.start()
    [(_, values, _)] = eventually(server.forms)
    assert json.loads(values)["message"] == "Sent after the backup"


def test_a_device_that_the_server_forgot_keeps_its_outbox_until_it_joins_again(
    device, server, tmp_path
):
    server.run("backup", tmp_path / "backup.zip")
    tablet = device().join(server.code)
    tablet.write_message("Do not lose this")
    tablet.wait_until_kept_offline()
    server.stop()
    tablet.send()
    server.run("restore", tmp_path / "backup.zip")
    server.start()
    tablet.shows("restored from a backup")
    expect(tablet.lines()).to_contain_text("Waiting to sync")
    tablet.join(server.code)
    expect(tablet.lines()).to_contain_text("On the server")


def test_a_wrong_clock_and_a_browser_that_says_it_is_offline_do_not_stop_a_sync(device, server):
    tablet = device()
    tablet.context.add_init_script("Object.defineProperty(navigator, 'onLine', { value: false })")
    tablet.page.clock.set_system_time("2001-01-01T00:00:00Z")
    tablet.join(server.code)
    tablet.write_message("From 2001")
    tablet.send()
    expect(tablet.lines()).to_contain_text("On the server")
    tablet.shows("behind the server's")


def test_a_screen_whose_socket_is_silent_catches_up_from_the_cursor(device, tablet, server):
    board = device()
    board.page.route_web_socket("**/socket", lambda socket: None)
    board.page.clock.install()
    board.join(server.code).open("dashboard/timeline")
    board.shows("The picture appears here")
    board.page.clock.fast_forward(40_000)
    expect(board.lines()).to_have_count(SEEDED_FORMS)
    tablet.write_message("Unannounced")
    tablet.send()
    eventually(server.forms)

    def is_listed_in_time():
        board.page.clock.fast_forward(10_000)
        board.page.wait_for_timeout(300)
        return board.lines("Unannounced").count()

    eventually(is_listed_in_time)
    board.open()
    board.page.get_by_label("Whole incident").check()
    eventually(is_listed_in_time)


def test_an_admin_signs_in_to_the_dashboard_and_signing_out_takes_it_away(device, server):
    laptop = device(viewport=LAPTOP)
    laptop.open("sign-in")
    laptop.page.get_by_label("User name").fill("admin")
    laptop.page.get_by_label("Password").fill(server.password)
    laptop.button("Sign in").click()
    laptop.link("Timeline").click()
    expect(laptop.lines()).to_have_count(SEEDED_FORMS)
    laptop.link("Device").click()
    laptop.button("Sign out").click()
    laptop.shows("ICS forms, with or without a network")


def test_a_file_of_unsent_forms_can_be_pasted_as_strings(device, tablet, server):
    tablet.write_message("Carried by hand")
    tablet.open("device")
    with tablet.page.expect_download() as saving:
        tablet.button("Save unsent forms to a file").click()
    desk = device().join(server.code)
    desk.paste(saving.value.path().read_text().partition("-----BEGIN")[0])
    desk.button("File").click()
    assert "Carried by hand" in eventually(server.forms)[0][1]


def test_a_forms_buttons_are_on_the_screen_and_stay_put_when_its_history_comes(tablet):
    asked = []
    tablet.page.route("**/history*", lambda route: asked.append(route))
    tablet.open("dashboard/timeline")
    tablet.lines("Sandbags").click()
    tablet.page.evaluate("document.fonts.ready.then(() => {})")
    before = eventually(lambda: (box := tablet.link("Reply").bounding_box()) and asked and box)
    tablet.page.unroute_all()
    tablet.shows("fields set")
    assert tablet.link("Reply").bounding_box()["y"] == before["y"]
    expect(tablet.button("Close")).to_be_in_viewport(ratio=1)
