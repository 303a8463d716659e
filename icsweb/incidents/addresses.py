"""Where tablets reach this server, which is seldom where the admin's own browser does."""

from typing import NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


class Reach(NamedTuple):
    """What `serve --lan` offers to other machines."""

    # The best first, each as it is written in a URL.
    hosts: tuple[str, ...]
    http_port: int
    https_port: int
    # The root that tablets must trust, in DER; empty with an agency's own certificate.
    authority: bytes = b""
    allows_http: bool = False

    def _host(self, asked_for: str) -> str:
        # A laptop on two networks is reached at a different address from each.
        return asked_for if asked_for in self.hosts else self.hosts[0]

    def app(self, asked_for: str = "") -> str:
        return f"https://{self._host(asked_for)}:{self.https_port}".removesuffix(":443") + "/"

    def setup(self, asked_for: str = "") -> str:
        if not self.authority:
            return f"{self.app(asked_for)}setup/"
        return f"http://{self._host(asked_for)}:{self.http_port}".removesuffix(":80") + "/setup/"


_reach: Reach | None = None


def reach() -> Reach | None:
    return _reach


def set_reach(new: Reach | None) -> None:
    global _reach
    _reach = new


def _asked_for(request: HttpRequest) -> str:
    return split_domain_port(request.get_host())[0]


def app_address(request: HttpRequest) -> str:
    """The origin that tablets must open, ending in "/"."""
    if settings.APP_ADDRESS:
        return settings.APP_ADDRESS
    return _reach.app(_asked_for(request)) if _reach else request.build_absolute_uri("/")


def setup_address(request: HttpRequest) -> str | None:
    """The page that a new tablet opens first, if it has a private authority to trust."""
    return _reach.setup(_asked_for(request)) if _reach and _reach.authority else None
