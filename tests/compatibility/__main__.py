"""Adds a set of today's fixtures and promises, in a folder named by the date."""

import argparse
import json
import os
import shutil
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import django

from tests.compatibility.observing import SETS, client_of, on_server, on_tablet, tablet
from tests.compatibility.promises import PROMISES
from tests.compatibility.strings import on_the_air
from tests.server_process import Server


def write_json(path, content):
    path.write_text(_lines(content, 3) + "\n", encoding="utf-8")


def _lines(content, depth):
    """Long lines are broken up, down to a depth: short enough to keep, and plain enough to read."""
    whole = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    if not depth or len(whole) < 400 or not isinstance(content, dict | list):
        return whole
    if isinstance(content, list):
        return "[\n" + ",\n".join(_lines(each, depth - 1) for each in content) + "\n]"
    members = (f"{json.dumps(key)}:{_lines(each, depth - 1)}" for key, each in content.items())
    return "{\n" + ",\n".join(members) + "\n}"


def record(server, folder):
    with tablet() as call:
        taken = call("work", server.url, server.code)
        store = call("dump")
        (folder / "unsent.txt").write_text(call("saveUnsent"), encoding="utf-8")
        expected = {"tablet": on_tablet(call)}
        server.run("backup", folder / "backup.zip").check_returncode()
        with client_of(server, store) as client:
            expected["server"] = on_server(client)
            waiting = call("sync", server.url)
            expected["synced"] = on_server(client)
    with tablet() as call:
        call("openUnsent", (folder / "unsent.txt").read_text(encoding="utf-8"))
        expected["unsent"] = on_tablet(call)
    write_json(folder / "store.json", store)
    write_json(folder / "requests.json", {"taken": taken, "waiting": waiting})
    write_json(folder / "expected.json", expected)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.compatibility", description=__doc__)
    parser.add_argument("name", nargs="?", default=f"{datetime.now(UTC):%Y-%m-%d}")
    target = SETS / parser.parse_args().name
    if target.exists():
        sys.exit(f"There is already a set {target.name}. Give the new one another name.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    del os.environ["DJANGO_SETTINGS_MODULE"]
    # The backup holds the key, so it must never be a deployment's.
    os.environ.pop("ICSWEB_SECRET_KEY", None)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "set")
        folder.mkdir()
        for name, promised in PROMISES.items():
            write_json(folder / f"{name}.json", promised())
        write_json(folder / "air.json", on_the_air())
        server = Server(Path(scratch, "data"))
        try:
            record(server.start(), folder)
        finally:
            server.stop()
        shutil.copytree(folder, target, copy_function=shutil.copyfile)
    print(f"Added the set {target.name}.")


if __name__ == "__main__":
    main()
