"""A form's values in words, for someone who has no catalogue."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from forms.area import decimal
from forms.catalogue import POSITIONS, Field
from forms.values import Values, is_blank, is_rows

_PICTURES = {"signature": "Signed", "sketch": "A sketch, not shown", "photo": "A photo, not shown"}


def worded(field: Field, fields: Sequence[Field], values: Values) -> str:
    """One of `fields`, or nothing if it is blank. A value of the wrong type is given as it is."""
    value = _total(field, fields, values) if field.total else values.get(field.key)
    if is_blank(value) or (field.type == "tick" and value is False):
        return ""
    if field.type in _PICTURES:
        return _PICTURES[field.type]
    return _words(field, value)


def _words(field: Field, value: Any) -> str:
    labels = (option.label for option in field.options if option.value == value)
    match field.type, value:
        case _, bool():
            return "Yes" if value else "No"
        case _, list():
            return "; ".join(_words(field, each) for each in value)
        case "coordinates", {"lat": lat, "lon": lon}:
            return f"{_words(field, lat)}, {_words(field, lon)}"
        case "period", dict():
            return " ".join(
                f"{end} {_words(field, value[end])}" for end in ("from", "to") if end in value
            )
        case _, dict():
            return ", ".join(f"{key} {_words(field, each)}" for key, each in value.items())
        case (("datetime" | "period"), str()) if value[10:11] == "T":
            return f"{value[:10]} {value[11:]}"
        case "position", str():
            return POSITIONS.get(value, value)
        case _, float():
            return decimal(value)
    return next(labels, str(value))


def _total(field: Field, fields: Sequence[Field], values: Values) -> float | None:
    assert field.total
    added, taken = (
        [number for term in terms for number in _numbers(term, fields, values)]
        for terms in (field.total.add, field.total.subtract)
    )
    if added or taken:
        with suppress(OverflowError):
            total, least = sum(added) - sum(taken), field.total.at_least
            return total if least is None else max(total, least)
    return None


def _numbers(term: str, fields: Sequence[Field], values: Values) -> Iterator[float]:
    key, _, rest = term.partition(".")
    field = next(each for each in fields if each.key == key)
    value = _total(field, fields, values) if field.total else values.get(key)
    if rest:
        for row in value if is_rows(value) else ():
            yield from _numbers(rest, field.columns, row)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield value
