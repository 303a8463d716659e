import json
import os
import random
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event
from uuid import uuid4
from zlib import crc32

import httpx

from tests.remote import Remote
from tests.server_process import Server

KILLS = 50
SLICE = 2_000
PHOTO = b"\xff\xd8\xff" + random.Random(1).randbytes(10 * SLICE)


@contextmanager
def killed_afterwards(parent, server):
    parent.stdin.write("\n")
    child, welcome = int(parent.stdout.readline()), ""
    try:
        while "Stop with" not in welcome:
            welcome += (line := parent.stdout.readline())
            assert "Ended" not in (line or "Ended"), server.errors.read_text()
        server.url = re.search(r"http://127\.0\.0\.1:\d+", welcome)[0]
        yield
    finally:
        os.kill(child, signal.SIGKILL)
    assert parent.stdout.readline() == "Ended by -9\n"


class Sender:
    """Sends a batch until it has its receipts, and then never again."""

    def __init__(self, server):
        self.tablet, self.receipted, self.batch = Remote(server, server.code), [], []
        self.photo_id, self.held = uuid4(), 0

    def send(self):
        if not self.batch:
            first = self.tablet.begin("213", {"message": "x" * 3000})
            self.batch = [first, self.tablet.revise(first, {"subject": first["id"]})]
        receipts = self.tablet.push(*self.batch)
        assert [(each["id"], each["outcome"]) for each in receipts] == [
            (each["id"], "stored") for each in self.batch
        ]
        self.receipted, self.batch = self.receipted + self.batch, []

    def send_a_slice(self):
        """Of its first form's photo, so each goes to another process than the one before."""
        if self.held is not None:
            path = f"/incidents/{self.tablet.incident_id}/forms/{self.receipted[0]['form_id']}"
            self.held = self.tablet.client.put(
                f"{path}/photos/{self.photo_id}/slices",
                params={"check": crc32(PHOTO), "length": len(PHOTO), "start": self.held},
                content=PHOTO[self.held : self.held + SLICE],
                headers={"Authorization": f"Bearer {self.tablet.token}"},
            ).json()["held"]

    def send_until_cut_off(self, answered):
        try:
            while True:
                self.send()
                answered.set()
        except httpx.TransportError as error:
            return not isinstance(error, httpx.ConnectError)
        finally:
            answered.set()


def test_killed_50_times_during_pushes_it_loses_no_receipted_revision_and_doubles_none(tmp_path):
    server, chance, cut_off = Server(tmp_path / "data"), random.Random(1), 0
    with (
        server.errors.open("w") as errors,
        ThreadPoolExecutor(2) as pool,
        subprocess.Popen(
            [sys.executable, "-m", "tests.faults.forking", "serve", "--port", "0"],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "ICSWEB_DATA": str(server.folder)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
            bufsize=1,
        ) as parent,
    ):
        with killed_afterwards(parent, server):
            senders = [Sender(server), Sender(server)]
            senders[0].send()
        while cut_off < KILLS:
            answered = Event()
            with killed_afterwards(parent, server):
                for sender in senders:
                    sender.tablet.client.base_url = f"{server.url}/api/v1"
                senders[0].send_a_slice()
                pushes = [pool.submit(each.send_until_cut_off, answered) for each in senders]
                answered.wait(60)
                time.sleep(chance.uniform(0, 0.04))
            # A kill counts only if it came in the middle of a request.
            cut_off += sum(each.result() for each in pushes) > 0
        with killed_afterwards(parent, server):
            for sender in senders:
                sender.tablet.client.base_url = f"{server.url}/api/v1"
                sender.send()

    receipted = [revision for sender in senders for revision in sender.receipted]
    stored = Counter(uuid for [uuid] in server.query("SELECT uuid FROM records_revision"))
    assert len(receipted) > 2 * KILLS
    assert {stored[each["id"].replace("-", "")] for each in receipted} == {1}
    subjects = [json.loads(values).get("subject") for _, values, _ in server.forms()]
    assert sorted(subjects) == sorted(each["id"] for each in receipted if each["number"] == 1)
    assert server.query("SELECT content FROM records_photo") == [(PHOTO,)]
    assert server.query("PRAGMA integrity_check") == [("ok",)]
    assert "Traceback" not in server.errors.read_text()
