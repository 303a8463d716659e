"""`icsweb serve` as a real process, on loopback."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import httpx

ICSWEB = [sys.executable, str(Path(__file__).parents[1] / "manage.py")]
DEMO_FORMS = 4


class Server:
    def __init__(self, folder, command=ICSWEB):
        self.folder, self.command = folder, command
        self.port, self.process = 0, None
        self.errors = folder.parent / f"{folder.name}.log"

    def start(self):
        """On the same port every time: the address is the app's identity."""
        arguments = ["serve", "--demo", "--data", self.folder, "--port", str(self.port)]
        with self.errors.open("a") as errors:
            self.process = subprocess.Popen(
                [*self.command, *arguments],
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

    def run(self, *arguments):
        command = [*self.command, *arguments, "--data", self.folder]
        return subprocess.run(command, capture_output=True, text=True, timeout=60)

    def shell(self, script):
        command = [*self.command, "shell", "--verbosity", "0", "--command", script]
        return subprocess.check_output(
            command, env={**os.environ, "ICSWEB_DATA": str(self.folder)}, text=True
        )

    def query(self, sql):
        with closing(sqlite3.connect(self.folder / "icsweb.sqlite3", timeout=10)) as database:
            return database.execute(sql).fetchall()

    def forms(self):
        """Those that the demo did not bring: number, values and routes, as JSON text."""
        sql = 'SELECT number, "values", routes FROM records_form WHERE merged_into_id IS NULL'
        return self.query(f"{sql} ORDER BY id")[DEMO_FORMS:]
