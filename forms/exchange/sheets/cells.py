"""A cell's text as a value. frontend/src/sheets/cells.ts is the same."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from forms import scalars
from forms.catalogue import Field
from forms.exchange.sheets.grid import NAMES
from forms.exchange.times import clock_of

# Each way that a text can be read, by the convention under which it is. "" is any.
Readings = dict[str, Any]

ORDERS = ("dmy", "mdy", "ymd")
MARKS = ("point", "comma")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+", re.I)
_FIGURES = re.compile(r"(\d{1,4})[-/. ] ?(\d{1,2})[-/. ] ?(\d{1,4})\.?", re.A)
_TIME = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d))?\s*(?:([ap])\.?m?\.?)?\s*(?:l|h|hrs?)?", re.I | re.A)
_SECONDS = re.compile(r"(?<=\d:\d\d):\d\d(?:[.,]\d+)?")
_TIME_AT_END = re.compile(
    r"(.+?)(?:[\s,]+(?:at\s+)?|(?<=\d)T)((?:\d{3,4}|\d{1,2}[:.h]\d\d|\d{1,2}(?=\s*[ap]))[ a-z.]*)",
    re.I | re.A,
)
_NUMBERS = {
    "point": re.compile(r"-?(?:[1-9]\d{0,2}(?:[, ']\d{3})+|\d+)(?:\.\d+)?", re.A),
    "comma": re.compile(r"-?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d+)(?:,\d+)?", re.A),
}
_RADIO = re.compile(r"(?:^|_)(?:frequency|tone)$|^[af]m$")
_LONGEST = 60


def _day(year: str, month: str, day: str) -> str | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        found = date(int(year if len(year) == 4 else f"20{year}"), int(month), int(day))
    except ValueError:
        return None
    return found.isoformat() if 1900 <= found.year < 2100 else None


def _dates(text: str) -> Readings:
    text, found = _WEEKDAY.sub("", text), {}
    if re.fullmatch(r"[0-9]{8}", text):
        found = {"": _day(text[:4], text[4:6], text[6:])}
    elif figures := _FIGURES.fullmatch(text):
        a, b, c = figures.groups()
        found = {"dmy": _day(c, b, a), "mdy": _day(c, a, b), "ymd": _day(a, b, c)}
        found = {"": found["ymd"]} if len(a) == 4 else found
    elif re.fullmatch(r"[a-z0-9\s,./-]+", text := text.lower()):
        words = re.findall(r"[a-z]+|[0-9]+", text)
        words = [word for word in words if word not in ("st", "nd", "rd", "th", "of")]
        named = next((at for at, word in enumerate(words) if word[:3] in _MONTHS), 2)
        if len(words) == 3 and named < 2:
            month = str(_MONTHS.index(words.pop(named)[:3]) + 1)
            day, year = reversed(words) if named and len(words[0]) == 4 else words
            found = {"": _day(year, month, day)}
    return {order: day for order, day in found.items() if day}


def time_in(text: str) -> str | None:
    found = _TIME.fullmatch(_SECONDS.sub("", text))
    hours, minutes, half = found.groups() if found else (None, None, None)
    if not hours or not (minutes or half):
        return None
    return clock_of(int(hours), int(minutes or 0), half or "")


def has_seconds(text: str) -> bool:
    return any(found[0].strip(":0.,") for found in _SECONDS.finditer(text))


def _moments(text: str) -> Readings:
    found = _TIME_AT_END.fullmatch(_SECONDS.sub("", text))
    clock = time_in(found[2]) if found else None
    days = _dates(found[1]) if found and clock else {}
    return {order: f"{day}T{clock}" for order, day in days.items()} or _dates(text)


def _numbers(field: Field, text: str) -> Readings:
    text, found = re.sub(r"^\$ ?| ?\$$", "", text), Readings()
    for mark, pattern in _NUMBERS.items():
        if pattern.fullmatch(text):
            whole, _, part = text.partition("." if mark == "point" else ",")
            whole = re.sub(r"[,. ']", "", whole)
            # Nobody writes a count of one as 1,000.
            is_whole = field.type == "integer" and part in ("0", "00")
            read = scalars.read(field, f"{whole}.{part}" if part and not is_whole else whole)
            found |= {mark: read.value} if read else {}
    return found


def _period(text: str) -> Readings:
    found = re.fullmatch(r"(?:from )?(.+?)(?: (?:to|-|\u2013) (.+))?", text, re.I)
    until = re.fullmatch(r"until (.+)", text, re.I)
    start, finish = (None, until[1]) if until else found.groups() if found else (None, None)
    ends = {end: _moments(each) for end, each in (("from", start), ("to", finish)) if each}
    orders = [order for order in ("", *ORDERS) if any(order in each for each in ends.values())]
    periods = {
        order: {end: each.get(order, each.get("")) for end, each in ends.items()}
        for order in orders
    }
    return {order: period for order, period in periods.items() if all(period.values())}


def mode_of(text: str) -> str | None:
    """Analog, digital or mixed, from the name of a radio's mode."""
    return next((mode for mode, names in NAMES["modes"].items() if text.upper() in names), None)


