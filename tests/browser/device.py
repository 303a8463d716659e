"""A browser with a profile of its own, and the steps that a user takes in it."""

import re
import time

from playwright.sync_api import expect

from tests.browser.chromium import system_chromium

TABLET = {"width": 820, "height": 1180}
LAPTOP = {"width": 1366, "height": 850}
PHONE = {"width": 360, "height": 740}

expect.set_options(timeout=20_000)


def eventually(check, seconds=20):
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, "It never came true."
        time.sleep(0.05)
    return result


class Device:
    def __init__(self, playwright, profile, url, viewport=TABLET, args=(), **options):
        self.url = url
        self.errors = []
        self._launch = lambda: playwright.chromium.launch_persistent_context(
            profile,
            executable_path=system_chromium(),
            viewport=viewport,
            permissions=["clipboard-read", "clipboard-write", "camera"],
            args=["--disable-quic", *args],
            **options,
        )
        self.start()

    def start(self):
        self.context = self._launch()
        self.context.set_default_timeout(20_000)
        self.context.on("weberror", lambda error: self.errors.append(error.error.message))
        self.page = self.context.pages[0]

    def restart(self):
        self.context.close()
        self.start()

    def open(self, path=""):
        self.page.goto(f"{self.url}/#/{path}")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def link(self, name):
        return self.page.get_by_role("link", name=name, exact=True)

    def shows(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def join(self, code, name="Test responder", position=""):
        self.open(f"join/{code}")
        self.page.get_by_label("Your name").fill(name)
        self.page.get_by_label("Your position").fill(position)
        self.button("Join").click()
        self.is_("Online")
        return self

    def is_(self, connection):
        expect(self.page.get_by_test_id("connection")).to_have_text(connection)

    def wait_until_kept_offline(self):
        self.page.wait_for_function("navigator.serviceWorker.controller !== null")

    def new_form(self, number):
        self.open("new")
        self.page.get_by_role("button", name=re.compile(f"^New {number} ")).click()
        expect(self.button("Radio string")).to_be_visible()

    def cell(self, path):
        return self.page.locator(f'[id="cell-{path}"]')

    def fill(self, **cells):
        for path, text in cells.items():
            self.cell(path).fill(text)

    def add_row(self, table, **columns):
        """The first column given must be the one that the new row puts the cursor in."""
        before = self.page.evaluate("document.activeElement.id")
        self.cell(table).click()
        focused = self.page.locator(f'[id^="cell-{table}/"]:focus:not([id="{before}"])')
        row = focused.get_attribute("id").removeprefix("cell-").rpartition("/")[0]
        self.fill(**{f"{row}/{key}": text for key, text in columns.items()})
        return row

    def write_message(self, message):
        self.new_form("213")
        self.fill(to_position="OSC", from_name="Test responder", message=message)

    def send(self):
        self.button("Send").click()
        expect(self.page.get_by_role("heading", name="Forms")).to_be_visible()

    def copy_string(self, profile="Full"):
        self.button("Radio string").click()
        self.page.get_by_label(profile, exact=True).check()
        self.button("Copy").click()
        self.shows("logged as sent by radio")
        copied = self.page.evaluate("navigator.clipboard.readText()")
        expect(self.page.get_by_test_id("string")).to_have_text(copied)
        self.button("Close").click()
        return copied

    def paste(self, text):
        self.open("desk")
        self.page.get_by_label("Text heard").fill(text)

    def lines(self, text=None):
        return self.page.get_by_test_id("form-line").filter(has_text=text)
