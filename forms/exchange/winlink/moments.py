"""Winlink's dates and times are free text. These read the spellings that have only one meaning."""

import re
from datetime import UTC, date, tzinfo

from forms.exchange.times import clock_of, local_of, moment_of, month_named

_DAYS = tuple(
    re.compile(each, re.I | re.A)
    for each in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<d>\d\d?)[- ]?(?P<m>[a-z]{3,9})[-, ]{0,2}(?P<y>\d{4})",
        r"(?P<m>[a-z]{3,9})[- ](?P<d>\d\d?)[-, ]{1,2}(?P<y>\d{4})",
        r"(?P<m>\d\d?)[-/.](?P<either>\d\d?)[-/.](?P<y>\d{4})",
    )
)
_CLOCK = r"(?:(\d\d?):(\d\d)(?::[0-5]\d)?|(\d\d)(\d\d)) ?(am|pm|l|local|h|hrs)?"
_TIME = re.compile(_CLOCK, re.I | re.A)
_MOMENT = re.compile(r"(.+?\d)(?:,? |T)(\d[\d:]{3,7}(?: ?[a-z]+?)??) ?(Z|UTC)?", re.I | re.A)
_LONGEST = 60


def read_date(text: str) -> str | None:
    """None for 04/05/2026, which is two days."""
    found = next(filter(None, (each.fullmatch(text) for each in _DAYS)), None)
    if found is None:
        return None
    parts = found.groupdict()
    month = int(parts["m"]) if parts["m"].isdigit() else month_named(parts["m"])
    day = int(parts.get("d") or parts["either"])
    if "either" in parts:
        if month != day and max(month, day) <= 12:
            return None
        month, day = sorted((month, day))
    try:
        return date(int(parts["y"]), month, day).isoformat()
    except ValueError:
        return None


def read_time(text: str) -> str | None:
    """None for a time in UTC, which needs its day to be put in another zone."""
    found = _TIME.fullmatch(text)
    if found is None:
        return None
    hour, minute = (int(each) for each in found.groups()[:4] if each)
    mark = (found[5] or "").lower()
    return clock_of(hour, minute, mark * (mark in ("am", "pm")))


def read_moment(text: str, zone: tzinfo | None) -> str | None:
    """A day, with or without its time. One in UTC is put in `zone`."""
    text = " ".join(text.split())
    found = _MOMENT.fullmatch(text) if len(text) <= _LONGEST else None
    day, time = (read_date(found[1]), read_time(found[2])) if found else (None, None)
    if not (found and day and time):
        return read_date(text)
    if not found[3]:
        return f"{day}T{time}"
    moment = moment_of(f"{day}T{time}", UTC)
    return local_of(moment, zone) if moment and zone else None
