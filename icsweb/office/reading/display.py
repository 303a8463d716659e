"""Values, and the cells that hold them, in words."""

import json
from collections.abc import Sequence
from typing import Any

from forms import scalars
from forms.catalogue import POSITIONS, Definition, Field
from forms.catalogue.definition import VOID
from forms.validation import code_name
from forms.values import ROW_KEYS, Values, is_blank, is_rows, unknown_code

_PICTURES = {"signature": "(signed)", "sketch": "(a sketch)", "photo": "(a photo)"}


def display(field: Field, value: Any) -> str:
    if is_blank(value):
        return ""
    if scalars.write(field, value) is None:
        if isinstance(value, str):
            return value
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    labels = {option.value: option.label for option in field.options}
    match field.type:
        case "choices":
            return ", ".join(labels[item] for item in value)
        case "choice":
            return labels[value]
        case "coordinates":
            return str(scalars.write(field, value)).replace(",", ", ")
        case "integer" | "decimal":
            return str(scalars.write(field, value))
        case "period":
            start, end = (value.get(each, "").replace("T", " ") for each in ("from", "to"))
            return (
                f"{start} to {end}"
                if start and end
                else f"From {start}"
                if start
                else f"Until {end}"
            )
        case "boolean" | "tick":
            return "Yes" if value else "No"
        case "datetime":
            return str(value).replace("T", " ")
        case "position":
            return POSITIONS.get(scalars.bare_position_code(value) or "", str(value))
    return _PICTURES.get(field.type, str(value))


def grouped(reference: str) -> str:
    return f"{reference[:4]}-{reference[4:]}"


def extra_fields(known: Sequence[Field], levels: Sequence[Values]) -> list[Field]:
    """Stand-ins for what the values hold and the definition lacks, so that nothing is hidden."""
    keys = {field.key for field in known}
    found = (key for level in levels for key, value in level.items() if not is_blank(value))
    return [stand_in(key) for key in dict.fromkeys(found) if key not in keys]


def extra_columns(table: Field, rows: Sequence[Values]) -> list[Field]:
    return [each for each in extra_fields(table.columns, rows) if each.key not in ROW_KEYS]


def stand_in(key: str) -> Field:
    code = unknown_code(key)
    label = key.replace("_", " ").capitalize() if code is None else code_name(code)
    return Field.model_construct(key=key, label=label, type="paragraph")


def describe_cell(definition: Definition, path: str, values: Values) -> tuple[Field, str]:
    """A cell's field, and its name, such as "8. Activity log, entry 2: Time"."""
    first, *rest = path.split("/")
    field = _field(definition.fields, first)
    name, held = definition.names.get(first, field.label), values.get(first)
    for row_id, key in zip(rest[::2], rest[1::2], strict=False):
        rows, row_name = held if is_rows(held) else [], field.row_name or "row"
        place = next((at for at, row in enumerate(rows) if row.get("id") == row_id), None)
        name += f", a removed {row_name}" if place is None else f", {row_name} {place + 1}"
        held = None if place is None else rows[place].get(key)
        field = _field(field.columns, key)
        if key not in ROW_KEYS:
            name += f": {field.label}"
    return field, name


def cell_words(field: Field, path: str, value: Any) -> str:
    """What a revision wrote in a cell."""
    if path.endswith("/removed"):
        return "(removed)" if value else "(kept)"
    if path == VOID.key and is_blank(value):
        return "(not void)"
    return display(field, value) or "(erased)"


def _field(fields: Sequence[Field], key: str) -> Field:
    return next((field for field in fields if field.key == key), None) or stand_in(key)
