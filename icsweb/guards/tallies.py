"""Counts guesses in the database, where every process sees them."""

import math
from collections.abc import Mapping
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from typing import NamedTuple

from django.db import transaction
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from icsweb.errors import Refusal, RefusedError
from icsweb.guards.models import Tally


class Allowance(NamedTuple):
    at_once: int
    then_one_every: timedelta


class TooManyGuessesError(RefusedError):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = math.ceil(wait.total_seconds())
        unit = "second" if self.seconds == 1 else "seconds"
        super().__init__(Refusal.TOO_MANY_GUESSES, f"Wait {self.seconds} {unit}, then try again.")


def key_of(*parts: str) -> str:
    return salted_hmac("icsweb.guards", ascii(parts), algorithm="sha256").hexdigest()


def source_of(request: HttpRequest) -> str:
    given: str = request.META.get("REMOTE_ADDR", "")
    try:
        address = ip_address(given)
    except ValueError:
        return given
    if not isinstance(address, IPv6Address) or address.is_loopback:
        return str(address)
    # One machine can take any address of its /64.
    return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))


def spend(request: HttpRequest, allowances: Mapping[str, Allowance]) -> None:
    """Count a guess before it is judged, so that guesses sent at once gain nothing.

    One that is refused counts for nothing: trying again never lengthens the wait.
    """
    with transaction.atomic():
        wait = timedelta()
        for key, (at_once, interval) in sorted(allowances.items()):
            tally, _ = Tally.objects.select_for_update().get_or_create(
                key=key, defaults={"until": timezone.now}
            )
            now = timezone.now()
            owed = max(tally.until - now, timedelta())
            # More than could ever be owed means that the clock was set back.
            owed = interval + (owed if owed <= interval * (at_once + 1) else timedelta())
            wait = max(wait, owed - interval * at_once)
            tally.until = now + owed
            tally.save()
        if wait:
            refusal = TooManyGuessesError(wait)
            request.META["icsweb.retry_after"] = refusal.seconds
            raise refusal


def refund(allowances: Mapping[str, Allowance]) -> None:
    for key, allowance in sorted(allowances.items()):
        Tally.objects.filter(key=key).update(until=F("until") - allowance.then_one_every)


def forget_the_forgiven() -> None:
    Tally.objects.filter(until__lt=timezone.now()).delete()
