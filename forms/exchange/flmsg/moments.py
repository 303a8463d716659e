"""Dates and times, which flmsg holds as free text, in whichever way its operator has set."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import NamedTuple

from forms.exchange.times import clock_of, local_of, moment_of, month_named

_CLOCK = r"(?P<hour>[0-9]{1,2}(?=:)|[0-9]{2}):?(?P<minute>[0-5][0-9])(?::[0-5][0-9])?"
_MARK = r" ?(?P<mark>L|Z|UTC|GMT|LOCAL|HRS|H|AM|PM)?"
_TIME = re.compile(rf"(?:(?P<day>.+?)(?:,? |,|(?<=[0-9])T))??{_CLOCK}{_MARK}", re.I)
# As in 181454L NOV 2026.
_GROUP = re.compile(r"([0-9]{2}) ?([0-9]{4}[LZ]) ([A-Z]{3} [0-9]{2,4})", re.I)
_YEAR_FIRST = re.compile(r"\b([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})(?![0-9])")
_YEAR_LAST = re.compile(r"\b([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})\b")
_NAMED = re.compile(
    r"(?:([0-9]{1,2})[ -])?([A-Z]{3,9})\.?[ -](?:([0-9]{1,2}),? )?([0-9]{4}|[0-9]{2})", re.I
)
_THROUGH = re.compile(" to | ?[\u2013\u2014] ?| - |-", re.I)
_LONGEST = 100


class Moment(NamedTuple):
    """Either part may be empty."""

    day: str
    clock: str

    def __str__(self) -> str:
        return "T".join(filter(None, self))


def spell(day: str, clock: str, zone: tzinfo | None) -> tuple[str, str]:
    """As flmsg's own buttons do."""
    if re.fullmatch("[0-9]{2}:[0-9]{2}", clock):
        clock = clock.replace(":", "") + ("Z" if zone is UTC else "L")
    return day, clock


@dataclass
class Calendar:
    """Reads the dates and times of one saved form."""

    zone: tzinfo | None
    # Every text that should hold a date. One that can be read in one way only settles the rest.
    texts: Iterable[str]
    # The day on which it was last edited, where its heading says.
    edited: date | None
    # The order that the user has given, which comes before all that.
    conventions: tuple[str, ...] = ()
    warnings: list[str] = field(default_factory=list)
    # For each time, whether it was marked as UTC.
    in_utc: set[bool] = field(default_factory=set)
    # The first date that was read, for the offset of a time that has none.
    _day: str = ""

    def __post_init__(self) -> None:
        self._orders: set[str] = set()
        for text in self.texts:
            for pattern in (_YEAR_FIRST, _YEAR_LAST):
                for found in pattern.finditer(text[:_LONGEST]):
                    if len(days := _readings(found[0])) == 1:
                        self._orders |= days.keys()

    def moment(self, text: str) -> Moment | None:
        written = self._written(text)
        return self._local(*written) if written else None

    def period(self, text: str) -> dict[str, str] | None:
        text = re.sub("(?i)^from:? ", "", " ".join(text.split()))
        if len(text) > _LONGEST:
            return None
        end = "to" if text.lower().startswith("to ") else "from"
        for found in _THROUGH.finditer(text):
            start, finish = self._written(text[: found.start()]), self._written(text[found.end() :])
            if not (start and finish and start[0].day):
                continue
            (first, is_utc), (last, ends_in_utc) = start, finish
            if not last.day:
                if not first.clock:
                    continue
                last = Moment(_shifted(first.day, last.clock <= first.clock), last.clock)
                # One mark serves both, as in 0700-1900Z.
                is_utc = ends_in_utc = is_utc or ends_in_utc
            return {
                "from": str(self._local(first, is_utc)),
                "to": str(self._local(last, ends_in_utc)),
            }
        only = self.moment(text[3:] if end == "to" else text)
        return {end: str(only)} if only and only.day else None

    def _written(self, text: str) -> tuple[Moment, bool] | None:
        text = " ".join(text.split())
        if len(text) > _LONGEST:
            return None
        if group := _GROUP.fullmatch(text):
            text = f"{group[1]} {group[3]} {group[2]}"
        if day := self._date(text):
            return Moment(day, ""), False
        if not (found := _TIME.fullmatch(text)):
            return None
        mark, day = (found["mark"] or "").upper(), self._date(found["day"] or "")
        clock = clock_of(int(found["hour"]), int(found["minute"]), mark * (mark in ("AM", "PM")))
        if clock is None or (found["day"] and not day):
            return None
        return Moment(day, clock), mark in ("Z", "UTC", "GMT")

    def _local(self, moment: Moment, is_utc: bool) -> Moment:
        self._day = self._day or moment.day
        if moment.clock:
            self.in_utc.add(is_utc)
        if not is_utc:
            return moment
        day = moment.day or self._day or str(self.edited or "")
        exact = moment_of(f"{day}T{moment.clock}", UTC)
        if self.zone is None or exact is None:
            self.warn("Times that it gives in UTC stay as they are written, and are not local.")
            return moment
        day, _, clock = local_of(exact, self.zone).partition("T")
        return Moment(moment.day and day, clock)

    def _date(self, text: str) -> str:
        days = _readings(text)
        if len(set(days.values())) < 2:
            return str(next(iter(days.values()), ""))
        for orders in (self.conventions, self._orders):
            if len(settled := days.keys() & orders) == 1:
                return str(days[settled.pop()])
        near = [d for d in days.values() if self.edited and abs((d - self.edited).days) <= 2]
        if "ymd" in days:
            if near == [days["ydm"]]:
                self.warn(f"{text} was read as year, month, day. It may mean {near[0]:%d %B}.")
            return str(days["ymd"])
        if near:
            self.warn(f"{text} was read as {near[0]:%d %B}, which is when the form was saved.")
            return str(near[0])
        self.warn(f"{text} may be {days['mdy']:%d %B} or {days['dmy']:%d %B}. Ask the sender.")
        return ""

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


def _readings(text: str) -> dict[str, date]:
    """By the order of its parts. flmsg can be set to any of the four."""
    parts: dict[str, tuple[str, str | int, str]] = {}
    if found := _YEAR_FIRST.fullmatch(text):
        parts = {"ymd": (found[1], found[2], found[3]), "ydm": (found[1], found[3], found[2])}
    elif found := _YEAR_LAST.fullmatch(text):
        parts = {"mdy": (found[3], found[1], found[2]), "dmy": (found[3], found[2], found[1])}
    elif (found := _NAMED.fullmatch(text)) and bool(found[1]) != bool(found[3]):
        parts = {"named": (found[4], month_named(found[2]), found[1] or found[3])}
    days = {}
    for order, (year, month, day) in parts.items():
        with suppress(ValueError):
            days[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return days


def _shifted(day: str, days: int) -> str:
    with suppress(OverflowError):
        return str(date.fromisoformat(day) + timedelta(days))
    return day


def stations(heading: str) -> list[tuple[str, datetime]]:
    """Who sent or edited a form, and when. The day comes before the month."""
    found = []
    for call_sign, stamp in re.findall(r"^(\S.{0,39}) ([0-9]{14})$", heading, re.M):
        with suppress(ValueError):
            found.append((call_sign, datetime.strptime(f"{stamp}Z", "%Y%d%m%H%M%S%z")))
    return found
