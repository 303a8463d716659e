"""A form that goes back and forth by radio, with one end offline."""

import json

import pytest
from playwright.sync_api import expect

from forms.des import Copy, encode
from tests.browser.device import LAPTOP, eventually


def read(end):
    end.open()
    end.page.get_by_label("Whole incident").check()
    end.lines("Bridge").click()


def edit(end, **values):
    read(end)
    end.link("Edit").click()
    end.fill(**values)


def radio(sender, receiver):
    """The open form goes whole, and its receipt comes back."""
    sender.button("Radio string").click()
    sender.choose_profile("Full")
    sender.button("Copy").click()
    sender.shows("logged as sent by radio")
    receiver.paste(sender.page.get_by_test_id("string").inner_text())
    receiver.button("File").click()
    sender.page.get_by_label("Their answer").fill(receiver.answer())
    sender.shows("arrived whole")
    sender.button("Close").click()


@pytest.fixture
def ends(device, server):
    """An offline tablet that has heard the command post's message."""
    tablet = device().join(server.code, "Division A")
    post = device(viewport=LAPTOP).join(server.code, "Command")
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    post.write_message("Cross now")
    post.fill(subject="Bridge", approved_by="Operations")
    radio(post, tablet)
    return tablet, post


def test_a_correction_shows_under_an_unsent_reply_and_the_reply_does_not_undo_it(ends, server):
    tablet, post = ends
    read(tablet)
    tablet.link("Reply").click()
    tablet.fill(reply="Understood")
    tablet.send()
    edit(post, message="Do not cross")
    radio(post, tablet)
    read(tablet)
    expect(tablet.page.locator(".values").first).to_contain_text("Do not cross")
    radio(tablet, post)
    eventually(lambda: "Understood" in server.forms()[0][1])
    assert json.loads(server.forms()[0][1])["message"] == "Do not cross"


def test_a_block_written_at_both_ends_shows_both_values(ends):
    tablet, post = ends
    edit(tablet, message="Crossing on foot")
    tablet.send()
    edit(post, message="Do not cross")
    radio(post, tablet)
    read(tablet)
    tablet.shows("A copy that came by radio or in a file differs")
    tablet.shows("Message: Do not cross")
    tablet.shows("Crossing on foot")


def test_an_erasure_is_still_pointed_out_after_it_has_synced(ends, server):
    _, post = ends
    edit(post, approved_by="")
    post.send()
    eventually(lambda: server.forms() and "Operations" not in server.forms()[0][1])
    edit(post, message="Wait")
    post.button("Radio string").click()
    post.shows("A string cannot erase")


def test_a_string_filed_from_the_inbox_with_no_network_is_a_form(tablet):
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    values = {"subject": "Bridge", "message": "Evacuate"}
    tablet.paste(encode(Copy("213", values, "7K3M9QXD", mode="exercise")).string)
    tablet.button("Keep in the inbox").click()
    tablet.page.get_by_role("region", name="Inbox").get_by_role("button", name="File").click()
    tablet.shows("Filed, waiting to sync")
    read(tablet)
    expect(tablet.page.locator(".values").first).to_contain_text("Evacuate")


def test_a_form_sent_to_two_stations_is_logged_twice(tablet):
    tablet.write_message("To both")
    tablet.parts("aprs")
    for station in ("ALPHA", "BRAVO"):
        tablet.page.get_by_label("To station").fill(station)
        tablet.button("Copy part 1").click()
    tablet.button("Close").click()
    tablet.open("desk")
    expect(tablet.page.get_by_test_id("logged")).to_contain_text(["BRAVO", "ALPHA"])
