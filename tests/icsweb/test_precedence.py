import asyncio
import threading
from uuid import uuid4

import pytest
from asgiref.sync import async_to_sync

from icsweb.board import rooms
from icsweb.board.looking import Look, Lookout, Seat
from icsweb.board.precedence import after_screens


@pytest.mark.parametrize(
    ("patience", "expected"),
    [(60, ["screen", "pull"]), (0.01, ["pull", "screen"])],
)
def test_a_pull_waits_for_its_incidents_screens_but_not_for_ever(
    monkeypatch, db, patience, expected
):
    incident_id, seat, order, made = uuid4(), Seat(1, False), [], threading.Event()
    monkeypatch.setattr(rooms, "_PRECEDENCE", patience)
    monkeypatch.setattr(
        Lookout, "look", lambda *_, **__: made.wait(60) and Look(1, {seat: False}, {})
    )

    async def view(scope, *_):
        order.append(scope["name"])

    async def screen():
        await listener.events.get()
        order.append("screen")

    def request(name, path):
        scope = {"name": name, "path": f"/api/v1/incidents/{path}"}
        return asyncio.create_task(after_screens(view)(scope, None, None))

    async def play():
        room = rooms.enter(incident_id, listener)
        pull, watching = request("pull", f"{incident_id}/changes"), asyncio.create_task(screen())
        await request("push", f"{incident_id}/push")
        await request("other", f"{uuid4()}/changes")
        await asyncio.wait([pull], timeout=0.2)
        made.set()
        await asyncio.gather(pull, watching)
        room.leave(listener)

    listener = rooms.Listener(seat)
    async_to_sync(play)()
    assert [each for each in order if each in expected] == expected
    assert {"push", "other"} <= set(order[: order.index("screen")])
