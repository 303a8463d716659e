"""One value of one type: what counts as valid, and its ICS-DES spelling both ways."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from forms.catalogue import POSITIONS, Field, Option
from forms.values import SPACE, squeeze

DAY_ZERO = date(2025, 1, 1)
MINUTES_A_DAY = 24 * 60
# Every number of this many digits is exact in a browser.
DIGITS = 15

_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_CLOCK = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]|24:00")
_SPACED = re.compile(f"[0-9][{SPACE}]+[0-9]")
_DECIMAL = re.compile(r"-?[0-9]+(?:\.[0-9]{1,6})?")
_POSITION_TITLES = {squeeze(title).upper(): code for code, title in POSITIONS.items()}
_BOOLEANS = {"Y": True, "YES": True, "1": True, "N": False, "NO": False, "0": False}


class Read(NamedTuple):
    value: Any
    warning: str = ""


class _Type(NamedTuple):
    # How a warning names the type.
    noun: str
    # Takes text without white space. None: the text is not of this type.
    read: Callable[[str, Field], Read | None]
    # None: the value is not of this type.
    write: Callable[[Any, Field], str | None]


def read(field: Field, text: str) -> Read | None:
    if field.type == "position":
        return Read(position_code(text) or text)
    if field.type not in _TYPES:
        return Read(text)
    return _TYPES[field.type].read(squeeze(text), field)


def write(field: Field, value: object) -> str | None:
    if field.type in _TYPES:
        return _TYPES[field.type].write(value, field)
    if not isinstance(value, str) or field.type == "rows":
        return None
    return position_code(value) or value if field.type == "position" else value


def ignores_space(field: Field) -> bool:
    return field.type in _TYPES


def is_spaced_number(field: Field, text: str) -> bool:
    """In a string, space within a number is ignored. As someone typed it, 10 15 is not 1015."""
    return field.type in ("integer", "decimal") and _SPACED.search(text) is not None


def noun(field: Field) -> str:
    if field.type in _TYPES:
        return _TYPES[field.type].noun
    return "a list of rows" if field.type == "rows" else "text"


def bare_position_code(text: str) -> str | None:
    code = _capitals(text.strip(SPACE))
    return code if code in POSITIONS else None


def position_code(text: str) -> str | None:
    """The code of a position given by its code or by its title."""
    return bare_position_code(text) or _POSITION_TITLES.get(_capitals(squeeze(text)))


def title_of(position: str) -> str:
    return POSITIONS.get(position_code(position) or "", position)


def _capitals(text: str) -> str:
    # Beyond ASCII, upper-casing would turn other letters into those of a code.
    return text.upper() if text.isascii() else text


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _write_date(value: object, _: Field) -> str | None:
    if not isinstance(value, str) or not _ISO_DATE.fullmatch(value):
        return None
    try:
        date.fromisoformat(value)
    except ValueError:
        return None
    return value.replace("-", "")


def _read_date(text: str, field: Field) -> Read | None:
    if _is_digits(text) and len(text) <= 5:
        return Read((DAY_ZERO + timedelta(days=int(text))).isoformat())
    value = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    return Read(value) if _write_date(value, field) else None


def _write_time(value: object, _: Field) -> str | None:
    return value.replace(":", "") if isinstance(value, str) and _CLOCK.fullmatch(value) else None


def _read_time(text: str, _: Field) -> Read | None:
    if not _is_digits(text) or len(text) > 4:
        return None
    padded = text.zfill(4)
    clock = f"{padded[:2]}:{padded[2:]}"
    if len(text) == 4 and _CLOCK.fullmatch(clock):
        return Read(clock)
    if int(text) >= MINUTES_A_DAY:
        return None
    value = "{:02}:{:02}".format(*divmod(int(text), 60))
    warning = f"{text} was read as minutes since midnight, which is {value}, not {clock}."
    return Read(value, warning if len(text) > 2 else "")


def _write_datetime(value: object, field: Field) -> str | None:
    if not isinstance(value, str):
        return None
    day, mark, clock = value.partition("T")
    parts = [_write_date(day, field), _write_time(clock, field) if mark else ""]
    return None if None in parts else "".join(map(str, parts))


def _read_datetime(text: str, field: Field) -> Read | None:
    if len(text) != 12:
        return _read_date(text, field)
    value = f"{text[:4]}-{text[4:6]}-{text[6:8]}T{text[8:10]}:{text[10:]}"
    return Read(value) if _write_datetime(value, field) else None


def _write_period(value: object, field: Field) -> str | None:
    if not isinstance(value, dict) or not value or value.keys() - {"from", "to"}:
        return None
    ends = [_write_datetime(value[end], field) if end in value else "" for end in ("from", "to")]
    return None if None in ends else "~".join(map(str, ends))


def _read_period(text: str, field: Field) -> Read | None:
    start, _, finish = text.partition("~")
    period = {}
    for end, part in (("from", start), ("to", finish)):
        if part:
            moment = _read_datetime(part, field)
            if moment is None:
                return None
            period[end] = moment.value
    return Read(period)


def _write_decimal(value: object, _: Field) -> str | None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 10**DIGITS:
        return None
    text = str(int(value)) if value == int(value) else format(Decimal(repr(value)), "f")
    return text if _is_decimal(text) else None


def _is_decimal(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text)) and len(text.lstrip("-").replace(".", "")) <= DIGITS


def _read_decimal(text: str, _: Field) -> Read | None:
    if not _is_decimal(text):
        return None
    number = float(text)
    return Read(int(number) if number.is_integer() else number)


def _write_integer(value: object, field: Field) -> str | None:
    text = _write_decimal(value, field)
    return text if text and _is_digits(text) else None


def _read_integer(text: str, field: Field) -> Read | None:
    return _read_decimal(text, field) if _is_digits(text) else None


def _write_coordinates(value: object, field: Field) -> str | None:
    if not isinstance(value, dict) or value.keys() != {"lat", "lon"}:
        return None
    lat, lon = (_write_decimal(value[key], field) for key in ("lat", "lon"))
    is_on_earth = lat and lon and abs(value["lat"]) <= 90 and abs(value["lon"]) <= 180
    return f"{lat},{lon}" if is_on_earth else None


def _read_coordinates(text: str, field: Field) -> Read | None:
    lat, lon = (_read_decimal(part, field) for part in text.partition(",")[::2])
    value = {"lat": lat.value, "lon": lon.value} if lat and lon else None
    return Read(value) if _write_coordinates(value, field) else None


def _write_boolean(value: object, _: Field) -> str | None:
    return "NY"[value] if isinstance(value, bool) else None


def _read_boolean(text: str, _: Field) -> Read | None:
    value = _BOOLEANS.get(_capitals(text))
    return None if value is None else Read(value)


def _spellings(option: Option) -> tuple[str, ...]:
    return option.code, _capitals(squeeze(option.label)), _capitals(str(option.value))


def _write_choice(value: object, field: Field) -> str | None:
    if isinstance(value, bool):
        return None
    return next((option.code for option in field.options if option.value == value), None)


def _read_choice(text: str, field: Field) -> Read | None:
    text = _capitals(text)
    return next((Read(each.value) for each in field.options if text in _spellings(each)), None)


def _write_choices(value: object, field: Field) -> str | None:
    if not isinstance(value, list):
        return None
    codes = [_write_choice(item, field) for item in value]
    return None if None in codes else ",".join(map(str, codes))


def _read_choices(text: str, field: Field) -> Read | None:
    chosen = [_read_choice(part, field) for part in text.split(",")]
    return None if None in chosen else Read([choice.value for choice in chosen if choice])


# Never in a string, so all that matters is whether a value is one.
_DRAWING = _Type("a drawing", lambda *_: None, lambda value, _: "" if type(value) is dict else None)

_TYPES: dict[str, _Type] = {
    "date": _Type("a date", _read_date, _write_date),
    "time": _Type("a time", _read_time, _write_time),
    "datetime": _Type("a date and time", _read_datetime, _write_datetime),
    "period": _Type("a period", _read_period, _write_period),
    "integer": _Type("a whole number", _read_integer, _write_integer),
    "decimal": _Type("a number", _read_decimal, _write_decimal),
    "boolean": _Type("yes or no", _read_boolean, _write_boolean),
    "tick": _Type("yes or no", _read_boolean, _write_boolean),
    "coordinates": _Type("a latitude and longitude", _read_coordinates, _write_coordinates),
    "signature": _DRAWING,
    "sketch": _DRAWING,
    "choice": _Type("one of the choices", _read_choice, _write_choice),
    "choices": _Type("among the choices", _read_choices, _write_choices),
}
