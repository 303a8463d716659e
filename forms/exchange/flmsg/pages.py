"""A form of more rows than flmsg has, as several that each repeat its other fields."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from forms.exchange.flmsg.layouts import CONTINUED, PAGE, Layout, Part, Table
from forms.exchange.ics201.message import digest_of
from forms.reference import TAG_LENGTH, base32
from forms.values import Values, is_rows


def rows_for(table: Table, values: Values) -> list[Values]:
    rows = values[table.key] if is_rows(values.get(table.key)) else []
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
    return [page | {PAGE: f"{number} {of}"} for number, page in enumerate(pages, 1)]


def joined(layout: Layout, pages: Sequence[Values]) -> Values:
    """Of one page or of all, in order."""
    values = shared(layout, pages[0])
    for table in _tables(layout.parts):
        rows = (row for page in pages for row in rows_for(table, page))
        values[table.key] = [*values.get(table.key, []), *_rejoined(table, rows)]
    return values


def shared(layout: Layout, page: Values) -> Values:
    """What every page of the form says alike."""
    own = {PAGE, *(table.key for table in _tables(layout.parts))}
    return {key: value for key, value in page.items() if key not in own}


def _tables(parts: Sequence[Part]) -> list[Table]:
    return [part for part in parts if isinstance(part, Table)]


def _split(parts: Sequence[Part], values: Values) -> list[Values]:
    tables, runs = _tables(parts), []
    for table in tables:
        # A row whose own table is too long takes further rows.
        rows = [
            piece | {CONTINUED: "yes"} if number else piece
            for row in rows_for(table, values)
            for number, piece in enumerate(_split(table.parts, row))
        ]
        runs.append([rows[at : at + table.limit] for at in range(0, len(rows), table.limit)])
    pages = []
    for shares in zip_longest(*runs):
        page = values | {table.key: [] for table in tables}
        for table, share in zip(tables, shares, strict=True):
            page[table.key] += share or []
        pages.append(page)
    return pages or [values]


def _rejoined(table: Table, rows: Iterator[Values]) -> list[Values]:
    whole: list[Values] = []
    inner = [each.key for each in _tables(table.parts)]

    def heading(row: Values) -> Values:
        return {key: value for key, value in row.items() if key not in (*inner, CONTINUED)}

    for row in rows:
        if row.get(CONTINUED) and whole and heading(whole[-1]) == heading(row):
            for key in inner:
                whole[-1].setdefault(key, []).extend(row.get(key, []))
        else:
            whole.append(heading(row) | {key: list(row.get(key, [])) for key in inner})
    return whole
