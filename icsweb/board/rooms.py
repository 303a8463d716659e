"""The sockets of one incident in one process, which share one subscription and one picture.

A message on the channel layer only says that the cursor moved. If one is lost, the next tick
finds the change anyway.
"""

import asyncio
import json
import logging
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from asgiref.sync import async_to_sync
from channels.db import database_sync_to_async
from channels.layers import get_channel_layer
from django.utils import timezone

from icsweb.board.looking import Look, Lookout, Seat
from icsweb.board.picture import Sections, changes_between
from icsweb.incidents.models import Incident

logger = logging.getLogger(__name__)

TICK = 15
# Screens that heard of a change this few seconds ago need no sign of life from a tick.
_LATELY = 5
# A screen that is this many events behind is let go. It comes back to a whole picture.
_BACKLOG = 200
# The seconds that a pull waits for screens at most. Working a whole board out takes longer.
_PRECEDENCE = 0.5

_rooms: dict[UUID, "Room"] = {}
_loop: asyncio.AbstractEventLoop | None = None


@dataclass(eq=False)
class Listener:
    seat: Seat
    # Events to send. None closes the socket.
    events: asyncio.Queue[str | None] = field(default_factory=asyncio.Queue)
    # Whether the picture that it holds has ratings in it. None before its first.
    holds: bool | None = None

    def tell(self, event: str | None) -> None:
        if self.events.qsize() <= _BACKLOG:
            self.events.put_nowait(event if self.events.qsize() < _BACKLOG else None)


def _group(incident_id: UUID) -> str:
    return f"incident.{incident_id}"


async def _send_hint(incident_id: UUID, cursor: int) -> None:
    try:
        # A layer that hangs must not hold up the save that waits for this.
        async with asyncio.timeout(1):
            hint = {"type": "moved", "cursor": cursor}
            await get_channel_layer().group_send(_group(incident_id), hint)
    except Exception as error:
        logger.warning("A change was not announced: %s", type(error).__name__)


def announce(incident: Incident, **_: Any) -> None:
    if _loop and _loop.is_running():
        # The in-process layer is not thread-safe, and a save must not wait for another.
        asyncio.run_coroutine_threadsafe(_send_hint(incident.pk, incident.cursor), _loop)
    else:
        async_to_sync(_send_hint)(incident.pk, incident.cursor)


class Room:
    def __init__(self, incident_id: UUID) -> None:
        self.incident_id = incident_id
        self.listeners: set[Listener] = set()
        self._cursor: int | None = None
        self._moved_at = 0.0
        self._pictures: dict[bool, Sections] = {}
        self._is_stale = asyncio.Event()
        # Each tick starts afresh, and screens hear something, and so know that they are live.
        self._is_due = False
        self.has_told = asyncio.Event()
        self._tasks = [asyncio.create_task(job) for job in (self._subscribe(), self._follow())]

    def _tick(self) -> None:
        self._is_due = True
        self._is_stale.set()

    async def _subscribe(self) -> None:
        layer, group = get_channel_layer(), _group(self.incident_id)
        channel = await layer.new_channel()
        try:
            while True:
                try:
                    # Again and again: a layer forgets its groups after a day, or on restarting.
                    await layer.group_add(group, channel)
                    self._tick()
                    with suppress(TimeoutError):
                        async with asyncio.timeout(TICK):
                            while await layer.receive(channel):
                                self._is_stale.set()
                except Exception as error:
                    logger.warning("The channel layer failed: %s", type(error).__name__)
                    self._tick()
                    await asyncio.sleep(1)
        finally:
            with suppress(Exception):
                await layer.group_discard(group, channel)

    async def _follow(self) -> None:
        look = database_sync_to_async(Lookout(self.incident_id).look, thread_sensitive=False)
        while await self._is_stale.wait():
            self._is_stale.clear()
            self.has_told.clear()
            listeners, is_tick, self._is_due = list(self.listeners), self._is_due, False
            try:
                seen = await look({each.seat for each in listeners}, afresh=is_tick)
                self._tell(listeners, seen, is_tick=is_tick)
            except Exception:
                # Screens hear nothing, and so say that they are not live.
                logger.exception("The picture of incident %s could not be made", self.incident_id)
            # The sockets' own tasks are now due, and send before this goes on.
            await asyncio.sleep(0)
            self.has_told.set()

    def _tell(self, listeners: list[Listener], look: Look, *, is_tick: bool) -> None:
        cursor, admitted, pictures = look
        heading = {"cursor": cursor, "server_time": timezone.now().isoformat()}
        events: dict[tuple[bool, bool], str] = {}
        # Those who are here need not hear that nothing changed each time that another comes in.
        has_moved, now = cursor != self._cursor, time.monotonic()
        is_news = has_moved or (is_tick and now - self._moved_at > _LATELY)
        self._moved_at = now if has_moved else self._moved_at
        for listener in listeners:
            kind = admitted.get(listener.seat)
            if kind is None:
                listener.tell(None)
            elif listener.seat.wants_picture:
                follows = listener.holds == kind
                if (kind, follows) not in events:
                    picture = pictures[kind]
                    body = (
                        {"changes": changes_between(self._pictures[kind], picture)}
                        if follows
                        else {"picture": picture}
                    )
                    event = json.dumps(heading | body, separators=(",", ":"))
                    events[kind, follows] = event if is_news or any(body.values()) else ""
                listener.holds = kind
                if events[kind, follows]:
                    listener.tell(events[kind, follows])
            elif has_moved or listener.holds is None:
                listener.holds = kind
                listener.tell(f'{{"cursor":{cursor}}}')
        self._cursor, self._pictures = cursor, pictures

    def admit(self, listener: Listener) -> None:
        self.listeners.add(listener)
        self._is_stale.set()

    def leave(self, listener: Listener) -> None:
        self.listeners.discard(listener)
        if not self.listeners:
            del _rooms[self.incident_id]
            self.has_told.set()
            for task in self._tasks:
                task.cancel()


def enter(incident_id: UUID, listener: Listener) -> Room:
    global _loop
    _loop = asyncio.get_running_loop()
    room = _rooms.get(incident_id) or _rooms.setdefault(incident_id, Room(incident_id))
    room.admit(listener)
    return room


async def wait_until_told(incident_id: UUID) -> None:
    """For the picture that is being made, if any, and never for a later one."""
    room = _rooms.get(incident_id)
    if room and not room.has_told.is_set():
        with suppress(TimeoutError):
            await asyncio.wait_for(room.has_told.wait(), _PRECEDENCE)
