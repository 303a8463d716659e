"""How the text in one of a Winlink form's boxes, or a few together, stands for a form's fields."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, NamedTuple

from forms import scalars
from forms.catalogue import POSITIONS, Field
from forms.exchange.texts import text_of
from forms.exchange.winlink.moments import read_date, read_moment, read_time
from forms.values import Values

# Begins the name of each variable that only icsweb writes. Winlink carries and ignores them.
OURS = "icsweb_"

Texts = dict[str, str]


class Level(NamedTuple):
    """A form's fields, or a table's columns."""

    fields: Mapping[str, Field]
    zone: tzinfo | None = None


def value_in(text: str, field: Field, zone: tzinfo | None = None) -> Any:
    """What does not fit the field is kept as typed."""
    match field.type:
        case "date":
            return read_date(text) or text
        case "time":
            return read_time(text) or text
        case "datetime":
            return read_moment(text, zone) or text
    found = None if scalars.is_spaced_number(field, text) else scalars.read(field, text)
    return found.value if found else text


def text_for(value: Any, field: Field) -> str:
    spelling = scalars.write(field, value)
    if spelling is None or field.type in ("date", "time"):
        return text_of(value)
    if field.type == "datetime":
        return str(value).replace("T", " ")
    return text_of(POSITIONS.get(spelling, spelling) if field.type == "position" else spelling)


@dataclass(frozen=True)
class Box:
    """One variable for one field. `names` and `keys` are separated by spaces."""

    names: str
    keys: str
    # Of the input, which is one line. 0 for one that is not limited, None for a paragraph.
    width: int | None = 0

    def read(self, texts: Texts, level: Level) -> Values:
        text = texts[self.names]
        return {self.keys: text and value_in(text, level.fields[self.keys], level.zone)}

    def write(self, values: Values, level: Level) -> Texts:
        return {self.names: text_for(values.get(self.keys), level.fields[self.keys])}

    @property
    def variables(self) -> list[str]:
        return self.names.split()


class Priority(Box):
    def write(self, values: Values, level: Level) -> Texts:
        text = text_of(values.get(self.keys))
        return {
            self.names: {"urgent": "URGENT", "routine": "Routine", "low": "Low"}.get(text, text)
        }


class Person(Box):
    """A name and a position in one box. Only a position that the catalogue knows is split off."""

    @property
    def variables(self) -> list[str]:
        return [self.names, self._hint]

    @property
    def _hint(self) -> str:
        """Where our own text would be split wrongly, this holds the length of the name."""
        return f"{OURS}name_in_{self.names}"

    def read(self, texts: Texts, level: Level) -> Values:
        name, position = _split(texts[self.names], texts[self._hint])
        values = (name, scalars.position_code(position) or position)
        return dict(zip(self.keys.split(), values, strict=True))

    def write(self, values: Values, level: Level) -> Texts:
        name, position = (text_for(values.get(key), level.fields[key]) for key in self.keys.split())
        text = ", ".join(filter(None, (name, position)))
        is_plain = _split(text, "") == (name, position)
        return {self.names: text, self._hint: "" if is_plain else str(len(name))}


def _split(text: str, hint: str) -> tuple[str, str]:
    if re.fullmatch("[0-9]{1,7}", hint):
        name, rest = text[: int(hint)], text[int(hint) :]
        if not (name and rest) or rest.startswith(", "):
            return name, rest.removeprefix(", ") if name else rest
    mark = max(text.rfind(","), text.rfind("/"))
    name, position = text[: max(mark, 0)].strip(), text[mark + 1 :].strip()
    # Lo and So are names, not the Liaison and Safety Officers.
    is_name = position.istitle() and scalars.bare_position_code(position)
    return (name, position) if scalars.position_code(position) and not is_name else (text, "")


class Period(Box):
    """From and to, each in one box or in a date's and a time's."""

    def read(self, texts: Texts, level: Level) -> Values:
        parts = [texts[name] for name in self.variables]
        half = len(parts) // 2
        ends = {"from": " ".join(parts[:half]).strip(), "to": " ".join(parts[half:]).strip()}
        period = {end: read_moment(text, level.zone) for end, text in ends.items() if text}
        typed = f"{ends['from']} to {ends['to']}".strip() if ends["to"] else ends["from"]
        return {self.keys: period if all(period.values()) else typed}

    def write(self, values: Values, level: Level) -> Texts:
        period, names = values.get(self.keys), self.variables
        if not isinstance(period, dict) or scalars.write(level.fields[self.keys], period) is None:
            return dict.fromkeys(names, "") | {names[0]: text_of(period)}
        ends = [period.get(end, "").partition("T")[::2] for end in ("from", "to")]
        parts = [*ends[0], *ends[1]] if len(names) == 4 else [" ".join(e).strip() for e in ends]
        return dict(zip(names, parts, strict=True))


class Logged(Box):
    """When an entry of a log was made: its time, with or without its date."""

    def read(self, texts: Texts, level: Level) -> Values:
        text = texts[self.names]
        if moment := read_moment(text, level.zone):
            return dict(zip(("date", "time"), moment.partition("T")[::2], strict=True))
        return {"time": read_time(text) or text}

    def write(self, values: Values, level: Level) -> Texts:
        return {self.names: f"{text_of(values.get('date'))} {text_of(values.get('time'))}".strip()}


@dataclass(frozen=True)
class Pair(Box):
    """Two boxes for one field: the first's text, `joint`, and the second's."""

    joint: str = " "
    second: str = ".+"

    def read(self, texts: Texts, level: Level) -> Values:
        first, second = (texts[name] for name in self.variables)
        return {self.keys: f"{first}{self.joint}{second}".strip() if second else first}

    def write(self, values: Values, level: Level) -> Texts:
        text = text_of(values.get(self.keys))
        first, joint, second = f" {text}".rpartition(self.joint)
        parts = (
            (first.strip(), second) if joint and re.fullmatch(self.second, second) else (text, "")
        )
        return dict(zip(self.variables, parts, strict=True))


class Place(Box):
    def read(self, texts: Texts, level: Level) -> Values:
        parts = [texts[name] for name in self.variables]
        typed = ", ".join(filter(None, parts))
        if not all(re.fullmatch(r"[-+]?[0-9]{1,3}(\.[0-9]+)?", each) for each in parts):
            return {self.keys: typed}
        place = {"lat": round(float(parts[0]), 6), "lon": round(float(parts[1]), 6)}
        return {self.keys: place if scalars.write(level.fields[self.keys], place) else typed}

    def write(self, values: Values, level: Level) -> Texts:
        spelling = scalars.write(level.fields[self.keys], values.get(self.keys))
        parts = spelling.split(",") if spelling else (text_of(values.get(self.keys)), "")
        return dict(zip(self.variables, parts, strict=True))
