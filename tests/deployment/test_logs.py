"""Marked text goes down the paths that fail, and none of it reaches the log."""

import asyncio
import gc
import logging
import re
from uuid import uuid4

import httpx
import pytest
from django.test import Client

from icsweb.guards.logs import Formatter, without_quotations
from tests.deployment.servers import POSTGRESQL
from tests.icsweb.field import transmission
from tests.remote import Remote
from tests.server_process import INCIDENT_ID

MARK = "zebrafinch"


def fail_to_store(server, table):
    """With an error that quotes the text, as PostgreSQL's does by itself."""
    server.query(
        f"ALTER TABLE {table} ADD CONSTRAINT nothing_new CHECK (false) NOT VALID"
        if POSTGRESQL
        else f"CREATE TRIGGER no_{table} BEFORE INSERT ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{MARK}'); END"
    )


@pytest.mark.postgresql_too
def test_the_log_says_what_happened_and_holds_no_form_text_or_secret(new_server):
    new_server.variables["ICSWEB_LOG"] = "debug"
    server = new_server.start()
    tablet = Remote(server, server.code, MARK)
    form = tablet.begin("213", {"subject": MARK})
    tablet.push(form, {"id": MARK}, transmissions=[transmission(MARK, station=MARK)])
    tablet.request("POST", "/sign-in", {"username": MARK, "password": MARK})
    tablet.request("POST", "/join", {"code": MARK, "name": MARK})
    tablet.request("GET", f"/incidents/{INCIDENT_ID}/changes?cursor={MARK}")
    with httpx.Client(base_url=server.url, timeout=60, trust_env=False) as client:
        client.get(f"/{MARK}/?{MARK}")
        client.get("/admin/", headers={"Host": MARK})
        client.post(f"/admin/{MARK}/", headers={"Origin": f"https://{MARK}.test"})
        client.post("/admin/login/", headers={"Origin": f"https://{MARK}.test"})
        client.post(f"/sms/{uuid4()}?secret={MARK}", data={"Body": MARK})
    for table in ("records_revision", "incidents_member"):
        fail_to_store(server, table)
    assert tablet.push(tablet.revise(form, {"message": MARK}))[0]["outcome"] == "set_aside"
    token, tablet.token = tablet.token, ""
    assert tablet.request("POST", "/join", {"code": server.code, "name": MARK}).status_code == 500
    server.process.terminate()
    assert server.process.wait(60) == 0

    log = server.errors.read_text()
    secrets = [MARK, token, server.code, server.code.replace("-", "")]
    secrets += [httpx.URL(POSTGRESQL).password] if POSTGRESQL else []
    assert [each for each in secrets if each in log] == []
    for line in (
        rf"INFO icsweb.serve: icsweb \S+ started at 127.0.0.1 port {server.port}",
        f"{INCIDENT_ID}: revisions=2 transmissions=1 decisions=0 set_aside=1",
        "WARNING icsweb.requests: POST /api/v1/sign-in from 127.0.0.1: 401 wrong_password",
        f"GET /api/v1/incidents/{INCIDENT_ID}/changes from 127.0.0.1: 422 bad_request",
        "django.security.DisallowedHost: A request was refused",
        "DEBUG icsweb.requests: POST /api/v1/join from 127.0.0.1: 200",
        "ERROR icsweb.requests: POST /api/v1/join from 127.0.0.1: 500",
        r'could not be filed\nTraceback .*\n  File ".*push.py"',
        "23514 records_revision nothing_new" if POSTGRESQL else "SQLITE_CONSTRAINT_TRIGGER",
        "icsweb.serve: Stopped",
    ):
        assert re.search(line, log), line


def test_a_failure_is_logged_by_its_class_wherever_it_is_caught(caplog):
    async def fail():
        try:
            int(MARK)
        except ValueError as error:
            raise ExceptionGroup(MARK, [KeyError(MARK)]) from error

    async def abandon():
        await asyncio.wait([asyncio.create_task(fail())])

    caplog.handler.setFormatter(Formatter())
    asyncio.run(abandon())
    gc.collect()
    logging.getLogger("icsweb.api").error("It failed: %s", OSError(28, MARK, MARK))
    logging.getLogger("library").warning("It got %r", {"message": MARK})
    logging.getLogger("library").warning(LookupError(MARK))
    assert MARK not in caplog.text
    for said in ("never retrieved", "ValueError", "KeyError", "No space left", "LookupError"):
        assert said in caplog.text


def test_what_a_cores_validator_quotes_is_left_out():
    reason = f"The core's answer: Value 'it's {MARK}' is not valid."
    assert without_quotations(reason) == "The core's answer: Value [hidden]"


def test_a_slow_request_is_logged_and_a_quick_one_is_not(db, settings, caplog):
    Client().get("/healthz")
    assert not caplog.messages
    settings.SLOW_SECONDS = 0
    Client().get("/healthz")
    assert re.fullmatch(r"GET /healthz from 127.0.0.1: 200 in \d+ ms, slow", *caplog.messages)
