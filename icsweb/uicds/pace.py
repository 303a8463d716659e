"""How long publishing waits. Every wait follows from one pause, so a test can shorten them all."""

import os
from datetime import timedelta

from django.core.exceptions import ImproperlyConfigured


def _pause() -> timedelta:
    text = os.environ.get("ICSWEB_UICDS_PAUSE") or "5"
    if not text.replace(".", "", 1).isdecimal() or not 0.01 <= float(text) <= 3600:
        raise ImproperlyConfigured(f"ICSWEB_UICDS_PAUSE is 0.01 to 3600 seconds, not {text}.")
    return timedelta(seconds=float(text))


# A change waits this long for others to join it.
PAUSE = _pause()
# The longest back-off, and how often an incident that is in step is compared with the core's.
LONGEST = 60 * PAUSE


def back_off(failures: int) -> timedelta:
    return min(PAUSE * (1 << min(failures - 1, 10)), LONGEST)
