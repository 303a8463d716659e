"""Values with a shape: dates, times, numbers, references, checks and stamps."""

import re

from forms.reference import ALPHABET, base32
from forms.relay.packing.choices import Choices
from forms.relay.packing.coder import DAMAGED, PackingError

_DATE = "[0-9]{4}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])"
_TIME = "(?:[01][0-9]|2[0-4])[0-5][0-9]"
_MOMENT = f"{_DATE}(?:{_TIME})?"
_NUMBER = r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,8})?"
_STAMP = f"(?:[{ALPHABET}]{{4}}-)?[1-9][0-9]{{0,5}}"

# Each kind's shape, and a value of that shape to stand in while decoding.
SHAPES = {
    "date": (re.compile(_DATE), "20250101"),
    "time": (re.compile(_TIME), "0000"),
    "datetime": (re.compile(_MOMENT), "20250101"),
    "period": (re.compile(f"{_MOMENT}~{_MOMENT}"), "20250101~20250101"),
    "integer": (re.compile(_NUMBER), "0"),
    "decimal": (re.compile(_NUMBER), "0"),
    "coordinates": (re.compile(f"{_NUMBER},{_NUMBER}"), "0,0"),
    "reference": (re.compile(f"[{ALPHABET}]{{8}}"), "00000000"),
    "check": (re.compile(f"[0-3][{ALPHABET}]{{6}}"), "0000000"),
    "stamps": (re.compile(rf"{_STAMP}(?:\.{_STAMP}){{0,15}}"), "1"),
}

# Every month has 31 days here, so that no calendar is needed.
_YEAR = 12 * 31
_FIRST_DAY = 2025 * _YEAR
_ERA_BITS = 12
_MINUTES = (
    [0],
    [30],
    [15, 45],
    [5, 10, 20, 25, 35, 40, 50, 55],
    [minute for minute in range(60) if minute % 5],
)
_MINUTE_WEIGHTS = (30, 12, 8, 15, 35)
_FIRST_DIGITS = (30, 18, 12, 10, 9, 6, 5, 5, 5)
_MOST_STAMPS = 16
# The priors of a minus sign and of a fraction, and the weights of 0 to 15 whole digits.
_NUMBERS = {
    "integer": (2, 2, (100, 450, 300, 100, 25, 8, 4, *[1] * 9)),
    "decimal": (5, 150, (40, 120, 220, 200, 130, 100, 90, 60, 25, 5, *[1] * 6)),
    "latitude": (100, 980, (5, 20, 960, *[1] * 13)),
    "longitude": (850, 980, (5, 20, 400, 560, *[1] * 12)),
}
_PLACES = (30, 25, 8, 10, 8, 30, 1, 1)


class Figures:
    def __init__(self, choices: Choices) -> None:
        self._choices = choices
        self._coder = choices.coder
        self._day: int | None = None
        self._time = ""
        self._tag = ""

    def code(self, kind: str, key: str, text: str) -> str:
        """`key` names the values that are alike, such as those of a column."""
        match kind:
            case "date":
                return self._date(key, text)
            case "time":
                return self._clock(key, text)
            case "datetime":
                return self._moment(key, text)
            case "period":
                start, end = text.split("~")
                return f"{self._moment(key, start)}~{self._moment(key, end)}"
            case "coordinates":
                north, east = text.split(",")
                north = self._number("latitude", "latitude", north)
                return f"{north},{self._number('longitude', 'longitude', east)}"
            case "reference":
                return self._base32(40, text)
            case "check":
                return self._base32(32, text)
            case "stamps":
                return self._stamps(text.split("."))
        return self._number(kind, key, text)

    def _date(self, key: str, text: str) -> str:
        day = int(text[:4]) * _YEAR + (int(text[4:6]) - 1) * 31 + int(text[6:]) - 1
        if self._day is None:
            since = day - _FIRST_DAY
            era = self._choices.signed("era", 300, since >> _ERA_BITS)
            day = _FIRST_DAY + (era << _ERA_BITS) + self._coder.bits(_ERA_BITS, since)
        else:
            day = self._day + self._choices.signed(f"days {key}", 600, day - self._day)
        if not 0 <= day < 10_000 * _YEAR:
            raise PackingError(DAMAGED)
        self._day = day
        return f"{day // _YEAR:04}{day % _YEAR // 31 + 1:02}{day % 31 + 1:02}"

    def _clock(self, key: str, text: str) -> str:
        choices, last = self._choices, self._time
        if last and choices.flag(f"same time {key}", 250, text == last):
            return last
        hour, minute = int(text[:2]), int(text[2:])
        later = (hour - int(last[:2] or 0)) % 25
        if last and choices.flag(f"soon {key}", 450, later < 3):
            hour = (int(last[:2]) + choices.pick("hours", (3, 3, 1), later)) % 25
        else:
            hour = self._coder.uniform(25, hour)
        group = next(index for index, each in enumerate(_MINUTES) if minute in each)
        place = _MINUTES[group].index(minute)
        minutes = _MINUTES[choices.pick("minutes", _MINUTE_WEIGHTS, group)]
        self._time = f"{hour:02}{minutes[self._coder.uniform(len(minutes), place)]:02}"
        return self._time

    def _moment(self, key: str, text: str) -> str:
        date = self._date(key, text[:8])
        has_time = self._choices.flag("has time", 850, len(text) > 8)
        return date + self._clock(key, text[8:] or "0000") if has_time else date

    def _number(self, kind: str, key: str, text: str) -> str:
        choices, (minus, point, lengths) = self._choices, _NUMBERS[kind]
        sign = "-" if choices.flag(f"minus {key}", minus, text[0] == "-") else ""
        whole, _, fraction = text.lstrip("-").partition(".")
        length = choices.pick(f"digits {key}", lengths, len(whole.lstrip("0")))
        digits = "0"
        if length:
            digits = str(1 + choices.pick(f"first {key}", _FIRST_DIGITS, int(whole[0]) - 1))
        while len(digits) < length:
            rest = whole[len(digits) :]
            if digits[-1] != "0" and choices.flag(f"round {key}", 350, not rest.strip("0")):
                break
            digits += self._digit(rest, 0)
        digits = sign + digits.ljust(length, "0")
        if not choices.flag(f"fraction {key}", point, bool(fraction)):
            return digits
        places = 1 + choices.pick("places", _PLACES, len(fraction) - 1)
        return f"{digits}." + "".join(self._digit(fraction, at) for at in range(places))

    def _digit(self, digits: str, at: int) -> str:
        return str(self._coder.uniform(10, int(digits[at : at + 1] or 0)))

    def _base32(self, bits: int, text: str) -> str:
        number = sum(ALPHABET.index(each) << 5 * at for at, each in enumerate(reversed(text)))
        return base32(self._coder.bits(bits, number), (bits + 4) // 5)

    def _stamps(self, stamps: list[str]) -> str:
        choices = self._choices
        count = 1 + choices.pick("stamps", (200, 40, 8, *[1] * (_MOST_STAMPS - 3)), len(stamps) - 1)
        coded = []
        for stamp in (stamps * count)[:count]:
            tag, _, number = stamp.rpartition("-")
            prefix = ""
            if choices.flag("tagged", 300, bool(tag)):
                if not self._tag or choices.flag("new tag", 300, tag != self._tag):
                    self._tag = self._base32(20, tag)
                prefix = f"{self._tag}-"
            coded.append(f"{prefix}{1 + choices.number('stamp', 700, int(number) - 1)}")
        return ".".join(coded)
