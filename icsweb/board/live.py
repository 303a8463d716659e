"""The socket. It only says that the cursor moved; screens then pull, as they would anyway."""

from typing import Any
from uuid import UUID

from asgiref.sync import async_to_sync
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.layers import get_channel_layer

from icsweb.errors import RefusedError
from icsweb.incidents.access import device_for, member_of
from icsweb.incidents.models import Incident

PROTOCOL = "icsweb"
# A browser can set no other header on a socket, and an address would be logged.
TOKEN_PROTOCOL = "token."


def _group(incident: Incident) -> str:
    return f"incident.{incident.pk}"


def announce(incident: Incident, **_: Any) -> None:
    event = {"type": "cursor.moved", "cursor": incident.cursor}
    async_to_sync(get_channel_layer().group_send)(_group(incident), event)


def _admit(incident_id: UUID | None, protocols: list[str]) -> Incident | None:
    offered = (each for each in protocols if each.startswith(TOKEN_PROTOCOL))
    device = device_for(next(offered, "").removeprefix(TOKEN_PROTOCOL))
    try:
        return member_of(device, incident_id).incident if device and incident_id else None
    except RefusedError:
        return None


class IncidentSocket(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    async def connect(self) -> None:
        incident_id = self.scope["url_route"]["kwargs"].get("incident_id")
        incident = await database_sync_to_async(_admit)(incident_id, self.scope["subprotocols"])
        if incident is None:
            await self.close()
            return
        # Channels leaves the groups named here when the socket closes.
        self.groups = [_group(incident)]
        await self.channel_layer.group_add(_group(incident), self.channel_name)
        await self.accept(PROTOCOL)

    async def receive(self, **_: Any) -> None:
        """Nothing is taken in over the socket."""

    async def cursor_moved(self, event: dict[str, Any]) -> None:
        await self.send_json({"cursor": event["cursor"]})
