"""Debian's flmsg as an outside reader. It calls fldigi's port and opens a web server on every
address, so it runs in a network namespace that holds nothing else."""

import os
import shutil
import subprocess
from typing import NamedTuple

import pytest

from tests.browser.programs import FLMSG

# Without these it stops to ask who is using it. FLTK skips the first three lines.
PREFERENCES = "; FLTK preferences file format 1.0\n; vendor: w1hkj.com\n; application: flmsg\n"
PREFERENCES += "[.]\nversion:4.0.20\nUI_default:1\nUI_expert:1\nmycall:N0CALL\n"
# With processes of its own too, so that none outlives the run.
ISOLATED = ["unshare", "--map-root-user", "--net", "--pid", "--fork", "--kill-child"]
# flmsg hangs while loopback is down, and xvfb-run if it is the first process. flmsg's status says
# nothing: it is 0 for a file that it refuses, and its web server may abort on the way out.
SCRIPT = """ip link set lo up && xvfb-run -a -s -noreset sh -c '
for file in given/*; do
  timeout 60 flmsg --flmsg-dir "$PWD" --p "$PWD/$file"
  [ $? != 124 ] || exit
done' && true"""


class Opened(NamedTuple):
    # As flmsg saved it again, from its own boxes.
    saved: bytes
    # The page that it prints. Empty if it did not take the file.
    page: str


def obstacle():
    if missing := [package for package, program in FLMSG.items() if not shutil.which(program)]:
        return f"These packages are not installed: {', '.join(missing)}."
    tried = subprocess.run([*ISOLATED, "true"], capture_output=True, text=True, check=False)
    return f"No network namespace can be made: {tried.stderr}" if tried.returncode else ""


def open_in_flmsg(files, folder):
    """Takes contents by file name, and gives what came of each."""
    if cause := obstacle():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(cause)
    (folder / "given").mkdir()
    for name in ("FLMSG.prefs", "flmsg.prefs"):
        (folder / name).write_text(PREFERENCES)
    for name, content in files.items():
        (folder / "given" / name).write_bytes(content)
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "FLMSG_BROWSER": "/bin/true"}
    command = [*ISOLATED, "sh", "-c", SCRIPT]
    subprocess.run(command, cwd=folder, env=environment, check=True, timeout=300)
    return {name: _outcome(name, folder) for name in files}


def _outcome(name, folder):
    """A wrap must be named after the file in it."""
    inner = name.removesuffix(".wrap")
    saved = folder / ("given" if inner == name else "ICS/messages") / inner
    page = (folder / "ICS" / inner).with_suffix(".html")
    return Opened(saved.read_bytes() if saved.exists() else b"", _text(page))


def _text(path):
    return path.read_bytes().decode(errors="replace") if path.exists() else ""
