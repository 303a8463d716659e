"""Where there is HTTPS, plain HTTP gives another machine nothing but the way to it."""

from collections.abc import Awaitable, Callable
from ipaddress import ip_address

from asgiref.sync import markcoroutinefunction
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect, JsonResponse

from icsweb.errors import Refusal, RefusedError
from icsweb.guards.sockets import Scope
from icsweb.incidents.addresses import app_address, reach

_OPEN = ("/setup/", "/static/lan/", "/icon.svg", "/healthz")


def _must_use_https(client: str) -> bool:
    offered = reach()
    is_behind_https = settings.PROXIES and settings.APP_ADDRESS.startswith("https:")
    if offered.allows_http if offered else not is_behind_https:
        return False
    try:
        return not ip_address(client).is_loopback
    except ValueError:
        return True


def is_private_enough(scope: Scope) -> bool:
    return scope.get("scheme") == "wss" or not _must_use_https((scope.get("client") or [""])[0])


class PlainHttpMiddleware:
    async_capable, sync_capable = True, False

    def __init__(self, get_response: Callable[[HttpRequest], Awaitable[HttpResponseBase]]) -> None:
        self.get_response = get_response
        markcoroutinefunction(self)

    async def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if (
            request.is_secure()
            or request.path.startswith(_OPEN)
            or not _must_use_https(request.META.get("REMOTE_ADDR", ""))
        ):
            return await self.get_response(request)
        # A program that followed a redirect would take the page's 200 for a receipt.
        if request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
            return HttpResponseRedirect(settings.APP_ADDRESS or "/setup/")
        error = RefusedError(Refusal.PLAIN_HTTP, f"Use {app_address(request)}")
        return JsonResponse(error.body, status=error.refusal.status)
