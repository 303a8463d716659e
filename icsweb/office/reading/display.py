"""References and cells in words, and the fields that a definition lacks."""

from collections.abc import Sequence
from typing import Any

from forms.catalogue import Definition, Field
from forms.catalogue.definition import VOID
from forms.exchange.wording import display, stand_in
from forms.values import ROW_KEYS, Values, is_blank, is_rows


def grouped(reference: str) -> str:
    return f"{reference[:4]}-{reference[4:]}"


def extra_fields(known: Sequence[Field], levels: Sequence[Values]) -> list[Field]:
    """Stand-ins for what the values hold and the definition lacks, so that nothing is hidden."""
    keys = {field.key for field in known}
    found = (key for level in levels for key, value in level.items() if not is_blank(value))
    return [stand_in(key) for key in dict.fromkeys(found) if key not in keys]


def extra_columns(table: Field, rows: Sequence[Values]) -> list[Field]:
    return [each for each in extra_fields(table.columns, rows) if each.key not in ROW_KEYS]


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