def readings_of(field: Field, text: str) -> Readings:
    """None at all if the text is not of the field's type. A date or time may be both."""
    if field.type in ("text", "paragraph"):
        is_figure = _RADIO.search(field.key) and re.fullmatch(r"[0-9]+,[0-9]+(?: ?[NW])?", text)
        return {"": text.replace(",", ".") if is_figure else text}
    if field.type == "position":
        return {"": scalars.position_code(text) or text}
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if field.type in ("date", "time", "datetime", "period", "integer", "decimal"):
        if len(text) > _LONGEST:
            return {}
        if field.type in ("integer", "decimal"):
            return _numbers(field, text)
        if field.type == "time" and (clock := time_in(text)):
            return {"": clock}
        return _period(text) if field.type == "period" else _moments(text)
    if field.type in ("boolean", "tick") and text.lower() in (*NAMES["yes"], *NAMES["no"]):
        return {"": text.lower() in NAMES["yes"]}
    read = scalars.read(field, text)
    return {"": read.value} if read else {}


@dataclass
class Question:
    """About the first cell that the sheet itself does not settle."""

    about: str
    place: str
    text: str
    readings: Readings
    count: int = 0
    # The convention that was given, or that other cells show. Empty while there is none.
    answer: str = ""
    # The cell that shows it.
    shown_by: str = ""


class Conventions:
    """How one file writes dates and numbers: as it was told, or as its other cells show."""

    def __init__(self, cells: Iterable[tuple[str, Readings]], given: Sequence[str]) -> None:
        self.given = given
        self.questions: dict[str, Question] = {}
        self._possible = {"dates": set(ORDERS), "numbers": set(MARKS)}
        self._shown_by: dict[str, str] = {}
        for text, readings in cells:
            about = _about(readings)
            if about and not self._possible[about] <= readings.keys():
                self._possible[about] &= readings.keys()
                self._shown_by[about] = text

    def value_of(self, readings: Readings, text: str, place: str) -> Any:
        """None if it has no reading, or more than one."""
        if len({str(value) for value in readings.values()}) < 2:
            return next(iter(readings.values()), None)
        about = _about(readings)
        question = self.questions.setdefault(about, Question(about, place, text, readings))
        question.count += 1
        given = [each for each in readings if each in self.given]
        left = given or [each for each in readings if each in self._possible[about]]
        if len({str(readings[each]) for each in left}) != 1:
            if question.answer:
                self.questions[about] = Question(about, place, text, readings, question.count)
            return None
        if question.count == 1:
            question.answer, question.shown_by = left[0], "" if given else self._shown_by[about]
        return readings[left[0]]


def _about(readings: Readings) -> str:
    first = next(iter(readings), "")
    return "" if "" in readings or not first else "dates" if first in ORDERS else "numbers"
