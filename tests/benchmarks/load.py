"""The server under load, beside a bare baseline. docs/performance.md gives the method.

Name parts to run only those: screens, batches, growth, idle.
"""

import asyncio
import gc
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

import httpx
import uvloop
from websockets.asyncio.client import ClientConnection, connect
from websockets.frames import Opcode

from tests.benchmarks import traffic
from tests.benchmarks.idle import idle_bytes_a_minute
from tests.remote import Remote
from tests.server_process import Server

PUSHES, POLL, PATIENCE = 60, 30, 120
misses = []


def report(what, figure, most, unit="×", detail=""):
    verdict = "" if figure <= most else "  MISSED"
    print(f"{what}: {figure:.2f}{unit} (at most {most:.2f}) {detail}{verdict}", flush=True)
    misses.extend([what] * (figure > most))


def timed(action):
    start = time.perf_counter()
    action().raise_for_status()
    return time.perf_counter() - start


@contextmanager
def baseline(folder):
    command = [sys.executable, "-m", "tests.benchmarks.baseline", folder / f"{time.time()}.sqlite3"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    try:
        url = f"http://127.0.0.1:{int(process.stdout.readline())}"
        with httpx.Client(base_url=url, timeout=PATIENCE, trust_env=False) as client:
            client.post("/rows", json={}).raise_for_status()
            yield client
    finally:
        process.kill()
        process.wait()


def new_incident(server, forms=0):
    return server.shell(f"from tests.benchmarks.traffic import fill; fill({forms})").strip()


def pushing(member, revisions):
    path, body = f"/incidents/{member.incident_id}/push", traffic.outbox(revisions)
    return lambda: member.request("POST", path, body)


def pulling(member, cursor):
    return lambda: member.request("GET", f"/incidents/{member.incident_id}/changes?cursor={cursor}")


def joined(server, code, count):
    first = Remote(server, code, "Device 0")
    return [first, *(Remote(server, code, f"Device {n}", first.client) for n in range(1, count))]


class Screens:
    """Open sockets. Each notes when an event came, and reads it only at the end."""

    def __init__(self):
        self.logs, self.sockets, self.marker = [], [], None

    async def open(self, address, protocols=None):
        log, note = [], self._note

        # With no task or queue: one process stands for a thousand, and its work is in the figure.
        class Screen(ClientConnection):
            def process_event(self, event):
                if getattr(event, "opcode", None) == Opcode.TEXT:
                    note(log, bytes(event.data))
                else:
                    super().process_event(event)

        self.logs.append(log)
        self.sockets.append(
            await connect(
                address,
                subprotocols=protocols,
                proxy=None,
                max_size=None,
                ping_interval=None,
                open_timeout=PATIENCE,
                create_connection=Screen,
            )
        )

    def _note(self, log, event):
        log.append(event)
        if self.marker and self.marker in event and id(log) not in self.delays:
            self.delays[id(log)] = time.perf_counter() - self.start
            if len(self.delays) == len(self.logs):
                self.done.set()

    async def measure(self, marker, send):
        # Here, so that this process's own pause counts against neither server.
        gc.collect(1)
        gc.disable()
        self.marker, self.delays, self.done = marker.encode(), {}, asyncio.Event()
        self.start = time.perf_counter()
        (await asyncio.to_thread(send)).raise_for_status()
        await asyncio.wait_for(self.done.wait(), PATIENCE)
        await asyncio.sleep(0.1)
        gc.enable()
        return list(self.delays.values())

    async def close(self):
        await asyncio.gather(*(each.close() for each in self.sockets))


def picture_from(events):
    for event in map(json.loads, events):
        if "picture" in event:
            picture = event["picture"]
        for section, changed in event.get("changes", {}).items():
            shown = picture[section] | changed
            picture[section] = {key: each for key, each in shown.items() if each is not None}
    return picture


async def watch(server, bare, count):
    members = joined(server, new_incident(server, 500), count)
    first, ours, theirs = members[0], Screens(), Screens()
    address = f"ws://127.0.0.1:{server.port}/api/v1/incidents/{first.incident_id}/board/socket"
    for member in members:
        await ours.open(address, ["icsweb", f"token.{member.token}"])
        await theirs.open(f"ws://127.0.0.1:{bare.base_url.port}/")
    await asyncio.sleep(1)
    cursor = first.board()["cursor"]

    async def poll():
        # Each dashboard's device also syncs every 30 seconds.
        for member in members * 20:
            await asyncio.gather(
                asyncio.to_thread(pulling(member, cursor)), asyncio.sleep(POLL / count)
            )

    delays = {ours: [], theirs: []}
    for turn in range(PUSHES):
        marker = f"Marker {turn}."
        polling = asyncio.create_task(poll())
        await asyncio.sleep(POLL / count * (turn % 10) / 10)
        delays[ours] += await ours.measure(marker, pushing(first, [traffic.revision(marker)]))
        polling.cancel()
        body, cursor = traffic.revision(marker), cursor + 1
        delays[theirs] += await theirs.measure(
            marker, lambda body=body: bare.post("/rows", json=body)
        )
    # A last change, once the polls have stopped, so that all have the devices' times.
    await ours.measure("Last.", pushing(first, [traffic.revision("Last.")]))
    fresh = first.board()["picture"]
    assert all(picture_from(log) == fresh for log in ours.logs), "A screen is wrong."
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    await asyncio.gather(ours.close(), theirs.close())
    return [quantiles(delays[each], n=20)[-1] for each in (ours, theirs)], status


def screens(server, folder):
    for count, most in ((200, 2), (1000, 0.5)):
        with baseline(folder) as bare:
            (ours, theirs), status = uvloop.run(watch(server, bare, count))
        detail = f"{ours * 1000:.0f} ms against {theirs * 1000:.0f} ms"
        report(f"Push to screen, p95, {count} dashboards", ours / theirs, most, detail=detail)
        if count == 200:
            peak = int(status.partition("VmHWM:")[2].split()[0]) / 1024
            report("The server's peak memory with 200 sockets", peak, 300, " MB")


def batches(server, folder):
    members = joined(server, new_incident(server), 200)
    ours, theirs = [], []
    with baseline(folder) as bare:
        for _ in range(9):
            revisions = [traffic.revision() for _ in range(100)]
            ours.append(timed(pushing(members[0], revisions)))
            theirs.append(
                sum(timed(lambda each=each: bare.post("/rows", json=each)) for each in revisions)
            )
    detail = f"{median(ours) * 1000:.0f} ms against {median(theirs) * 1000:.0f} ms"
    report("100 revisions in one request", median(ours) / median(theirs), 1 / 3, detail=detail)

    def reconnect(member):
        body = traffic.outbox([traffic.revision() for _ in range(50)])
        path, headers = (
            f"/api/v1/incidents/{member.incident_id}/push",
            {"Authorization": f"Bearer {member.token}"},
        )
        # The app gives up on a request after 30 seconds.
        answer = client.post(path, json=body, headers=headers, timeout=30)
        return (
            answer.is_success
            and [each["outcome"] for each in answer.json()["receipts"]] == ["stored"] * 50
        )

    start, limits = time.perf_counter(), httpx.Limits(max_connections=200)
    with (
        httpx.Client(base_url=server.url, limits=limits, trust_env=False) as client,
        ThreadPoolExecutor(200) as pool,
    ):
        tried = [pool.submit(reconnect, member) for member in members]
    failed = sum(bool(each.exception()) or not each.result() for each in tried)
    report(
        "200 tablets with 50 forms each, at once",
        failed,
        0,
        " failed",
        f"in {time.perf_counter() - start:.1f} s",
    )
    assert failed or members[0].board()["picture"]["counts"]["forms"] == 900 + 200 * 50


def growth(server, folder):
    members = [Remote(server, new_incident(server, forms)) for forms in (5_000, 50_000)]
    times = {
        what: ([], [])
        for what in ("Pushing a form", "Pulling what is new", "Opening the dashboard")
    }
    for _ in range(40):
        for size, member in enumerate(members):
            cursor = member.board()["cursor"]
            actions = (
                pushing(member, [traffic.revision("Growth")]),
                pulling(member, cursor),
                lambda member=member: member.request(
                    "GET", f"/incidents/{member.incident_id}/board"
                ),
            )
            for taken, action in zip(times.values(), actions, strict=True):
                taken[size].append(timed(action))
    for what, (small, large) in times.items():
        detail = f"{median(large) * 1000:.1f} ms against {median(small) * 1000:.1f} ms"
        report(
            f"{what}, 50,000 forms against 5,000", median(large) / median(small), 1.5, detail=detail
        )


def idle(server, folder):
    report("An idle tablet, each minute", idle_bytes_a_minute(server, folder) / 1000, 10, " kB")


def main():
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    parts = {part.__name__: part for part in (screens, batches, growth, idle)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            server = Server(Path(scratch) / "data").start()
            try:
                parts[name](server, Path(scratch))
            finally:
                server.stop()
            assert "Traceback" not in server.errors.read_text(), server.errors.read_text()[-3000:]
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
