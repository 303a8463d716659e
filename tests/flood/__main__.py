"""Plays a flood over two operational periods, through the screens alone, and keeps their pictures.

It takes minutes, so it is not in CI. All traffic stays on loopback.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.flood.keyboard import Keyboard
from tests.flood.stage import Stage
from tests.flood.steps import STEPS, Cast
from tests.server_process import ICSWEB


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--icsweb", help="an installed command, in place of this checkout's")
    parser.add_argument("--every-view", action="store_true", help="five sizes, night, 200%% text")
    parser.add_argument("--keyboard", action="store_true", help="with no pointer")
    options, pictures = parser.parse_args(), Path(".cache/flood").resolve()
    shutil.rmtree(pictures, ignore_errors=True)
    pictures.mkdir(parents=True)
    command = [options.icsweb] if options.icsweb else ICSWEB
    keyboard = Keyboard() if options.keyboard else None
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        stage, cast = (
            Stage(playwright, command, Path(scratch), pictures, options.every_view),
            Cast(),
        )
        try:
            for step in STEPS:
                print(step.__name__.replace("_", " ").capitalize(), flush=True)
                step(stage, cast)
        finally:
            stage.close()
            errors = [error for device in stage.devices for error in device.errors]
            if keyboard:
                stage.faults += sorted(keyboard.faults)
                print("The longest walks, in keys:", *sorted(keyboard.walks)[-12:], sep="\n")
            print(*stage.faults, *errors, f"{stage.count} screens are in {pictures}.", sep="\n")
        log = stage.server.errors.read_text()
    assert "Traceback" not in log, log
    return bool(stage.faults or errors)


if __name__ == "__main__":
    sys.exit(main())
