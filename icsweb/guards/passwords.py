"""Slows the guessing of passwords, wherever Django is asked to check one."""

import secrets
from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from icsweb.guards.tallies import Allowance, TooManyGuessesError, key_of, refund, source_of, spend

PER_SOURCE = Allowance(10, timedelta(seconds=60))
# Against a guesser with many addresses. One address alone cannot use it up.
PER_ACCOUNT = Allowance(50, timedelta(seconds=15))

# A browser that once gave the right password is counted by itself, so nobody else can shut it out.
COOKIE = "known-browser"
KNOWN_FOR = timedelta(days=365)


def _allowances(request: HttpRequest, account: str) -> dict[str, Allowance]:
    browser = request.get_signed_cookie(COOKIE, None, salt=account, max_age=KNOWN_FOR)
    if browser:
        return {key_of("browser", browser): PER_SOURCE}
    source = source_of(request)
    allowances = {key_of("passwords", source): PER_SOURCE}
    # The command post's own laptop stays open whatever the network does.
    return allowances if source in ("127.0.0.1", "::1") else {**allowances, account: PER_ACCOUNT}


class ThrottledBackend(ModelBackend):
    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **others: Any,
    ) -> User | None:
        if request is None:
            return super().authenticate(request, username, password, **others)
        account = key_of("account", username or "")
        allowances = _allowances(request, account)
        spend(request, allowances)
        user = super().authenticate(request, username, password, **others)
        if user:
            refund(allowances)
            request.META["icsweb.account"] = account
        return user


class GuessingMiddleware(MiddlewareMixin):
    """Puts in the response what a guess came to, since a backend sees only the request."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, TooManyGuessesError):
            return render(request, "guards/wait.html", {"refusal": error}, status=429)
        return None

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if seconds := request.META.get("icsweb.retry_after"):
            response["Retry-After"] = seconds
        if account := request.META.get("icsweb.account"):
            response.set_signed_cookie(
                COOKIE,
                secrets.token_urlsafe(),
                salt=account,
                max_age=KNOWN_FOR,
                httponly=True,
                samesite="Strict",
            )
        return response
