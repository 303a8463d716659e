"""A form as sheets: one for each table, and one for its other blocks."""

import json
from collections.abc import Iterator, Sequence

from forms import scalars
from forms.catalogue import POSITIONS, Field, catalogue
from forms.catalogue.definition import PICTURES
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.sheets.columns import OUTER, WIDTHS, is_cell, tables_of, targets_of
from forms.exchange.sheets.delimited import write_delimited
from forms.exchange.sheets.grid import Row, Sheet
from forms.exchange.sheets.parts import BLOCKS_HEADER, BLOCKS_TITLE, title_of
from forms.exchange.sheets.workbook import write_workbook
from forms.values import ROW_KEYS, Values, is_blank, is_rows, unknown_code


def write_csv(document: Document, options: Options) -> list[Written]:
    sheets, warnings = _sheets(document)
    rows = [row for sheet in sheets for row in ([], *sheet.rows)][1:]
    if any("\0" in cell for row in rows for cell in row):
        warnings.append("A text file cannot hold a NUL character. Each became U+FFFD.")
    return [Written(file_name(document.copy, ".csv"), write_delimited(rows), warnings)]


def write_xlsx(document: Document, options: Options) -> list[Written]:
    sheets, warnings = _sheets(document)
    return [Written(file_name(document.copy, ".xlsx"), write_workbook(sheets), warnings)]


def text_of(field: Field | None, value: object) -> str:
    """As a person reads it, and as the reader takes it back."""
    if is_blank(value):
        return ""
    if field is None or scalars.write(field, value) is None:
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    labels = {option.value: option.label for option in field.options}
    if isinstance(value, list):
        return ", ".join(labels[each] for each in value)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if field.type == "period" and isinstance(value, dict):
        ends = " to ".join(value[end].replace("T", " ") for end in ("from", "to") if end in value)
        return ends if len(value) == 2 else f"{'From' if 'from' in value else 'Until'} {ends}"
    if field.type in ("coordinates", "decimal", "integer"):
        return str(scalars.write(field, value)).replace(",", ", ")
    if field.options and isinstance(value, str | int):
        return labels[value]
    if field.type == "position":
        return POSITIONS.get(str(value), str(value))
    return str(value).replace("T", " ") if field.type == "datetime" else str(value)


def _name(key: str, columns: Sequence[Field] = ()) -> str:
    inner, _, last = key.rpartition(".")
    within = "".join(f"{each.label}: " for each in columns if each.key == inner)
    return within + (last if (code := unknown_code(last)) is None else f"Code {code}")


def _sheets(document: Document) -> tuple[list[Sheet], list[str]]:
    copy, definition = document.copy, catalogue()[document.copy.form]
    values, tables = copy.values, tables_of(definition)
    filled = [each for each in tables if is_rows(values.get(each.key))] or tables[:1]
    parts = {each.label: _table(each, values.get(each.key)) for each in filled}
    fields = {each.key: each for each in definition.fields}
    blocks = [
        [definition.names.get(key) or _name(key), text_of(fields.get(key), values[key])]
        for key in dict.fromkeys([*fields, *values])
        if not is_blank(values.get(key))
        if key not in fields or is_cell(fields[key]) or _is_text(fields[key], values[key])
    ]
    parts |= {BLOCKS_TITLE: [BLOCKS_HEADER, *blocks]} if blocks else {}
    sheets = [
        Sheet(name, [title_of(definition, name, copy.mode), *rows]) for name, rows in parts.items()
    ]
    if not is_blank(values.get("void")):
        sheets.insert(0, sheets.pop())
    pictures = list(dict.fromkeys(_pictures(definition.fields, values)))
    return sheets, [f"Left out: {', '.join(pictures)}."] * bool(pictures)


def _is_text(field: Field, value: object) -> bool:
    """Where rows should be."""
    return bool(field.columns) and not is_rows(value)


def _pictures(fields: Sequence[Field], values: Values) -> Iterator[str]:
    for field in fields:
        value = values.get(field.key)
        if field.key == "photos" and is_rows(value):
            yield "photos and their captions"
        elif field.type in PICTURES and not is_blank(value):
            yield {"signature": "signatures", "sketch": "the sketch"}.get(field.type, "photos")
        elif is_rows(value):
            yield from (name for row in value for name in _pictures(field.columns, row))


def _table(table: Field, rows: object) -> list[Row]:
    lines = list(_lines(table, rows if is_rows(rows) else []))
    targets = [each for each in targets_of(table) if each.key not in WIDTHS]
    known = {*(each.key for each in targets), *ROW_KEYS}
    known |= {each.key for each in table.columns if each.type in PICTURES}
    others = list(dict.fromkeys(key for line in lines for key in line if key not in known))
    header = [*(each.label for each in targets), *(_name(key, table.columns) for key in others)]
    columns = [*((each.key, each.field) for each in targets), *((key, None) for key in others)]
    return [header, *([text_of(field, line.get(key)) for key, field in columns] for line in lines)]


def _lines(table: Field, rows: list[Values]) -> Iterator[Values]:
    """A row that holds a table is repeated on a line for each row of that."""
    inner = next((each.key for each in table.columns if each.columns), None)
    for number, row in enumerate(rows, 1):
        own = {key: value for key, value in row.items() if not is_blank(value)}
        held = own.pop(inner) if inner and is_rows(row.get(inner)) else [{}]
        for each in held:
            cells = {f"{inner}.{key}": each[key] for key in each if key not in ROW_KEYS}
            yield own | cells | ({OUTER: str(number)} if inner else {})
