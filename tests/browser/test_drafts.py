"""Typing survives what devices do to it."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.device import eventually

BREAK_STORAGE = """() => {
    window.put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); };
}"""


def reopen(tablet, address):
    tablet.page = tablet.context.new_page()
    tablet.page.goto(address)


@pytest.mark.restarts
def test_text_is_there_after_the_window_closes_with_the_field_not_left(tablet):
    tablet.new_form("213")
    tablet.cell("message").press_sequentially("Half a sente")
    address = tablet.page.url
    tablet.restart()
    tablet.page.goto(address)
    expect(tablet.cell("message")).to_have_value("Half a sente")


def test_a_half_typed_time_is_kept_as_typed_and_not_as_another_time(tablet):
    tablet.new_form("213")
    tablet.fill(time="143")
    tablet.page.reload()
    expect(tablet.cell("time")).to_have_value("143")
    tablet.shows("Which do you mean?")


def test_when_saving_fails_it_says_so_keeps_the_text_and_still_gives_the_string(tablet):
    tablet.new_form("213")
    tablet.page.evaluate(BREAK_STORAGE)
    tablet.fill(message="Trapped at marker 4")
    expect(tablet.page.get_by_role("alert").first).to_contain_text("storage is full")
    tablet.button("Radio string").click()
    expect(tablet.page.get_by_test_id("string")).to_contain_text("Trapped at marker 4")
    tablet.page.evaluate("() => { IDBObjectStore.prototype.put = window.put; }")
    expect(tablet.page.get_by_text("not being saved")).to_have_count(0)
    tablet.page.reload()
    expect(tablet.cell("message")).to_have_value("Trapped at marker 4")


def test_typing_that_never_reached_the_database_is_recovered_by_the_next_page(tablet):
    tablet.new_form("213")
    tablet.page.evaluate(BREAK_STORAGE)
    tablet.fill(message="Last words")
    dying = tablet.page
    address, tablet.page = dying.url, tablet.context.new_page()
    dying.close()
    tablet.page.goto(address)
    expect(tablet.cell("message")).to_have_value("Last words")


def test_a_database_closed_under_the_page_is_opened_again(tablet):
    tablet.context.add_init_script(
        """const transaction = IDBDatabase.prototype.transaction;
        IDBDatabase.prototype.transaction = function (...given) {
            window.connection = this;
            return transaction.apply(this, given);
        };"""
    )
    tablet.page.reload()
    tablet.new_form("213")
    tablet.page.evaluate("connection.close()")
    tablet.fill(message="Still here")
    tablet.page.wait_for_function(
        "() => !Object.keys(localStorage).some((key) => key.startsWith('unsaved'))"
    )
    tablet.page.reload()
    expect(tablet.cell("message")).to_have_value("Still here")


def test_one_draft_in_two_tabs_keeps_both_tabs_edits_as_one_form(tablet, server):
    tablet.new_form("214")
    first = tablet.page
    reopen(tablet, first.url)
    tablet.add_row("activities", activity="From the second tab")
    second, tablet.page = tablet.page, first
    tablet.add_row("activities", activity="From the first tab")
    expect(second.get_by_label("Major events").nth(1)).to_have_value("From the first tab")
    tablet.send()
    [(_, values, _)] = eventually(server.forms)
    activities = [row["activity"] for row in json.loads(values)["activities"]]
    assert activities == ["From the second tab", "From the first tab"]


def test_a_removed_row_and_a_discarded_draft_can_be_undone(tablet):
    tablet.new_form("210")
    row = tablet.add_row("changes", resource="Engine 9")
    tablet.button("Remove change 1").click()
    expect(tablet.cell(f"{row}/resource")).to_have_count(0)
    tablet.button("Undo").click()
    tablet.button("Discard draft").click()
    tablet.shows("The forms that you fill appear here")
    tablet.button("Undo").click()
    expect(tablet.cell(f"{row}/resource")).to_have_value("Engine 9")


def test_a_missing_block_warns_and_can_be_overridden_and_a_draft_never_leaves(tablet, server):
    tablet.write_message("Only a draft")
    tablet.new_form("213")
    tablet.fill(message="Urgent")
    tablet.button("Send").click()
    tablet.shows("2. To: Position is empty.")
    tablet.button("Send anyway").click()
    expect(tablet.lines("Urgent")).to_contain_text("On the server")
    expect(tablet.lines("Only a draft")).to_contain_text("Draft on this device")
    assert len(server.forms()) == 1
    tablet.page.get_by_label("Search forms").fill("operations DRAFT")
    expect(tablet.lines()).to_have_count(1)


def test_times_are_the_incidents_and_say_so(device, server):
    tablet = device(timezone_id="Asia/Tokyo").join(server.code)
    tablet.page.clock.set_fixed_time("2026-03-01T23:30:00Z")
    tablet.new_form("213")
    expect(tablet.cell("date")).to_have_value("2026-03-01")
    expect(tablet.cell("time")).to_have_value("23:30")
    tablet.shows("Times are UTC")
