"""A form's values in words, as a person reads them in a file or on a page."""

import json
from collections.abc import Sequence
from typing import Any

from forms import scalars
from forms.catalogue import POSITIONS, Field
from forms.catalogue.totals import shown_value
from forms.validation import code_name
from forms.values import Values, is_blank, unknown_code

_PICTURES = {"signature": "(signed)", "sketch": "(a sketch)", "photo": "(a photo)"}


def display(field: Field, value: Any) -> str:
    """A value that does not fit its field is given as it is."""
    if is_blank(value):
        return ""
    spelling = scalars.write(field, value)
    if spelling is None:
        if isinstance(value, str):
            return value
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    labels = {option.value: option.label for option in field.options}
    match field.type:
        case "choices":
            return ", ".join(labels[item] for item in value)
        case "choice":
            return labels[value]
        case "coordinates" | "integer" | "decimal":
            return spelling.replace(",", ", ")
        case "period":
            start, end = (value.get(each, "").replace("T", " ") for each in ("from", "to"))
            if start and end:
                return f"{start} to {end}"
            return f"From {start}" if start else f"Until {end}"
        case "boolean" | "tick":
            return "Yes" if value else "No"
        case "datetime":
            return str(value).replace("T", " ")
        case "position":
            return POSITIONS.get(scalars.bare_position_code(value) or "", str(value))
    return _PICTURES.get(field.type, str(value))


def worded(field: Field, neighbours: Sequence[Field], values: Values) -> str:
    """The field's value or total. Nothing for a box that is not ticked."""
    value = shown_value(field, neighbours, values)
    if field.total:
        # It may be less than zero, which no whole number on a form is.
        return "" if value is None else str(value)
    return "" if field.type == "tick" and value is False else display(field, value)


def stand_in(key: str) -> Field:
    """For a value that the form's definition has no field for."""
    code = unknown_code(key)
    label = key.replace("_", " ").capitalize() if code is None else code_name(code)
    return Field.model_construct(key=key, label=label, type="paragraph")


def listed(words: Sequence[object], most: int = 8) -> str:
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(map(str, words[:most])) + more
