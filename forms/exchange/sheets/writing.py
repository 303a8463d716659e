"""A form as sheets: one for each table, and one for its other blocks."""

from collections.abc import Iterator, Sequence

from forms.catalogue import Field, catalogue
from forms.catalogue.definition import PICTURES, by_key
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.sheets.columns import OUTER, WIDTHS, is_cell, tables_of, targets_of
from forms.exchange.sheets.delimited import write_delimited
from forms.exchange.sheets.grid import Row, Sheet
from forms.exchange.sheets.parts import BLOCKS_HEADER, BLOCKS_TITLE, title_of
from forms.exchange.sheets.workbook import write_workbook
from forms.exchange.wording import display, stand_in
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


def _name(key: str, columns: Sequence[Field] = ()) -> str:
    inner, _, last = key.rpartition(".")
    within = "".join(f"{each.label}: " for each in columns if each.key == inner)
    return within + (last if (code := unknown_code(last)) is None else f"Code {code}")


def _sheets(document: Document) -> tuple[list[Sheet], list[str]]:
    copy, definition = document.copy, catalogue()[document.copy.form]
    values, tables = copy.values, tables_of(definition)
    filled = [each for each in tables if is_rows(values.get(each.key))] or tables[:1]
    parts = {each.label: _table(each, values.get(each.key)) for each in filled}
    fields = by_key(definition.fields)
    blocks = [
        [
            definition.names.get(key) or _name(key),
            display(fields.get(key) or stand_in(key), values[key]),
        ]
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
    columns = [(each.key, each.field or stand_in(each.key)) for each in targets]
    columns += ((key, stand_in(key)) for key in others)
    return [header, *([display(field, line.get(key)) for key, field in columns] for line in lines)]


def _lines(table: Field, rows: list[Values]) -> Iterator[Values]:
    """A row that holds a table is repeated on a line for each row of that."""
    inner = next((each.key for each in table.columns if each.columns), None)
    for number, row in enumerate(rows, 1):
        own = {key: value for key, value in row.items() if not is_blank(value)}
        held = own.pop(inner) if inner and is_rows(row.get(inner)) else [{}]
        for each in held:
            cells = {f"{inner}.{key}": each[key] for key in each if key not in ROW_KEYS}
            yield own | cells | ({OUTER: str(number)} if inner else {})
