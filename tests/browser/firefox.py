"""The offline main path in the system's Firefox, by WebDriver BiDi. It is not part of CI.

`python -m tests.browser.firefox [FOLDER]` leaves a screenshot of each step in FOLDER, if given.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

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
        self.url, self.errors = url, []
        self._launch = lambda: playwright.firefox.launch_persistent_context(
            profile, channel="moz-firefox", executable_path=program, viewport=TABLET
        )
        self.start()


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
    assert tablet.errors == []


def main(pictures=None):
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        server = Server(folder / "data").start()

        def look(step):
            tablet.page.screenshot(path=Path(pictures or folder) / f"firefox-{step}.png")
            print(step.capitalize())

        try:
            tablet = Firefox(playwright, folder / "profile", server.url)
            play(tablet, server, look)
            tablet.context.close()
        finally:
            server.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
