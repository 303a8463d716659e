"""`icsweb serve` as a real process, on the tests' PostgreSQL and Redis."""

import json
import os
import secrets
import tempfile
from functools import cache
from pathlib import Path

import psycopg
from psycopg.types.string import TextLoader

from tests.server_process import PASSWORD, SEED, Server

POSTGRESQL, REDIS = os.environ.get("TEST_DATABASE_URL"), os.environ.get("TEST_REDIS_URL")
SECRET_KEY = "for-tests-only-" * 4


def query(url, sql):
    with psycopg.connect(url, autocommit=True) as database:
        database.adapters.register_loader("json", TextLoader)
        cursor = database.execute(sql)
        return cursor.fetchall() if cursor.description else None


def new_database(like="template1"):
    name = f"icsweb_{secrets.token_hex(6)}"
    query(POSTGRESQL, f"CREATE DATABASE {name} TEMPLATE {like.rpartition('/')[2]}")
    return f"{POSTGRESQL.rpartition('/')[0]}/{name}"


@cache
def _seeded():
    with tempfile.TemporaryDirectory() as folder:
        server = SharingServer(Path(folder), new_database())
        return server.database, json.loads(server.shell(SEED))


class SharingServer(Server):
    def __init__(self, folder, database=None, *, redis=REDIS, options=(), **variables):
        """Without a database, it gets a new one that holds the tests' own incident."""
        # No SQLite seed is wanted, and no demo either.
        super().__init__(folder, demo=True)
        self.demo, self.options = False, options
        if database is None:
            seed, self.codes = _seeded()
            self.code, self.password = self.codes["command"], PASSWORD
            database = new_database(like=seed)
        self.database = database
        shared = {"DATABASE_URL": database, "REDIS_URL": redis, "ICSWEB_SECRET_KEY": SECRET_KEY}
        self.variables = shared | variables

    def start_afresh(self):
        self.stop()
        self.database = self.variables["DATABASE_URL"] = new_database(like=_seeded()[0])
        self.errors.write_text("")
        return self.start()

    def query(self, sql):
        return query(self.database, sql)
