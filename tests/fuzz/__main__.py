"""Fuzzes the readers with atheris and the API with schemathesis, one process at a time."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx

from forms.exchange.formats import FORMATS
from tests.fuzz.readers import READERS
from tests.remote import Remote
from tests.server_process import INCIDENT_ID, Server

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / ".cache" / "fuzz"
ROLES = ("stranger", "responder", "radio", "command", "admin")


def fuzz_reader(name, seconds):
    command = [sys.executable, "-m", "tests.fuzz.one_reader", name, FOLDER, str(seconds)]
    return subprocess.run(command, cwd=ROOT, timeout=seconds + 300).returncode == 0


def try_every_value():
    command = [sys.executable, "-m", "pytest", "-q", "tests/fuzz/every_value.py"]
    return subprocess.run(command, cwd=ROOT).returncode == 0


def fuzz_api(role, seconds):
    """Only /api/v1/ of a new server. Tile and core addresses are set in the admin, out of reach."""
    with tempfile.TemporaryDirectory() as scratch:
        server = Server(Path(scratch, "data")).start()
        try:
            is_sound = _run_schemathesis(server, role, seconds, scratch)
        finally:
            server.stop()
        # A push answers 200 even if an entry made the server fail, and only the log tells.
        log = server.errors.read_text()
    (FOLDER / f"{role}.log").write_text(log)
    if "Traceback" in log:
        print(f"The server logged a failure: see {FOLDER / role}.log")
    return is_sound and "Traceback" not in log


def _run_schemathesis(server, role, seconds, scratch):
    known = {
        "incident_id": [INCIDENT_ID],
        "form_id": [form["id"] for form in Remote(server, server.code).forms()],
        "name": list(FORMATS),
    }
    options = {
        "--header": f"Authorization: Bearer {_token(server, role)}",
        "--checks": "not_a_server_error,response_schema_conformance",
        "--phases": "fuzzing",
        "--max-examples": 20,
        "--max-time": seconds,
        "--request-timeout": 30,
        "--max-redirects": 0,
        "--suppress-health-check": "all",
        "--warnings": "off",
        # It takes no input, and would end the admin's turn.
        "--exclude-path": "/api/v1/sign-out",
    }
    command = [
        Path(sys.executable).with_name("schemathesis"),
        "run",
        f"{server.url}/api/v1/openapi.json",
        "--no-shrink",
        *(f"{option}={value}" for option, value in options.items()),
    ]
    environment = os.environ | {
        "SCHEMATHESIS_HOOKS": "tests.fuzz.hooks",
        "ICSWEB_FUZZ": json.dumps(known),
        "PYTHONPATH": str(ROOT),
        "no_proxy": "*",
    }
    ran = subprocess.run(command, cwd=scratch, env=environment, timeout=seconds + 300)
    return ran.returncode == 0


def _token(server, role):
    if role == "admin":
        account = {"username": "admin", "password": server.password}
        answer = httpx.post(f"{server.url}/api/v1/sign-in", json=account, trust_env=False)
        return answer.json()["token"]
    return "unknown" if role == "stranger" else Remote(server, server.codes[role]).token


def main():
    targets = dict.fromkeys(READERS, fuzz_reader) | dict.fromkeys(ROLES, fuzz_api)
    targets["values"] = lambda *_: try_every_value()
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"default: {' '.join(targets)}")
    parser.add_argument("--seconds", type=int, default=60, help="for each target; default: 60")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(targets):
        parser.error(f"there is no target {min(unknown)}")
    FOLDER.mkdir(parents=True, exist_ok=True)
    failed = []
    for name in arguments.targets or targets:
        print(f"== {name}", flush=True)
        if not targets[name](name, arguments.seconds):
            failed.append(name)
    sys.exit(f"Something was found in: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
