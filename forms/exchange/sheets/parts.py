"""The tables in a file: where each begins, and which of a form's it is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import cast

from forms.catalogue import Definition, Field, catalogue
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.columns import SURE, match, score, tables_of, words_of
from forms.exchange.sheets.grid import Row, Sheet, cell_at, filled_in, one_line
from forms.values import Mode

# In place of a table's key: the form's other blocks, as a list of names and values.
BLOCKS = "*"
BLOCKS_TITLE, BLOCKS_HEADER = "Other blocks", ["Block", "Value"]
# How far down a header is looked for.
HEAD = 30
_MOST_PARTS = 50

_OURS = re.compile(r"ICS ([0-9]{3}[A-Z]{0,2}) \u00b7 (.+)")
_MODE = re.compile(r"\W*(?:this is an? )?(exercise|test|actual)\W*", re.I)


@dataclass
class Part:
    name: str
    sheet: Sheet
    # Of the sheet's rows.
    start: int
    end: int
    # The form that icsweb wrote it from. Then each line is a row, and its text is exact.
    written_from: str = ""
    table: str = ""
    # The header is the rows before `body`, from `head` on.
    head: int = 0
    body: int = 0
    columns: list[str] = field(default_factory=list)

    @property
    def header(self) -> Row:
        return header_of(self.sheet.rows[self.head : self.body])

    @property
    def rows(self) -> list[Row]:
        return self.sheet.rows[self.body : self.end]


def title_of(definition: Definition, name: str, mode: Mode | None) -> Row:
    return [f"ICS {definition.form} \u00b7 {name}", (mode or "").upper()]


def written_from(row: Row) -> re.Match[str] | None:
    found = _OURS.fullmatch(row[0].strip()) if row else None
    is_title = found and found[1] in catalogue() and all(map(mode_in, filled_in(row[1:])))
    return found if is_title else None


def mode_in(cell: str) -> Mode | None:
    found = _MODE.fullmatch(cell) if len(cell) < 60 else None
    return cast(Mode, found[1].lower()) if found else None


def header_of(rows: list[Row]) -> Row:
    """Of two rows, a cell of the first may stand over several of the second."""
    if len(rows) < 2:
        return [one_line(cell) for cell in rows[0]] if rows else []
    header, over = [], ""
    for at in range(max(map(len, rows))):
        upper, lower = (one_line(cell_at(row, at)) for row in rows)
        over = upper or (over if lower else "")
        header.append(over if over == lower else f"{over} {lower}".strip())
    return header


def parts_of(sheets: list[Sheet], definition: Definition) -> list[Part]:
    found = (each for sheet in sheets for each in _placed(sheet, definition))
    parts = list(islice(found, _MOST_PARTS + 1))
    if len(parts) > _MOST_PARTS:
        raise ExchangeError(f"The file has more than the limit of {_MOST_PARTS} tables.")
    for part in parts:
        part.table = "" if part.sheet.is_hidden else part.table
    return parts


def _placed(sheet: Sheet, definition: Definition) -> Iterator[Part]:
    for stretch in _stretches(sheet):
        if stretch.written_from:
            yield _as_written(stretch, definition)
            continue
        part: Part | None = stretch
        while part:
            place(part, tables_of(definition))
            yield part
            part = _split(part, definition)


def _stretches(sheet: Sheet) -> Iterator[Part]:
    titles = {}
    for at, row in enumerate(sheet.rows):
        if (found := written_from(row)) and not (at and sheet.rows[at - 1]):
            titles[at] = found
    starts = sorted({0, *titles})
    for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        if title := titles.get(start):
            yield Part(title[2], sheet, start, end, title[1])
        elif any(sheet.rows[start:end]):
            yield Part(sheet.name or "The sheet", sheet, start, end)


def _as_written(part: Part, definition: Definition) -> Part:
    own = [each for each in tables_of(definition) if each.label == part.name]
    if part.name == BLOCKS_TITLE:
        part.table, part.head, part.body = BLOCKS, part.start + 1, part.start + 2
    else:
        place(part, own or tables_of(definition))
    return part


def place(part: Part, tables: list[Field]) -> float:
    """Finds the best header and table, and gives its score. The first of equals is taken."""
    rows, best = part.sheet.rows, 0.0
    part.head = part.body = part.start
    lines = [at for at in range(part.start, part.end) if rows[at]][:HEAD]
    is_wide = any(len(filled_in(rows[at])) > 1 for at in lines)
    for at in lines:
        if is_wide and len(filled_in(rows[at])) < 2:
            continue
        for table in tables:
            found, depth = score(rows[at], table), 1
            is_pair = at + 1 in lines and len(filled_in(rows[at + 1])) > 1
            both = score(header_of(rows[at : at + 2]), table) if is_pair else 0
            if is_pair and both >= max(found, score(rows[at + 1], table)) + 0.9:
                found, depth = both, 2
            found += 0.5 * (found > 0 and words_of(part.name) == words_of(table.label))
            if found > best:
                best, part.table, part.head, part.body = found, table.key, at, at + depth
        # Once a header fits whole, a later one is another table's.
        if part.head == at and best and _is_whole(part.header, tables):
            break
    return best


def _is_whole(row: Row, tables: list[Field]) -> bool:
    cells = filled_in(row)
    if len(cells) < 2 or any(re.match(r"[0-9]+(?![0-9]*[a-z]?[.)] )", cell) for cell in cells):
        return False
    sure = max(sum(each.rank >= SURE for each in match(row, table)) for table in tables)
    return sure >= 2 and 4 * sure >= 3 * len(cells)


def _split(part: Part, definition: Definition) -> Part | None:
    """Another table under this one: after a gap or a title, a header that is not the same."""
    rows, tables = part.sheet.rows, tables_of(definition)
    for at in range(part.body + 1, part.end) if part.table else ():
        is_apart = len(filled_in(rows[at - 1])) < 2
        if is_apart and header_of([rows[at]]) != part.header and _is_whole(rows[at], tables):
            end, part.end = part.end, at
            return Part(f"{part.sheet.name or 'The sheet'}, from row {at + 1}", part.sheet, at, end)
    return None


def likely_forms(sheets: list[Sheet]) -> list[str]:
    """Those that the file fits best. None if it fits no form at all."""
    stretches = [part for sheet in sheets if not sheet.is_hidden for part in _stretches(sheet)]
    if written := next((part.written_from for part in stretches if part.written_from), ""):
        return [written]
    scores: dict[str, int] = {}
    for form, definition in catalogue().items():
        for part in stretches[:4]:
            found = place(part, tables_of(definition))
            above = (cell for row in part.sheet.rows[part.start : part.head] for cell in row)
            title = " ".join([part.name, *above]).lower()
            is_named = re.search(rf"\b(ics|form)\W*{form}a?\b", title, re.I)
            is_named = is_named or re.search(re.escape(definition.title.lower()), title)
            if found:
                scores[form] = max(round(found) + 3 * bool(is_named), scores.get(form, 0))
    return [form for form, found in scores.items() if found == max(scores.values())]
