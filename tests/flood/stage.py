"""A new server on a field network, the devices around it, and a look at each screen."""

import os
import re
import subprocess

from playwright.sync_api import expect

from tests.browser.device import LAPTOP, PHONE, TABLET, WALL, Device, launch_options
from tests.server_process import Server
from tests.uicds.stand_in import StandIn

SIDEWAYS = {"width": TABLET["height"], "height": TABLET["width"]}
# Size, theme, and the text's size in pixels.
VIEWS = {
    "phone": (PHONE, "light", 16),
    "phone-large-text": (PHONE, "dark", 32),
    "tablet": (TABLET, "dark", 16),
    "tablet-sideways": (SIDEWAYS, "light", 32),
    "wall": (WALL, "dark", 16),
}
# The page's own width leaves an open sheet out.
IS_SHEET_TOO_WIDE = """[...document.querySelectorAll("dialog[open]")].some(
  (each) => each.offsetWidth > innerWidth || each.scrollWidth > each.clientWidth + 1)"""


class NewServer(Server):
    """With an empty data folder, and no demo."""

    def __init__(self, folder, command):
        super().__init__(folder, command, demo=True)
        self.demo = False
        self.options = ("--lan", "--listen", "127.0.0.1", "--name", "post.lan")

    def printed(self, label):
        return re.search(rf"{label}: +(\S+)", self.welcome)[1]


class Stage:
    def __init__(self, playwright, command, scratch, pictures, is_thorough):
        self.playwright, self.scratch, self.pictures = playwright, scratch, pictures
        self.is_thorough, self.faults, self.devices, self.count = is_thorough, [], [], 0
        self.server = NewServer(scratch / "data", command).start()
        self.core = StandIn("2.0").start()
        self.app = self.server.printed("App").rstrip("/")
        self.browser = self._launch()

    def _launch(self):
        home = {"HOME": str(self.scratch), "XDG_DATA_HOME": str(self.scratch / "share")}
        options = launch_options(["--host-resolver-rules=MAP * 127.0.0.1", "--no-proxy-server"])
        return self.playwright.chromium.launch(**options, env=os.environ | home)

    def trust(self, certificate):
        """Devices made from now on trust it, by Chromium's own store."""
        store = self.scratch / ".pki" / "nssdb"
        store.mkdir(parents=True)
        add = ["-A", "-n", "icsweb", "-t", "C,,", "-i", certificate]
        subprocess.run(["certutil", "-d", f"sql:{store}", *add], check=True, timeout=30)
        self.browser.close()
        self.browser = self._launch()

    def device(self, viewport=LAPTOP, **options):
        options |= {"browser": self.browser, "timezone_id": "America/Vancouver"}
        self.devices.append(Device(self.playwright, None, self.app, viewport, **options))
        return self.devices[-1]

    def _path(self, name):
        return self.pictures / f"{self.count:02}-{name}"

    def look(self, device, name):
        self.count += 1
        page, own = device.page, (device.page.viewport_size, "light", 16)
        settings = device.context.new_cdp_session(page)
        for view, (size, theme, text) in {**(VIEWS if self.is_thorough else {}), "": own}.items():
            page.set_viewport_size(size)
            page.emulate_media(color_scheme=theme, reduced_motion="reduce")
            # As the browser's own setting does, which media queries follow too.
            settings.send("Page.setFontSizes", {"fontSizes": {"standard": text, "fixed": text}})
            page.screenshot(path=self._path(f"{name} {view}".strip() + ".png"), caret="initial")
            self.faults += [(name, view, fault) for fault in device.faults()]
            self.faults += [(name, view, "a wide sheet")] * page.evaluate(IS_SHEET_TOO_WIDE)

    def save_pdf(self, device, name):
        """From the open print sheet. Gives its text."""
        expect(device.button("Save PDF")).to_be_focused()
        with device.page.expect_download() as saving:
            device.page.keyboard.press("Enter")
        saving.value.save_as(path := self._path(f"{name}.pdf"))
        device.page.keyboard.press("Escape")
        return " ".join(
            subprocess.check_output(["pdftotext", "-raw", path, "-"], text=True).split()
        )

    def close(self):
        self.browser.close()
        self.server.stop()
        self.core.stop()
