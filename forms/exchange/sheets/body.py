"""What each line under a header is. frontend/src/sheets/body.ts is the same."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from forms.catalogue import Field
from forms.exchange.sheets.cells import readings_of, time_in
from forms.exchange.sheets.columns import words_of
from forms.exchange.sheets.grid import Row, filled_in

Kind = Literal["row", "heading", "note", "nothing"]

_FILLER = re.compile(r"[\s\-_=*`.\u2013\u2014\u2026\u22ee]*")
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?", re.I)
_SET_OFF = re.compile(r"^[-=*#\u2014\[]|:$")
_LONGEST_HEADING = 80


class Line(NamedTuple):
    kind: Kind
    # It has one cell filled, so its kind is a judgement.
    is_lone: bool = False


def lines_of(rows: Sequence[Row], header: Row, fields: Sequence[Field | None]) -> list[Line]:
    """`fields` are those that the columns go into."""
    said = [{at: c.strip() for at, c in enumerate(row) if not _FILLER.fullmatch(c)} for row in rows]
    full = [index for index, cells in enumerate(said) if len(cells) > 1]
    widths = sorted(len(said[index]) for index in full)
    usual = widths[len(widths) // 2] if widths else 0
    named = [at for at, field in enumerate(fields) if field and field.required]
    last = max((index for index in full if len(said[index]) > 2), default=len(rows))
    first = next((cells for cells in said if cells), {})
    lines: list[Line] = []
    for index, cells in enumerate(said):
        texts, is_apart = list(cells.values()), index > 0 and not said[index - 1]
        is_nameless = bool(named) and not any(at in cells for at in named)
        if not cells or _is_repeat(rows[index], header):
            lines.append(Line("nothing"))
        elif _is_total(texts) or (len(cells) == 2 and usual > 5 and is_nameless and index > last):
            lines.append(Line("note"))
        elif len(cells) > 1 or usual < 2:
            lines.append(Line("row"))
        else:
            [(at, text)] = cells.items()
            field = fields[at] if at < len(fields) else None
            is_sectioned = len(first) == 1 and index < full[-1]
            is_marked = is_apart or is_sectioned or bool(_SET_OFF.search(text))
            if _stands_alone(field, text, at, is_marked, bool(named)):
                lines.append(Line("row", True))
            else:
                is_stray = len(filled_in(rows[index])) > 1 or len(text) > _LONGEST_HEADING
                lines.append(Line("note" if is_stray or index > full[-1] else "heading", True))
    return lines


def _is_total(texts: list[str]) -> bool:
    return bool(_TOTAL.fullmatch(texts[0])) and all(re.search("[0-9]", each) for each in texts[1:])


def _is_repeat(row: Row, header: Row) -> bool:
    """Of the header, as at the top of each printed page."""
    pairs = zip(row, header, strict=False)
    is_same = all(words_of(cell) == words_of(name) for cell, name in pairs)
    return is_same and len(row) == len(header) and any(map(words_of, header))


def _stands_alone(field: Field | None, text: str, at: int, is_marked: bool, has_name: bool) -> bool:
    """Whether one cell is a row of the table, such as a name with nothing else known."""
    if field is None:
        return False
    if field.type == "paragraph":
        return at > 0 or not is_marked
    if field.type in ("text", "position"):
        return (field.required or not has_name) and not is_marked
    # A day alone heads that day's entries.
    if field.key in ("date", "time"):
        return bool(time_in(text))
    return bool(readings_of(field, text))
