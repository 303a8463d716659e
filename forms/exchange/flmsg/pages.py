"""A form of more rows than flmsg has, as several that each repeat its other fields."""

from collections.abc import Sequence
from itertools import zip_longest

from forms.exchange.digests import digest_of
from forms.exchange.flmsg.layouts import CONTINUED, PAGE, Layout, Part, Table
from forms.reference import TAG_LENGTH, base32
from forms.values import KEPT, Values, is_rows

# Rows in a box: on every page, they would come back once for each.
_COMMANDERS = "unified_commanders"


def rows_for(table: Table, values: Values) -> list[Values]:
    rows = _rows(values, table.key)
    if table.only is None:
        return rows
    key, wanted = table.only
    return [row for row in rows if (row.get(key) is True) == wanted]


def paged(layout: Layout, values: Values) -> list[Values]:
    pages = _split(layout.parts, values)
    if len(pages) == 1:
        return pages
    # So that the pages of two forms, or of two states of one, are never taken for one whole.
    of = f"of {len(pages)}, set {base32(int(digest_of(values), 16), TAG_LENGTH)}"
    pages[1:] = (page | {_COMMANDERS: []} for page in pages[1:])
    return [page | {PAGE: f"{number} {of}"} for number, page in enumerate(pages, 1)]


def rejoined(layout: Layout, values: Values, *, if_marked: bool = True) -> Values:
    """Each row that took several places in one again: those so marked, or else any alike."""
    nesting = (table for table in _tables(layout.parts) if _tables(table.parts))
    return values | {
        table.key: _rejoined(table, rows, if_marked)
        for table in nesting
        if (rows := rows_for(table, values))
    }


def shared(layout: Layout, page: Values) -> Values:
    """The fields that every page of a form says alike."""
    own = {
        KEPT,
        _COMMANDERS,
        "special_instructions",
        *(table.key for table in _tables(layout.parts)),
    }
    return {key: value for key, value in page.items() if key not in own}


def _rows(values: Values, key: str) -> list[Values]:
    return values[key] if is_rows(values.get(key)) else []


def _tables(parts: Sequence[Part]) -> list[Table]:
    return [part for part in parts if isinstance(part, Table)]


def _split(parts: Sequence[Part], values: Values) -> list[Values]:
    tables = _tables(parts)
    runs = [_shares(table, values) for table in tables]
    pages = []
    for shares in zip_longest(*runs):
        page = values | {table.key: [] for table in tables}
        for table, share in zip(tables, shares, strict=True):
            page[table.key] += share or []
        pages.append(page)
    return pages or [values]


def _shares(table: Table, values: Values) -> list[list[Values]]:
    """A row whose own table is too long takes further places, on one page if they fit."""
    shares: list[list[Values]] = []
    for row in rows_for(table, values):
        first, *further = _split(table.parts, row)
        pieces = [first, *(piece | {CONTINUED: "yes"} for piece in further)]
        if shares and len(shares[-1]) + len(pieces) <= table.limit:
            shares[-1] += pieces
        else:
            shares += (pieces[at : at + table.limit] for at in range(0, len(pieces), table.limit))
    return shares


def _rejoined(table: Table, rows: list[Values], if_marked: bool) -> list[Values]:
    whole: list[Values] = []
    inner = [each.key for each in _tables(table.parts)]

    def heading(row: Values) -> Values:
        return {key: value for key, value in row.items() if key not in (*inner, CONTINUED)}

    for row in rows:
        if (row.get(CONTINUED) or not if_marked) and whole and heading(whole[-1]) == heading(row):
            for key in inner:
                whole[-1][key] += _rows(row, key)
        else:
            whole.append(heading(row) | {key: [*_rows(row, key)] for key in inner})
    return whole
