"""Screens go first: a pull waits while its incident's room is making and sending a picture.

All share one interpreter, and a thousand devices' routine pulls take a third of it or more.
"""

import re
from typing import Any
from uuid import UUID

from icsweb.board import rooms
from icsweb.guards.bodies import Application

_PULL = re.compile(r"/api/v1/incidents/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/changes")


def after_screens(application: Application) -> Application:
    async def serve(scope: dict[str, Any], receive: Any, send: Any) -> None:
        if pull := _PULL.fullmatch(scope["path"]):
            await rooms.wait_until_told(UUID(pull[1]))
        await application(scope, receive, send)

    return serve
