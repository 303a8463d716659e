"""Between a form's local times and the moments that other systems write."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

_LOCAL = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})T([0-9]{2}):([0-5][0-9])")
_STAMPED = re.compile(r"[0-9]{4}-?[0-9]{2}-?[0-9]{2}[T ][0-9]")
_MONTHS = "january february march april may june july august september october november december"
# Date arithmetic fails near the ends of the calendar.
_YEARS = range(1000, 9000)


def read_moment(text: str) -> datetime | None:
    """ISO 8601 with a time of day. It is naive if the text gives no offset."""
    if not _STAMPED.match(text.upper()):
        return None
    clock = text.upper().replace("T24:00", "T00:00")
    try:
        moment = datetime.fromisoformat(clock)
    except ValueError:
        return None
    return moment + timedelta(days=clock != text.upper()) if moment.year in _YEARS else None


def timestamp(moment: datetime | None) -> str:
    if moment is None:
        return ""
    # Before standard time, a zone's offset had seconds, which XML has no way to write.
    is_odd = (moment.utcoffset() or timedelta()).seconds % 60
    return (moment.astimezone(UTC) if is_odd else moment).isoformat(timespec="seconds")


def moment_of(local: object, zone: tzinfo) -> datetime | None:
    """Of a form's date and time, such as 2025-04-23T11:45."""
    moment = read_moment(local) if isinstance(local, str) and _LOCAL.fullmatch(local) else None
    return moment.replace(tzinfo=zone) if moment else None


def labelled_time(moment: datetime | None, zone: str) -> str:
    """For a person: on that zone's clock, which it names."""
    return f"{moment.astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M %Z}" if moment else ""


def month_named(word: str) -> int:
    """From 1, by its English name or the beginning of that. 0 if it is none."""
    names = enumerate(_MONTHS.split(), 1)
    return next((number for number, name in names if name.startswith(word.lower())), 0)


def clock_of(hour: int, minute: int, half: str = "") -> str | None:
    """As a form writes it, if it is a time of day. `half` begins with a or p, or is empty."""
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (half[0].lower() == "p")
    return f"{hour:02}:{minute:02}" if minute < 60 and (hour, minute) <= (24, 0) else None


def local_of(moment: datetime, zone: tzinfo) -> str:
    return f"{moment.astimezone(zone) if moment.tzinfo else moment:%Y-%m-%dT%H:%M}"


def zone_name(zone: tzinfo) -> str:
    if isinstance(zone, ZoneInfo):
        return zone.key
    return datetime.now(zone).isoformat(timespec="seconds")[19:]


def zone_named(name: str) -> tzinfo | None:
    """America/Vancouver, or an offset such as -07:00."""
    if found := re.fullmatch(r"([+-])([01][0-9]):?([0-5][0-9])", name):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3]))
        return timezone(-offset if found[1] == "-" else offset)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def machine_zone(local: object) -> tzinfo:
    """This computer's offset at that local time, or else now."""
    moment = moment_of(local, UTC)
    is_known = moment and moment.year > 1970
    at = moment.replace(tzinfo=None) if moment and is_known else datetime.now(UTC)
    return at.astimezone().tzinfo or UTC
