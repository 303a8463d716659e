"""Finds Chromium. Run as a module, installs it, Poppler, certutil and flmsg where they are missing.

With `--servers`, also what tests/deployment needs. That takes only the standard library.
"""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.deployment.services import compose_client, postgresql_programs

NAMES = ("chromium", "chromium-browser", "google-chrome")
SHELL = "chromium-headless-shell"
# The packages that running flmsg takes, each with a program that it brings.
FLMSG = {"flmsg": "flmsg", "xvfb": "xvfb-run", "xauth": "xauth", "iproute2": "ip"}


def system_chromium():
    """None stands for Playwright's own download."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def light_chromium():
    """The same engine without a browser's windows around it, which takes half the work."""
    return os.environ.get("CHROMIUM") or shutil.which(SHELL) or system_chromium()


def has_playwrights_chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return Path(playwright.chromium.executable_path).exists()


@contextmanager
def no_service_starting():
    """Debian starts a server on installing it, unless this file says no."""
    policy = Path("/usr/sbin/policy-rc.d")
    if policy.exists():
        yield
        return
    policy.write_text("#!/bin/sh\nexit 101\n")
    try:
        policy.chmod(0o755)
        yield
    finally:
        policy.unlink()


def install(with_servers):
    # With the servers, pip may be half way through installing it.
    has_playwright = not with_servers
    found = {
        "chromium": system_chromium() or (has_playwright and has_playwrights_chromium()),
        "poppler-utils": shutil.which("pdftotext"),
        "libnss3-tools": shutil.which("certutil"),
        **{package: shutil.which(program) for package, program in FLMSG.items()},
    }
    servers = {
        "postgresql": postgresql_programs(),
        "redis-server": shutil.which("redis-server"),
        "caddy": shutil.which("caddy"),
        "docker-compose": with_servers and compose_client(),
    }
    found |= servers if with_servers else {}
    # Only Debian has it.
    if shutil.which("apt-get") and "ID=debian" in Path("/etc/os-release").read_text().split():
        found[SHELL] = shutil.which(SHELL)
    missing = [package for package, is_found in found.items() if not is_found]
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing]
        with no_service_starting():
            subprocess.run(command, check=True, env=environment)
        return
    if lacking := [each for each in missing if each in servers]:
        sys.exit(f"Install these first: {', '.join(lacking)}.")
    if "chromium" in missing and has_playwright:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
    if "poppler-utils" in missing:
        print("The tests of printing need Poppler's pdftotext, and skip without it.")
    if "libnss3-tools" in missing:
        print("The tests of HTTPS need NSS's certutil, and skip without it.")


if __name__ == "__main__":
    install("--servers" in sys.argv)
