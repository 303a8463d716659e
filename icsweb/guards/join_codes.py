"""Slows the guessing of join codes, where a whole camp may share one address."""

from datetime import timedelta

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from icsweb.guards.models import Tally
from icsweb.guards.tallies import Allowance, key_of, refund, source_of, spend

# Room for 200 people to mistype. A code has 50 bits, so this is still no use to a guesser.
PER_SOURCE = Allowance(200, timedelta(seconds=2))
KNOWN_FOR = timedelta(hours=1)


def count_code(request: HttpRequest, code: str, *, is_right: bool) -> None:
    """Raises if this guess may not be answered. Call it before saying whether it is right."""
    source, now = source_of(request), timezone.now()
    # A code that just worked from an address is no secret there, and a guesser among the
    # tablets must not keep the rest of them out.
    known = key_of("known code", source, code)
    if Tally.objects.filter(key=known, until__gt=now).exists():
        return
    allowances = {key_of("codes", source): PER_SOURCE}
    with transaction.atomic():
        spend(request, allowances)
        if is_right:
            refund(allowances)
            Tally.objects.update_or_create(key=known, defaults={"until": now + KNOWN_FOR})
