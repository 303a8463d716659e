"""Each limit is refused by name, in a process that has no room to take the input whole."""

import json
import select
import socket
import subprocess
import sys
from http.client import HTTPResponse
from itertools import repeat
from pathlib import Path
from uuid import uuid4

import httpx
import pytest

from forms.limits import MEGABYTE
from forms.relay import Part, channel_named
from forms.relay.parts import write_packed
from tests.icsweb.field import transmission
from tests.remote import Remote
from tests.server_process import ICSWEB, INCIDENT_ID, PASSWORD, Server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces RLIMIT_AS.")

INCIDENT = f"/api/v1/incidents/{INCIDENT_ID}"
PHOTO = f"{INCIDENT}/forms/{uuid4()}/photos/{uuid4()}"
MAP = "/admin/maps/background/add/"
PAST_999 = write_packed(Part(1, 0, 1000, b"a"), 2, channel_named("sms"))


def capped(megabytes):
    """RLIMIT_AS; a file size of 20 MB, in blocks of 512 bytes; and an end to any hang."""
    caps = f"ulimit -v {megabytes * 1024}; ulimit -f 40960; ulimit -t 60"
    # glibc would reserve 64 MB of addresses for each thread.
    return ["sh", "-c", f'{caps}; MALLOC_ARENA_MAX=1 exec "$@"', "sh", *ICSWEB]


def refusal_of(arguments, **given):
    ran = subprocess.run([*capped(300), *arguments.split()], capture_output=True, **given)
    assert (ran.returncode, ran.stdout, b"Traceback" in ran.stderr) == (1, b"", False), ran.stderr
    return ran.stderr.decode()


def form(values):
    return json.dumps({"form": "214", "values": values}, separators=(",", ":"))


@pytest.mark.parametrize(
    ("arguments", "text", "limit"),
    [
        ("decode", lambda: "213{" + f"26~{'a' * 100}|" * 90_000 + "}", "1 MB"),
        ("decode", lambda: "210{22~[" + "[9~E]|" * 300_000 + "]}", "5,000 rows"),
        ("decode", lambda: "213{" + "22~[[" * 300_000, "4 deep"),
        ("encode", lambda: form({"name": "a" * 9_000_000}), "1 MB of text"),
        ("encode", lambda: form({"activities": [{}] * 500_000}), "5,000 rows"),
        ("split --channel sms --readable", lambda: f"213{{26~{'a' * 900_000}}}", "999 parts"),
        ("split --channel 30 --spare 990", lambda: f"213{{26~{'qz7 xj' * 30_000}}}", "999 parts"),
        ("join", lambda: PAST_999, "999 parts"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_command_names_the_limit(arguments, text, limit):
    assert f"limit of {limit}" in refusal_of(arguments, input=text().encode())


@pytest.mark.parametrize("arguments", ["decode", "convert --to json"])
def test_a_command_stops_reading_an_endless_file(arguments):
    with Path("/dev/zero").open("rb") as endless:
        assert "limit of 10 MB" in refusal_of(arguments, stdin=endless)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("limits") / "data")
    running.command = capped(600)
    try:
        yield running.start()
    finally:
        running.stop()
    assert "Traceback" not in running.errors.read_text()


@pytest.fixture(scope="module")
def tablet(server):
    return Remote(server, server.code)


def answer_to(server, method, path, framing, chunks):
    """Sends until the server answers. Gives the answer, and the megabytes that had gone by then."""
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as link:
        link.sendall(f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{framing}\r\n\r\n".encode())
        sent = 0
        for chunk in chunks:
            if select.select([link], [], [], 0)[0]:
                break
            link.sendall(chunk)
            sent += len(chunk)
        answer = HTTPResponse(link)
        answer.begin()
        return answer.status, answer.read().decode(), sent / MEGABYTE


ROUTES = [
    ("POST", f"{INCIDENT}/push", 413, "limited to 16 MB"),
    ("PUT", PHOTO, 413, "limited to 10 MB"),
    ("POST", f"{INCIDENT}/imports", 422, "limit of 10 MB"),
    ("POST", MAP, 413, "limited to 16 MB"),
    ("GET", "/healthz", 413, "limited to 16 MB"),
]


@pytest.mark.parametrize(("method", "path", "status", "words"), ROUTES, ids=range(len(ROUTES)))
def test_a_huge_body_is_refused_before_it_is_all_sent(server, method, path, status, words):
    declared = answer_to(server, method, path, f"Content-Length: {10**12}", [])
    assert (declared[0], words in declared[1]) == (status, True)
    chunks = repeat(b"100000\r\n" + bytes(MEGABYTE) + b"\r\n", 1000)
    *answer, megabytes = answer_to(server, method, path, "Transfer-Encoding: chunked", chunks)
    assert (answer, megabytes < 1000) == (list(declared[:2]), True)


def test_an_admin_may_upload_a_map_larger_than_any_other_request(server):
    with httpx.Client(base_url=server.url, timeout=60, trust_env=False) as browser:

        def post(path, files=None, **fields):
            token = {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}
            return browser.post(path, data=fields | token, files=files)

        browser.get("/admin/login/")
        post("/admin/login/", username="admin", password=PASSWORD)
        page = post(MAP, {"upload": ("blank.mbtiles", bytes(17 * MEGABYTE))})
        assert (page.status_code, "blank.mbtiles" in page.text) == (200, True)
        framing = f"Cookie: sessionid={browser.cookies['sessionid']}\r\nContent-Length: {10**16}"
    assert "Copy it to maps/" in answer_to(server, "POST", MAP, framing, [])[1]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        (lambda: "{}," * 500 + "{}", "limited to 500 revisions"),
        (lambda: "{}," * 5_000_000 + "{}", "limit of 1,000,000 values"),
        (lambda: "[" * 800 + "]" * 800, "limit of 100 deep"),
        (lambda: "[" * 500_000, "limit of 100 deep"),
        (lambda: '"' + '\\",' * 2_000_000, "not JSON at line 1"),
    ],
    ids=range(5),
)
def test_a_push_past_a_limit_is_refused_by_name(tablet, entries, words):
    body = f'{{"device_time":"2026-01-01T00:00Z","revisions":[{entries()}]}}'
    headers = {"Authorization": f"Bearer {tablet.token}"}
    answer = tablet.client.post(f"/incidents/{INCIDENT_ID}/push", content=body, headers=headers)
    assert (answer.is_client_error, words in answer.json()["message"]) == (True, True)


def test_what_is_past_a_limit_within_a_push_is_kept_and_says_which(tablet):
    texts = {
        "1 MB": "213{26~" + "," * 1_100_000 + "}",
        "5,000 rows": "210{22~[" + "[9~E]|" * 5001 + "]}",
        "4 deep": "213{" + "22~[[" * 1000,
        "999 parts": PAST_999,
        "999 strings or parts": "QXR 7K3MQ 1 TO 999 " * 20_000,
    }
    heard = {limit: transmission(text) for limit, text in texts.items()}
    forms = {
        "1 MB of text": tablet.begin("213", {"message": "a" * 1_100_000}),
        "5,000 rows": tablet.begin("214", {f"activities/{n}/order": n for n in range(5001)}),
    }
    receipts = tablet.push(*forms.values(), transmissions=list(heard.values()))
    for limit, receipt in zip(forms, receipts, strict=False):
        assert f"limit of {limit}" in receipt["flags"][0]
    logged = {each["id"]: each for each in tablet.pull()["transmissions"]}
    for limit, each in heard.items():
        assert f"limit of {limit}" in logged[each["id"]]["cause"]
        assert logged[each["id"]]["text"] == each["text"]
