"""`icsweb serve` as a real process, on loopback."""

import atexit
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from functools import cache
from pathlib import Path

import httpx

ICSWEB = [sys.executable, str(Path(__file__).parents[1] / "manage.py")]
DATABASE = "icsweb.sqlite3"
# Of tests/seed.py.
INCIDENT_ID = "5e0d3c1a-7f3b-4c58-9d1e-0a6b2f4c8e71"
SEEDED_FORMS = 4
PASSWORD = "for-tests-only"
SEED = (
    "from django.core.management import call_command; call_command('migrate', verbosity=0)\n"
    "from tests.seed import seed; seed()"
)


@cache
def seeded():
    """A data folder to copy, and its join codes by role."""
    folder = Path(tempfile.mkdtemp(prefix="icsweb-seed-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder, json.loads(Server(folder, demo=True).shell(SEED))


class Server:
    def __init__(self, folder, command=ICSWEB, demo=False):
        """With `demo`, it starts as a newcomer's does; otherwise from the tests' own incident."""
        self.folder, self.command, self.demo = folder, command, demo
        if not demo:
            template, self.codes = seeded()
            self.code, self.password = self.codes["command"], PASSWORD
            if not (folder / DATABASE).exists():
                shutil.copytree(template, folder, dirs_exist_ok=True)
        self.port, self.process = 0, None
        self.options, self.variables = (), {}
        self.errors = folder.parent / f"{folder.name}.log"

    def start(self):
        """On the same port every time: the address is the app's identity."""
        arguments = [
            "serve",
            *["--demo"] * self.demo,
            "--data",
            self.folder,
            "--port",
            str(self.port),
        ]
        with self.errors.open("a") as errors:
            self.process = subprocess.Popen(
                [*self.command, *arguments, *self.options],
                env=os.environ | self.variables,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
                cwd=self.folder.parent,
            )
        self.welcome = ""
        while "Stop with" not in self.welcome:
            line = self.process.stdout.readline()
            assert line, self.errors.read_text()
            self.welcome += line
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)", self.welcome)[1])
        self.url = f"http://127.0.0.1:{self.port}"
        if self.demo:
            self.code = re.search(r"join code ([\w-]+)", self.welcome)[1]
        if password := re.search(r"password: (\w+)", self.welcome):
            self.password = password[1]
        httpx.get(f"{self.url}/healthz", timeout=30, trust_env=False).raise_for_status()
        return self

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def start_afresh(self):
        """As if new, without the cost of a new process."""
        template = seeded()[0] / DATABASE
        with (
            closing(sqlite3.connect(template)) as seed,
            closing(sqlite3.connect(self.folder / DATABASE, timeout=30)) as database,
        ):
            seed.backup(database)
        self.errors.write_text("")
        return self if self.process else self.start()

    def run(self, *arguments):
        command = [*self.command, *arguments, "--data", self.folder]
        environment = os.environ | self.variables
        return subprocess.run(command, capture_output=True, text=True, timeout=60, env=environment)

    def shell(self, script):
        command = [*self.command, "shell", "--verbosity", "0", "--command", script]
        return subprocess.check_output(
            command,
            env={**os.environ, **self.variables, "ICSWEB_DATA": str(self.folder)},
            text=True,
        )

    def query(self, sql):
        with closing(sqlite3.connect(self.folder / DATABASE, timeout=10)) as database:
            return database.execute(sql).fetchall()

    def forms(self):
        """Those that the seed did not bring: number, values and routes, as JSON text."""
        sql = 'SELECT number, "values", routes FROM records_form WHERE merged_into_id IS NULL'
        return self.query(f"{sql} ORDER BY id")[SEEDED_FORMS:]
