"""The sockets. One tells a device that the cursor moved; the other carries the dashboard."""

import asyncio
from typing import Any
from uuid import UUID

from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer

from icsweb.board import rooms
from icsweb.board.looking import Seat
from icsweb.errors import RefusedError
from icsweb.incidents.access import device_for, member_of, role_of
from icsweb.incidents.models import Member, Role

PROTOCOL = "icsweb"
# A browser can set no other header on a socket, and an address would be logged.
TOKEN_PROTOCOL = "token."


def _admit(incident_id: UUID | None, protocols: list[str], wants_picture: bool) -> Member | None:
    offered = (each for each in protocols if each.startswith(TOKEN_PROTOCOL))
    device = device_for(next(offered, "").removeprefix(TOKEN_PROTOCOL))
    try:
        member = member_of(device, incident_id) if device and incident_id else None
    except RefusedError:
        return None
    return None if member and wants_picture and role_of(member) == Role.RESPONDER else member


class IncidentSocket(AsyncWebsocketConsumer):  # type: ignore[misc]
    # The room has the one subscription: one for each socket costs their square.
    channel_layer_alias = None
    wants_picture = False
    _sending: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        incident_id = self.scope["url_route"]["kwargs"].get("incident_id")
        admit = database_sync_to_async(_admit)
        member = await admit(incident_id, self.scope["subprotocols"], self.wants_picture)
        if member is None:
            await self.close()
            return
        await self.accept(PROTOCOL)
        self._sending = asyncio.create_task(self._send_events(member))

    async def _send_events(self, member: Member) -> None:
        listener = rooms.Listener(Seat(member.pk, self.wants_picture))
        room = rooms.enter(member.incident_id, listener)
        try:
            while event := await listener.events.get():
                await self.send(event)
            await self.close()
        except (OSError, RuntimeError):
            pass  # The other end left while this was sending.
        finally:
            room.leave(listener)

    async def disconnect(self, code: int) -> None:
        if self._sending:
            self._sending.cancel()

    async def receive(self, **_: Any) -> None:
        """Nothing is taken in over a socket."""


class BoardSocket(IncidentSocket):
    wants_picture = True
