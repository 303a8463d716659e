"""A line in the log for each request that was refused, failed or was slow."""

import json
import logging
import re
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

from asgiref.sync import markcoroutinefunction
from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase

logger = logging.getLogger("icsweb.requests")

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")


def _route(request: HttpRequest) -> str:
    """The route's pattern, with only its incident filled in: a path can hold any text."""
    if not (match := request.resolver_match):
        return "(no route)"
    incident_id = str(match.kwargs.get("incident_id", ""))
    return "/" + re.sub(r"<uuid\w*:incident_id>", lambda _: incident_id, match.route)


def _refusal(response: HttpResponseBase) -> str:
    if isinstance(response, HttpResponse) and response.status_code >= 400:
        with suppress(ValueError, KeyError, TypeError):
            if re.fullmatch("[a-z_]{1,40}", code := json.loads(response.content)["code"]):
                return f" {code}"
    return ""


class LoggingMiddleware:
    async_capable, sync_capable = True, False

    def __init__(self, get_response: Callable[[HttpRequest], Awaitable[HttpResponseBase]]) -> None:
        self.get_response = get_response
        markcoroutinefunction(self)

    async def __call__(self, request: HttpRequest) -> HttpResponseBase:
        began = time.monotonic()
        response = await self.get_response(request)
        seconds, status = time.monotonic() - began, response.status_code
        is_slow = seconds >= settings.SLOW_SECONDS
        level = logging.WARNING if status >= 400 or is_slow else logging.DEBUG
        if logger.isEnabledFor(level := logging.ERROR if status >= 500 else level):
            logger.log(
                level,
                "%s %s from %s: %d%s in %.0f ms%s",
                request.method if request.method in _METHODS else "(other method)",
                _route(request),
                request.META.get("REMOTE_ADDR"),
                status,
                _refusal(response),
                seconds * 1000,
                ", slow" * is_slow,
            )
        return response
