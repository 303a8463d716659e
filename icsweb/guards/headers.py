"""What a browser may do with each response, static files included."""

from collections.abc import Awaitable, Callable

from asgiref.sync import markcoroutinefunction
from django.http import HttpRequest, HttpResponseBase


def content_policy(*, also_connects_to: str = "") -> str:
    return "; ".join(
        [
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "font-src 'self'",
            # Photos and map tiles are blob:, and the admin's QR codes data:.
            "img-src 'self' blob: data:",
            f"connect-src 'self' {also_connects_to}".strip(),
            "worker-src 'self'",
            "manifest-src 'self'",
            "form-action 'self'",
            "base-uri 'none'",
            "frame-ancestors 'none'",
        ]
    )


HEADERS = {
    "Content-Security-Policy": content_policy(),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(self), geolocation=(self), microphone=(), payment=()",
    "X-Frame-Options": "DENY",
}


class HeadersMiddleware:
    async_capable, sync_capable = True, False

    def __init__(self, get_response: Callable[[HttpRequest], Awaitable[HttpResponseBase]]) -> None:
        self.get_response = get_response
        markcoroutinefunction(self)

    async def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = await self.get_response(request)
        for name, value in HEADERS.items():
            response.setdefault(name, value)
        # By request, not by setting: the laptop's own browser uses plain HTTP, on loopback.
        if request.is_secure():
            for cookie in response.cookies.values():
                cookie["secure"] = True
        return response
