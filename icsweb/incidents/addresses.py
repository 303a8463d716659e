"""Where tablets reach this server, which is seldom where the admin's own browser does."""

from django.conf import settings
from django.http import HttpRequest


def app_address(request: HttpRequest) -> str:
    """The origin that tablets must open, ending in "/"."""
    return settings.APP_ADDRESS or request.build_absolute_uri("/")


def setup_address(request: HttpRequest) -> str | None:
    """The page that a new tablet opens first, if it has a private authority to trust."""
    return settings.SETUP_ADDRESS or None
