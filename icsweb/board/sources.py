"""A form as the board reads it: what it says, whatever is wrong with it, and when things happened.

A form's own times come first. Only where it gives none does the time at which it was written or
heard count, and the time at which it reached the server never does.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from forms.catalogue import catalogue
from forms.scalars import title_of
from forms.values import Values, is_blank, is_rows
from icsweb.records.models import Form, Revision

DAY = timedelta(days=1)
# A time of day, with no date, that is no further ahead than this is today's.
_AHEAD = timedelta(hours=1)
_SLIP = timedelta(hours=18)
_CLOCK = re.compile("([01][0-9]|2[0-3]):[0-5][0-9]|24:00")


def text_of(values: Values, *keys: str) -> str:
    """The first that is filled."""
    found = (values.get(key) for key in keys)
    return next((str(each).strip() for each in found if _is_text(each)), "")


def _is_text(value: object) -> bool:
    return type(value) in (str, int, float) and not is_blank(value)


def table_of(values: Values, key: str) -> list[Values]:
    rows = values.get(key)
    return rows if is_rows(rows) else []


def _day(value: Any) -> date | None:
    try:
        day = date.fromisoformat(value[:10])
    except (TypeError, ValueError, KeyError):
        return None
    return day if 1900 < day.year < 9000 else None


def _clock(value: Any) -> timedelta | None:
    """A time that the form's reader took. One left as typed, such as 1438Z, says nothing sure."""
    if not (isinstance(value, str) and _CLOCK.fullmatch(value)):
        return None
    return timedelta(hours=int(value[:2]), minutes=int(value[3:]))


class Row(NamedTuple):
    values: Values
    at: datetime
    written: datetime


class Source:
    def __init__(self, form: Form, revisions: Sequence[Revision], zone: ZoneInfo) -> None:
        self.form, self.zone = form, zone
        self.values: Values = form.values
        self.definition = catalogue().get(form.number)
        self.revisions = sorted(revisions, key=lambda revision: revision.occurred_at)
        self.written = self.revisions[0].occurred_at

    @property
    def is_void(self) -> bool:
        return not is_blank(self.values.get("void"))

    def text(self, *keys: str) -> str:
        return text_of(self.values, *keys)

    def person(self, name: str, position: str) -> str:
        return ", ".join(filter(None, (self.text(name), title_of(self.text(position)))))

    def _on(self, day: date, clock: timedelta, near: datetime | None = None) -> datetime:
        """Of the hour that daylight saving repeats, the one nearer to the writing."""
        local = datetime.combine(day, time(), self.zone) + clock
        both = (local.replace(fold=fold).astimezone(UTC) for fold in (0, 1))
        return min(both, key=lambda each: abs(each - (near or self.written)))

    def moment(self, value: Any, *, is_end: bool = False) -> datetime | None:
        """Of a date and time. A date alone stands for its start, or its end."""
        day = _day(value)
        clock = _clock(value[11:]) if day else None
        return self._on(day, DAY * is_end if clock is None else clock) if day else None

    def stated(self, value: Any) -> datetime | None:
        """The same, but a date alone that is the day of writing says no more than that does."""
        is_today = value == self.written.astimezone(self.zone).date().isoformat()
        return self.written if is_today else self.moment(value)

    @cached_property
    def period(self) -> tuple[datetime | None, datetime | None]:
        period = self.values.get("period")
        ends = period if isinstance(period, dict) else {}
        return self.moment(ends.get("from")), self.moment(ends.get("to"), is_end=True)

    def at_clock(self, value: Any, near: datetime) -> datetime | None:
        """A time of day without a date: in the form's period, or else the last before `near`."""
        clock = _clock(value)
        if clock is None:
            return None
        start, end = self.period
        if start and end:
            within = [each for each in self._around(start, clock) if start <= each <= end]
            if within and end - start <= DAY:
                return within[0]
        return max(each for each in self._around(near, clock) if each <= near + _AHEAD)

    def _in_period(self, at: datetime, clock: timedelta, written: datetime) -> datetime:
        """A shift's log has one date, and the shift has two."""
        start, end = self.period
        if not start or not end or start <= at <= end or end - start > DAY:
            return at
        latest = min(end, written + _AHEAD)
        return next((each for each in self._around(at, clock) if start <= each <= latest), at)

    def _around(self, near: datetime, clock: timedelta) -> list[datetime]:
        day = near.astimezone(self.zone).date()
        return [self._on(day + DAY * step, clock, near) for step in (-2, -1, 0, 1)]

    @cached_property
    def at(self) -> datetime:
        """When the form says that it was made."""
        day, clock = _day(self.values.get("date")), _clock(self.values.get("time"))
        if day and clock is not None:
            return self._on(day, clock)
        return (
            self.stated(self.values.get("prepared_at"))
            or self.stated(self.values.get("date"))
            or self.at_clock(self.values.get("time"), self.written)
            or self.written
        )

    def when_set(self, key: str) -> datetime:
        """When a field took the value that it has."""
        since = None
        for revision in self.revisions:
            if key in revision.cells:
                is_present = revision.cells[key] == self.values.get(key)
                since = (since or revision.occurred_at) if is_present else None
        return self.at if since is None or since == self.written else since

    @cached_property
    def _rows_written(self) -> dict[str, datetime]:
        return {
            path.rpartition("/")[0]: revision.occurred_at
            for revision in reversed(self.revisions)
            for path in revision.cells
        }

    def rows(self, key: str) -> Iterator[Row]:
        form_day = _day(self.values.get("date"))
        # A 211's own time is when check-in opened. Other forms may be dated at their end.
        last = self.at if self.form.number == "211" and self.text("time") else None
        for row in table_of(self.values, key):
            written = self._rows_written.get(f"{key}/{row.get('id')}", self.written)
            day, clock = _day(row.get("date")), _clock(row.get("time"))
            untimed = self.at if written == self.written else written
            if clock is None:
                is_other_day = day and day != untimed.astimezone(self.zone).date()
                at = self._on(day, timedelta()) if day and is_other_day else untimed
            elif day:
                at = self._on(day, clock, written)
                # Just after midnight, someone corrects the time to 23:50 and leaves today's date.
                if at - written > _SLIP and day == written.astimezone(self.zone).date():
                    at = self._on(day - DAY, clock)
            elif form_day:
                at = self._in_period(self._on(form_day, clock, written), clock, written)
                # A standard string's rows have no dates, and a night shift goes past midnight.
                if last and last - at > DAY / 2 and at + DAY <= written + _AHEAD:
                    at = self._on(form_day + DAY, clock)
            else:
                at = self.at_clock(row["time"], untimed) or untimed
            last = at if clock is not None else last
            yield Row(row, at, written)
