"""Winlink's dates and times are free text. These read the spellings that have only one meaning."""

import re
from datetime import UTC, date, tzinfo

from forms.exchange.times import local_of, moment_of

_MONTHS = "january february march april may june july august september october november december"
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
    names = enumerate(_MONTHS.split(), 1)
    named = next((number for number, name in names if name.startswith(parts["m"].lower())), 0)
    month = int(parts["m"]) if parts["m"].isdigit() else named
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
    if (half := (found[5] or "").lower()) in ("am", "pm"):
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (half == "pm")
    return f"{hour:02}:{minute:02}" if minute < 60 and (hour, minute) <= (24, 0) else None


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
