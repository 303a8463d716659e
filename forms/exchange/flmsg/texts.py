"""A value as the text of a box, and back. What does not fit its field stays as it was typed."""

import json
import re
from collections.abc import Mapping
from datetime import tzinfo
from typing import Any

from forms import scalars
from forms.catalogue import POSITIONS, Field
from forms.exchange.flmsg import moments
from forms.exchange.flmsg.moments import Calendar
from forms.values import Values, is_blank, is_rows

_MINUTES = re.compile(r"(?i)(?<=[0-9]) ?min(?:ute)?s?\.?\s*$")
_NAME_AND_AGENCY = re.compile(r"(?s)(?:(.*) |)\(([^()]*)\)")


def fits(field: Field | None, value: object) -> bool:
    return field is not None and scalars.write(field, value) is not None


def text_of(field: Field | None, value: Any, zone: tzinfo | None) -> str:
    if is_blank(value):
        return ""
    if field and is_rows(value):
        return "; ".join(map(_commander, value))
    if not (field and fits(field, value)):
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    match field.type:
        case "position":
            return str(POSITIONS.get(value, value))
        case "datetime":
            day, _, clock = value.partition("T")
            return ", ".join(filter(None, moments.spell(day, clock, zone)))
        case "period":
            end = field.model_copy(update={"type": "datetime"})
            start, finish = (text_of(end, value.get(key), zone) for key in ("from", "to"))
            return f"{start} to {finish}".strip() if finish else start
        case "boolean" | "tick":
            return "yes" if value else "no" if field.type == "boolean" else ""
    return str(scalars.write(field, value))


def value_of(field: Field | None, text: str, calendar: Calendar) -> Any:
    if field is None or field.type in ("text", "paragraph"):
        return text
    match field.type:
        case "rows":
            return [_commander_in(each) for each in text.split("; ")]
        case "datetime":
            moment = calendar.moment(text)
            return str(moment) if moment and moment.day else text
        case "period":
            return calendar.period(text) or text
    bare = _MINUTES.sub("", text) if field.key.endswith("_minutes") else text
    read = None if scalars.is_spaced_number(field, bare) else scalars.read(field, bare)
    return read.value if read else text


def with_asides(text: str, asides: Mapping[str, str]) -> str:
    said = (f"[{label}: {aside}]" for label, aside in asides.items() if aside)
    return " ".join(filter(None, [text, *said]))


def without_asides(text: str, labels: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """`labels` and the asides go by key. If an operator has disturbed them, all is text."""
    if not labels:
        return text, {}
    keys = {label: key for key, label in labels.items()}
    first, *rest = re.split(rf"(?:^| )\[({'|'.join(map(re.escape, keys))}): ", text)
    asides = {keys[label]: aside for label, aside in zip(rest[::2], rest[1::2], strict=True)}
    if 2 * len(asides) < len(rest) or not all(each.endswith("]") for each in asides.values()):
        return text, {}
    return first, {key: aside[:-1] for key, aside in asides.items()}


# The 203's unified commanders are the one table that goes as an aside.
def _commander(row: Values) -> str:
    name, agency = (text_of(None, row.get(key), None) for key in ("name", "agency"))
    return " ".join(filter(None, [name, agency and f"({agency})"]))


def _commander_in(text: str) -> Values:
    found = _NAME_AND_AGENCY.fullmatch(text)
    return {"name": found[1], "agency": found[2]} if found else {"name": text}
