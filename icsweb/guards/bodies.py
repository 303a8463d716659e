"""Refuses a request's body as it passes its limit. Django would first spool all of it to disk."""

import asyncio
import io
import json
import logging
import re
import shutil
import tempfile
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from channels.db import database_sync_to_async
from django.conf import settings
from django.contrib.auth import get_user
from django.core.handlers.asgi import ASGIRequest

from forms import limits
from icsweb.errors import Refusal, RefusedError
from icsweb.guards.headers import HEADERS

Message = Mapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[dict[str, Any], Receive, Send], Awaitable[None]]

# Closing on a sender that is still writing resets the connection, and it never reads the answer.
LINGER_SECONDS = 3.0

logger = logging.getLogger("icsweb.requests")

_PHOTO = re.compile(r"/api/v1/incidents/[^/]+/forms/[^/]+/photos/[^/]+")
_IMPORT = re.compile(r"/api/v1/(?:incidents/[^/]+/(?:imports|sheets|sheets/preview)|alerts)")
_MAP = re.compile(r"/admin/maps/background/(?:add|[^/]+/change)/")
_MULTIPART_ROOM = 64 * 1024


class Limit(NamedTuple):
    size: int
    refusal: Refusal
    detail: str = ""


def bounded(application: Application) -> Application:
    async def guarded(scope: dict[str, Any], receive: Receive, send: Send) -> None:
        limit = await _limit_for(scope)
        declared = dict(scope["headers"]).get(b"content-length", b"")
        received = int(declared[:20]) if declared.isdigit() else 0
        is_coming = True

        async def counting() -> Message:
            nonlocal received, is_coming
            message = await receive()
            received += len(message.get("body", b""))
            is_coming = message.get("more_body", False)
            # On this, Django drops what it has spooled, and answers nothing.
            return {"type": "http.disconnect"} if received > limit.size else message

        if received <= limit.size:
            received = 0
            await application(scope, counting, send)
        if received > limit.size:
            await _refuse(scope["path"], limit, send)
            if is_coming:
                await _linger(receive)
            await send({"type": "http.response.body"})

    return guarded


async def _limit_for(scope: dict[str, Any]) -> Limit:
    path = scope["path"]
    if _PHOTO.fullmatch(path):
        return Limit(limits.FILE_BYTES, Refusal.PHOTO_TOO_LARGE)
    if _IMPORT.fullmatch(path):
        size = limits.FILE_BYTES + _MULTIPART_ROOM
        return Limit(size, Refusal.UNREADABLE_FILE, "It is past the limit of 10 MB.")
    if _MAP.fullmatch(path) and scope["method"] == "POST" and await _may_upload_maps(scope):
        # It is on disk three times over before it is in place, and forms must still find room.
        size = shutil.disk_usage(tempfile.gettempdir()).free // 4
        room = f"The server's disk has room to take {size // limits.MEGABYTE:,} MB this way."
        return Limit(size, Refusal.UNREADABLE_FILE, f"{room} Copy it to maps/ in the data folder.")
    return Limit(limits.REQUEST_BYTES, Refusal.TOO_LARGE)


@database_sync_to_async  # type: ignore[untyped-decorator]
def _may_upload_maps(scope: dict[str, Any]) -> bool:
    request = ASGIRequest({**scope, "query_string": b""}, io.BytesIO())
    key = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(key)
    user = get_user(request)
    return user.has_perm("maps.add_background") or user.has_perm("maps.change_background")


async def _refuse(path: str, limit: Limit, send: Send) -> None:
    error = RefusedError(limit.refusal, limit.detail)
    logger.warning("A request past %d bytes was refused: %s", limit.size, error.body["code"])
    is_api = path.startswith("/api/")
    body = (json.dumps(error.body) if is_api else str(error)).encode()
    headers = HEADERS | {
        "Content-Type": "application/json" if is_api else "text/plain; charset=utf-8",
        "Content-Length": str(len(body)),
        "Connection": "close",
    }
    encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
    await send({"type": "http.response.start", "status": limit.refusal.status, "headers": encoded})
    await send({"type": "http.response.body", "body": body, "more_body": True})


async def _linger(receive: Receive) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(LINGER_SECONDS):
            while (await receive()).get("more_body"):
                # Lets the timeout in, and everyone else.
                await asyncio.sleep(0)
