"""Faults that only a real browser can have."""

import json
import os
import random
import signal
from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect

from tests.browser.between import Between, next_release
from tests.browser.device import eventually

IS_STORED = "() => !Object.keys(localStorage).some((key) => key.startsWith('unsaved'))"
IS_NEXT_RELEASE = "() => document.querySelector('script[src*=next-]') !== null"
INSTALL = """async () => {
    const worker = (await (await navigator.serviceWorker.ready).update()).installing;
    return new Promise((resolve) => { worker.onstatechange = () => resolve(worker.state); });
}"""
# As an earlier release with another 213 would have left it.
ADD_OLD_FIELD = """(formId) => new Promise((resolve) => {
    indexedDB.open("icsweb").onsuccess = ({ target: { result } }) => {
        const saving = result.transaction("drafts", "readwrite");
        saving.objectStore("drafts").put({ formId, path: "dropped", value: "Old field", at: 1 });
        saving.oncomplete = () => resolve(result.close());
    };
})"""


@pytest.fixture
def between(server):
    with Between(server) as link:
        yield link
        link.shutdown()


def messages_on(server):
    return [json.loads(values)["message"] for _, values, _ in server.forms()]


@pytest.mark.restarts
def test_a_full_quota_is_named_nothing_seems_sent_and_the_text_is_saved_once_there_is_room(
    device, server
):
    tablet = device()
    devtools = tablet.context.new_cdp_session(tablet.page)
    # First: Chromium remembers for a while how much room there was.
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 20 << 20})
    tablet.join(server.code).wait_until_kept_offline()
    tablet.write_message("Trapped")
    tablet.page.wait_for_function(IS_STORED)
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 1})
    tablet.page.evaluate(
        """() => new Promise((resolve) => {
            const opening = indexedDB.open("ballast");
            opening.onerror = resolve;
            opening.onupgradeneeded = () => opening.result.createObjectStore("ballast");
            opening.onsuccess = async () => {
                for (let size = 1 << 24, key = 0; size >= 1; ) {
                    const saving = opening.result.transaction("ballast", "readwrite");
                    saving.objectStore("ballast").put(new Uint8Array(size), key++);
                    await new Promise((end) => {
                        saving.oncomplete = end;
                        saving.onabort = () => end((size >>= 2));
                    });
                }
                resolve();
            };
        })"""
    )
    tablet.fill(message="Trapped at marker 4")
    expect(tablet.page.get_by_role("alert").first).to_contain_text("storage is full")
    tablet.button("Send").click()
    tablet.shows("That was not saved. This device's storage is full.")
    expect(tablet.cell("message")).to_have_value("Trapped at marker 4")
    assert server.forms() == []

    devtools.send("Storage.overrideQuotaForOrigin", {"origin": server.url})
    expect(tablet.page.get_by_text("not being saved")).to_have_count(0)
    tablet.button("OK").click()
    tablet.send()
    assert eventually(lambda: messages_on(server)) == ["Trapped at marker 4"]


@pytest.mark.restarts
def test_a_browser_killed_in_mid_typing_keeps_the_draft_up_to_its_last_moment(tablet):
    tablet.new_form("213")
    address, stored, last = tablet.page.url, "Two people on the roof at", " Mill Road"
    devtools = tablet.context.browser.new_browser_cdp_session()
    processes = devtools.send("SystemInfo.getProcessInfo")["processInfo"]
    tablet.cell("message").press_sequentially(stored)
    tablet.page.wait_for_function(IS_STORED)
    tablet.cell("message").press_sequentially(last)
    for process in sorted(processes, key=lambda each: each["type"] != "browser"):
        with suppress(ProcessLookupError):
            os.kill(process["id"], signal.SIGKILL)
    with suppress(Error):
        tablet.context.close()
    tablet.start()
    tablet.page.goto(address)
    kept = tablet.cell("message").input_value()
    assert kept.startswith(stored)
    assert (stored + last).startswith(kept)


def test_a_release_installs_whole_or_not_at_all_and_keeps_the_outbox_and_the_open_draft(
    device, server, between
):
    tablet = device(url=between.url).join(server.code)
    tablet.wait_until_kept_offline()
    between.most = -1
    for message in ("First", "Second"):
        tablet.write_message(message)
        tablet.send()
    tablet.write_message("Half a sente")
    address = tablet.page.url
    tablet.page.evaluate(ADD_OLD_FIELD, address.rpartition("/")[2])
    tablet.page.evaluate("window.isSamePage = true")

    release = next_release()
    missing = next(name for name in release if "next-Desk" in name and name.endswith(".js"))
    between.files = release | {missing: None}
    assert tablet.page.evaluate(INSTALL) == "redundant"
    between.files = release
    assert tablet.page.evaluate(INSTALL) == "installed"
    tablet.cell("message").press("End")
    tablet.cell("message").press_sequentially("nce")
    expect(tablet.button("Update now")).to_have_count(0)
    # The server no longer has this release's desk, which has not been loaded yet.
    tablet.paste("213{26~Heard}")
    expect(tablet.button("File")).to_be_visible()
    assert tablet.page.evaluate("window.isSamePage")

    with tablet.page.expect_event("load"):
        tablet.button("Update now").click()
    assert tablet.page.evaluate(IS_NEXT_RELEASE)
    tablet.open()
    expect(tablet.lines("Waiting to sync")).to_have_count(2)
    tablet.page.goto(address)
    expect(tablet.cell("message")).to_have_value("Half a sentence")
    between.most = float("inf")
    tablet.send()
    eventually(lambda: messages_on(server) == ["First", "Second", "Half a sentence"])
    assert "Old field" in server.forms()[-1][1]


def test_a_form_larger_than_the_link_ever_carries_goes_up_and_comes_back(device, server, between):
    tablet = device(url=between.url).join(server.code)
    between.most, message = 6_000, random.Random(1).randbytes(10_000).hex(" ", 4)
    tablet.write_message(message)
    tablet.send()

    def has_come_back():
        # Cuts short the wait between tries. It is online again only after a whole pull.
        tablet.page.evaluate("dispatchEvent(new Event('online'))")
        return tablet.page.get_by_test_id("connection").inner_text() == "Online" and server.forms()

    tablet.is_("Offline")
    eventually(has_come_back, 60)
    assert messages_on(server) == [message]
    expect(tablet.lines()).to_contain_text("On the server")


def test_storage_is_asked_to_last_and_a_refusal_is_shown_beside_the_file(device, server):
    tablet = device()
    tablet.context.add_init_script(
        "navigator.storage.persist = async () => { window.wasAsked = true; return false; }"
    )
    tablet.join(server.code).open("device")
    tablet.shows("The browser has not promised to keep this app's storage")
    expect(tablet.button("Save unsent forms to a file")).to_be_visible()
    assert tablet.page.evaluate("window.wasAsked")
