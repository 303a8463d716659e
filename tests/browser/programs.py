"""Finds Chromium. Run as a module, installs it, Poppler and certutil where they are missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")


def system_chromium():
    """None stands for Playwright's own download."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def has_chromium():
    with sync_playwright() as playwright:
        return bool(system_chromium()) or Path(playwright.chromium.executable_path).exists()


def install():
    found = {
        "chromium": has_chromium(),
        "poppler-utils": shutil.which("pdftotext"),
        "libnss3-tools": shutil.which("certutil"),
    }
    missing = [package for package, is_found in found.items() if not is_found]
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing]
        subprocess.run(command, check=True, env=environment)
        return
    if "chromium" in missing:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
    if "poppler-utils" in missing:
        print("The tests of printing need Poppler's pdftotext, and skip without it.")
    if "libnss3-tools" in missing:
        print("The tests of HTTPS need NSS's certutil, and skip without it.")


if __name__ == "__main__":
    install()
