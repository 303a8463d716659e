import pytest
from playwright.sync_api import expect

from tests.browser.device import eventually

ASSIGNED = "210{22~[[9~Engine 3|10~B]]}"


def logged(desk):
    return desk.page.get_by_test_id("logged")


@pytest.mark.restarts
def test_the_desk_files_offline_and_knows_a_repeat(tablet, server):
    tablet.wait_until_kept_offline()
    server.stop()
    tablet.restart()
    for action in ("File", "Log as a repeat", "File as new"):
        tablet.paste(ASSIGNED)
        tablet.button(action).click()
        expect(tablet.page.get_by_label("Text heard")).to_have_value("")
    expect(logged(tablet).filter(has_text="waiting to sync")).to_have_count(3)
    server.start()
    expect(logged(tablet).filter(has_text="waiting to sync")).to_have_count(0)
    expect(logged(tablet).filter(has_text="Repeat")).to_have_count(1)
    assert len(server.forms()) == 2


def test_bad_text_gets_its_cause_and_position_and_is_kept_whatever_comes_next(tablet, server):
    tablet.paste("de N0CALL\n213{24~OSC|26~Need wat")
    tablet.shows("Line 2, column 23: The string is cut off")
    expect(tablet.page.locator(".values")).to_contain_text("Need wat")
    tablet.page.reload()
    expect(tablet.page.get_by_label("Text heard")).to_have_value(
        "de N0CALL\n213{24~OSC|26~Need wat"
    )
    tablet.paste(ASSIGNED)
    inbox = tablet.page.get_by_role("region", name="Inbox")
    expect(inbox).to_contain_text("Need wat")
    eventually(lambda: server.query("SELECT id FROM radio_transmission WHERE state = 'waiting'"))
    tablet.button("Dismiss").click()
    expect(inbox).to_have_count(0)
    expect(logged(tablet).first).to_contain_text("Dismissed")


def test_an_altered_string_is_passed_over_by_file_all_and_filed_only_when_confirmed(
    device, tablet, server
):
    tablet.wait_until_kept_offline()
    tablet.write_message("Do not enter")
    tablet.button("Radio string").click()
    string = tablet.page.get_by_test_id("string").inner_text()
    desk = device().join(server.code)
    desk.paste(f"213{{26~One}} {string.replace('not', 'now')} 213{{26~Two}}")
    desk.shows("Altered in transit")
    desk.button("File all 2 readable strings").click()
    expect(desk.page.get_by_test_id("heard")).to_have_count(1)
    eventually(lambda: len(server.forms()) == 2)
    desk.button("File it anyway").click()
    desk.open("dashboard/timeline")
    expect(desk.lines("Do now enter")).to_contain_text("Flagged")


def test_a_standard_string_names_what_it_leaves_out_and_still_makes_one_form(
    device, tablet, server
):
    tablet.wait_until_kept_offline()
    desk = device().join(server.code)
    tablet.context.set_offline(True)
    tablet.write_message("Огонь у моста")
    tablet.fill(subject="Fire")
    tablet.button("Radio string").click()
    tablet.choose_profile("Standard")
    expect(tablet.page.get_by_role("dialog")).to_contain_text("4. Subject")
    length = len(tablet.page.get_by_test_id("string").inner_text())
    expect(tablet.page.get_by_test_id("length")).to_have_text(f"{length} characters")
    tablet.button("Close").click()
    desk.paste(tablet.copy_string("Standard"))
    desk.button("File").dblclick()
    desk.open("dashboard/timeline")
    expect(desk.lines("Огонь у моста")).to_contain_text("By radio")
    tablet.context.set_offline(False)
    expect(desk.lines("Fire")).to_contain_text("By radioBy sync")
    assert len(server.forms()) == 1


def test_share_hands_over_the_string_and_only_a_completed_share_counts_as_sent(tablet):
    tablet.write_message("Shared")
    tablet.page.evaluate(
        "() => { navigator.share = () => Promise.reject(new Error('Cancelled')); }"
    )
    tablet.button("Radio string").click()
    tablet.button("Share").click()
    expect(tablet.page.locator(".form-heading")).to_contain_text("Draft on this device")
    tablet.page.evaluate(
        "() => { navigator.share = async ({ text }) => { window.shared = text; }; }"
    )
    tablet.button("Share").click()
    expect(tablet.page.locator(".form-heading")).to_contain_text("Sent by radio")
    expect(tablet.page.get_by_test_id("string")).to_have_text(tablet.page.evaluate("shared"))


def test_one_key_takes_each_next_step_and_plain_words_are_logged_whole(tablet, server):
    words = "Engine 3 is at the north bridge. " * 3 + "Water is one metre below the deck."
    box, keyboard = tablet.page.get_by_label("Text heard"), tablet.page.keyboard
    tablet.open("desk")
    for text, steps in ((ASSIGNED, ("File", "Copy")), (words, ("Keep in the inbox",))):
        expect(box).to_be_focused()
        keyboard.insert_text(text)
        for step in steps:
            expect(tablet.page.locator("[aria-keyshortcuts]")).to_have_text(step)
            keyboard.press("Control+Enter")
        expect(box).to_have_value("")
        expect(tablet.page.locator("[aria-keyshortcuts]")).to_have_count(0)
    assert tablet.page.evaluate("navigator.clipboard.readText()").startswith("QXA ")
    expect(logged(tablet).first.locator("strong")).to_have_text(words)
    keyboard.insert_text("Radio check.")
    tablet.button("Only log it").click()
    expect(logged(tablet).first).to_contain_text("Radio check.")
    tablet.shows("Inbox: 1 not filed")
    tablet.button("Write it as a 213").click()
    expect(tablet.cell("message")).to_have_value(words)


def test_a_string_that_was_cut_off_says_when_its_whole_copy_is_filed(tablet):
    whole = "213{24~IC|26~Diesel is wanted at the pump house by 0600, or the pumps will stop.}"
    # Synced times are out by the request's delay, which can exceed this test's pace.
    tablet.page.route("**/push", lambda route: route.abort())
    tablet.paste(whole[:60])
    tablet.button("Keep in the inbox").click()
    inbox = tablet.page.get_by_role("region", name="Inbox")
    expect(inbox).to_contain_text("1 not filed")
    expect(inbox).not_to_contain_text("come whole")
    tablet.paste(whole)
    tablet.button("File").click()
    expect(inbox).to_contain_text("come whole")
