"""A browser with a profile of its own, and the steps that a user takes in it."""

import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.programs import light_chromium, system_chromium

PICTURE = Path(__file__).parents[2] / "static" / "icons" / "icon-512.png"
AXE = Path(__file__).parents[2] / "frontend" / "node_modules" / "axe-core" / "axe.min.js"

TABLET = {"width": 820, "height": 1180}
LAPTOP = {"width": 1366, "height": 850}
PHONE = {"width": 360, "height": 740}
WALL = {"width": 1920, "height": 1080}

expect.set_options(timeout=20_000)


def eventually(check, seconds=20):
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, "It never came true."
        time.sleep(0.05)
    return result


# So that every test also shows that the app works under its content policy.
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) => {
  // axe, which has no file, adds a style of its own to some pages.
  if ("axe" in window && !event.sourceFile) return;
  throw new Error(`The content policy refused ${event.blockedURI}: ${event.violatedDirective}`);
})"""

# Keeping the app for offline use takes more work than most tests do, so it waits to be asked for.
KEEP_WHEN_ASKED = """if (navigator.serviceWorker && !localStorage.isKept) {
  const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
  const asked = new Promise((go) => addEventListener("keep", go));
  navigator.serviceWorker.register = (...given) => asked.then(() => register(...given));
}"""


def launch_options(args=(), light=False):
    return {
        "executable_path": light_chromium() if light else system_chromium(),
        "args": ["--disable-quic", "--disable-gpu", *args],
    }


class Device:
    def __init__(
        self,
        playwright,
        profile,
        url,
        viewport=TABLET,
        args=(),
        browser=None,
        light=False,
        **options,
    ):
        """Given a `browser`, it is a context of that one, which is cheaper and keeps nothing.

        A `light` one has no browser's windows around it, and keeps the app only when asked.
        """
        self.url = url
        self.errors = []
        permissions = ["clipboard-read", "clipboard-write", "camera", "geolocation"]
        options |= {"viewport": viewport, "permissions": permissions}

        def launch():
            if browser is None:
                launching = launch_options(args, light) | options
                return playwright.chromium.launch_persistent_context(profile, **launching)
            assert not hasattr(self, "context"), "Mark this test with pytest.mark.restarts."
            return browser.new_context(**options)

        self._launch, self.is_light = launch, light
        self.start()

    def start(self):
        self.context = self._launch()
        self.context.set_default_timeout(20_000)
        self.context.on("weberror", lambda error: self.errors.append(error.error.message))
        self.context.add_init_script(REPORT_VIOLATIONS)
        if self.is_light:
            self.context.add_init_script(KEEP_WHEN_ASKED)
        self.page = self.context.pages[0] if self.context.pages else self.context.new_page()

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
        # The button moves when the font comes.
        self.page.evaluate("document.fonts.ready.then(() => {})")
        self.button("Join").click()
        self.is_("Online")
        return self

    def is_(self, connection):
        expect(self.page.get_by_test_id("connection")).to_have_text(connection)

    def wait_until_kept_offline(self):
        self.page.evaluate("localStorage.isKept = true; dispatchEvent(new Event('keep'))")
        self.page.wait_for_function("() => navigator.serviceWorker.controller !== null")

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
        self.cell(table).click()
        opened = self.page.locator(f'fieldset.row[id^="cell-{table}/"]:focus-within')
        row = opened.first.get_attribute("id").removeprefix("cell-").rstrip("/")
        self.fill(**{f"{row}/{key}": text for key, text in columns.items()})
        return row

    def draw(self, *points):
        """One stroke on the open pad, through points given as fractions of it."""
        pad = self.page.get_by_test_id("pad")
        pad.hover()
        box = pad.bounding_box()
        for index, (x, y) in enumerate(points):
            self.page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=3)
            if index == 0:
                self.page.mouse.down()
        self.page.mouse.up()

    def sign(self, path):
        self.cell(path).get_by_role("button", name="Sign").click()
        self.draw((0.1, 0.7), (0.3, 0.2), (0.4, 0.8), (0.9, 0.4))
        self.button("Done").click()

    def attach(self, path, picture=PICTURE):
        self.cell(path).locator("input[type=file]").set_input_files(picture)
        expect(self.cell(path).locator("img, image")).to_be_visible()

    def write_message(self, message):
        self.new_form("213")
        self.fill(to_position="OSC", from_name="Test responder", message=message)

    def send(self, back_to="Forms"):
        self.button("Send").click()
        expect(self.page.get_by_role("heading", name=back_to, level=1)).to_be_visible()

    def choose_profile(self, profile):
        """In the open send sheet, as one string."""
        self.page.get_by_label("Send it as").select_option("whole")
        self.page.get_by_test_id("profile").locator("summary").click()
        self.page.get_by_label(profile, exact=True).check()

    def copy_string(self, profile="Full"):
        self.button("Radio string").click()
        self.choose_profile(profile)
        self.button("Copy").click()
        self.shows("logged as sent by radio")
        copied = self.page.evaluate("navigator.clipboard.readText()")
        expect(self.page.get_by_test_id("string")).to_have_text(copied)
        self.button("Close").click()
        return copied

    def paste(self, text):
        self.open("desk")
        self.page.get_by_label("Text heard").fill(text)

    def printed(self, button="Print"):
        """The text of the open form's PDF, without white space."""
        if not shutil.which("pdftotext"):
            pytest.skip("Poppler's pdftotext is not installed.")
        self.button(button).click()
        with self.page.expect_download() as saving:
            self.button("Save PDF").click()
        self.page.keyboard.press("Escape")
        text = subprocess.check_output(["pdftotext", "-raw", saving.value.path(), "-"], text=True)
        return "".join(text.split())

    def faults(self):
        """Sideways scrolling, and all that axe finds."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE.read_text())
        found = self.page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
        is_too_wide = self.page.evaluate("document.documentElement.scrollWidth > innerWidth")
        return [(each["id"], each["nodes"][0]["html"]) for each in found] + ["wide"] * is_too_wide

    def parts(self, channel, style="Packed", spare="0"):
        """Opens the send sheet, and leaves it open."""
        self.button("Radio string").click()
        self.page.get_by_label("Send it as").select_option(channel)
        self.page.get_by_label(f"{style}:").check()
        self.page.get_by_label("Spare parts").select_option(spare)
        while (
            more := self.page.get_by_role("dialog").get_by_role("button", name="Show more")
        ).count():
            more.click()
        return self.page.get_by_test_id("part").locator(".string").all_text_contents()

    def answer(self):
        """What the desk says to send back."""
        return self.page.get_by_role("status", name="Answer").locator(".string").inner_text()

    def lines(self, text=None):
        return self.page.get_by_test_id("form-line").filter(has_text=text)
