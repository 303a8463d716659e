"""Keeps other sites' pages off the sockets, which no same-origin rule does."""

import logging
from collections.abc import Awaitable, Callable
from typing import Any

from channels.security.websocket import WebsocketDenier
from django.conf import settings
from django.http.request import split_domain_port, validate_host

logger = logging.getLogger("icsweb.requests")

Scope = dict[str, Any]
Application = Callable[[Scope, Any, Any], Awaitable[None]]


def is_from_own_page(scope: Scope) -> bool:
    headers = {name: value.decode("latin-1").lower() for name, value in scope["headers"]}
    origin, host = headers.get(b"origin"), headers.get(b"host", "")
    # Every browser names its origin. A program names none, and needs its token all the same.
    if origin is None or origin in settings.CSRF_TRUSTED_ORIGINS:
        return True
    # Channels' own validator goes by ALLOWED_HOSTS alone, which on a field network is "*".
    schemes = ["https"] if scope.get("scheme") == "wss" else ["https", "http"]
    return origin in [f"{scheme}://{host}" for scheme in schemes] and validate_host(
        split_domain_port(host)[0], settings.ALLOWED_HOSTS
    )


def only_if(is_welcome: Callable[[Scope], bool], application: Application) -> Application:
    deny = WebsocketDenier.as_asgi()

    async def guarded(scope: Scope, receive: Any, send: Any) -> None:
        if is_welcome(scope):
            await application(scope, receive, send)
        else:
            logger.warning("A socket was refused: it fails %s", is_welcome.__name__)
            await deny(scope, receive, send)

    return guarded
