"""The offline main path in the system's Firefox, by WebDriver BiDi. It is not part of CI.

`make test-firefox` runs it, and leaves a screenshot of each step in .cache/firefox.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import expect, sync_playwright

from forms.des import decode
from tests.browser.device import TABLET, Device, eventually
from tests.server_process import Server

MESSAGE = "Dike breached at marker 4 | évacuez [Mill Road]\nSend two boats"


class Firefox(Device):
    """A device whose profile outlasts the browser."""

    def __init__(self, playwright, profile, url):
        program = shutil.which("firefox-esr") or shutil.which("firefox")
        if not program:
            sys.exit("Firefox is not installed.")
        self.url, self.errors, self.is_light = url, [], False
        self._launch = lambda: playwright.firefox.launch_persistent_context(
            profile,
            channel="moz-firefox",
            executable_path=program,
            viewport=TABLET,
            # It would otherwise look up Mozilla's servers.
            firefox_user_prefs={"network.dns.disabled": True},
        )
        self.start()

    def printed(self):
        """Firefox saves a PDF and opens it in a tab, and Playwright sees only the tab."""
        self.button("Print").click()
        with self.context.expect_page() as opening:
            self.button("Save PDF").click()
        opening.value.wait_for_url("file://**")
        saved = unquote(urlsplit(opening.value.url).path)
        opening.value.close()
        self.button("Close").click()
        return "".join(
            subprocess.check_output(["pdftotext", "-raw", saved, "-"], text=True).split()
        )

    def look(self, picture):
        before = len(self.errors)
        self.page.screenshot(path=picture)
        self.page.wait_for_timeout(300)
        # Playwright adds a style to the page for it, which the content policy refuses.
        del self.errors[before:]


def play(tablet, server, look):
    tablet.join(server.code, "Test supervisor", "DIVS").wait_until_kept_offline()
    look("joined")

    server.stop()
    tablet.restart()
    tablet.open()
    tablet.is_("Offline")
    tablet.page.get_by_role("button", name="New 213").click()
    expect(tablet.cell("to_position")).to_be_focused()
    tablet.page.keyboard.type(f"OSC\nBreach\n{MESSAGE}")
    tablet.sign("approved_signature")
    look("written")

    printed = tablet.printed()
    assert "".join(MESSAGE.split()) in printed, printed

    tablet.button("Radio string").click()
    tablet.button("Copy").click()
    tablet.shows("logged as sent by radio")
    look("copied")
    tablet.open("desk")
    heard = tablet.page.get_by_label("Text heard")
    heard.press("Control+v")
    [reading] = decode(heard.input_value())
    assert reading.copy.values["message"] == MESSAGE
    look("pasted")

    server.start()
    tablet.open()
    expect(tablet.lines("Breach")).to_contain_text("On the server")
    [(_, values, _)] = eventually(server.forms)
    assert json.loads(values)["message"] == MESSAGE
    look("synced")
    # Firefox counts a socket that cannot open as the page's error.
    assert [each for each in tablet.errors if "server at ws://" not in each] == []


def main():
    (pictures := Path(".cache/firefox")).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        server = Server(folder / "data").start()

        def look(step):
            tablet.look(pictures / f"{step}.png")
            print(step.capitalize())

        try:
            tablet = Firefox(playwright, folder / "profile", server.url)
            play(tablet, server, look)
            tablet.context.close()
        finally:
            server.stop()


if __name__ == "__main__":
    main()
