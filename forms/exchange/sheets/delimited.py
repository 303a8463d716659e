"""CSV, and its kin with semicolons, tabs or bars."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from forms import limits
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.grid import (
    MOST_COLUMNS,
    MOST_ROWS,
    TOO_LONG,
    TOO_WIDE,
    Row,
    Sheet,
    trimmed,
)
from forms.values import utf8

# Excel's way to name the separator.
_DECLARED = re.compile(r'\A"?sep=([^"\n])"?[,;]*\n', re.I)
_SAMPLE = 64 * 1024
# A program that splits at another separator finds a cell after each of those too. A byte-order
# mark that begins a line would be taken for that of a second file.
_FORMULA = (
    r"(?:\A(?='*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]))"
    r"|(?<=[;\t])(?='*[=+\-@])|(?<=\n)(?='*[=@\ufeff]))"
)
_GUARD = re.compile(_FORMULA)
_GUARDED = re.compile(f"{_FORMULA}'")
_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?|[+-]")

csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))


def guard(cell: str) -> str:
    return cell if _NUMBER.fullmatch(cell) else _GUARD.sub("'", cell)


def unguard(cell: str) -> str:
    return _GUARDED.sub("", cell) if "'" in cell else cell


def _split(text: str, separator: str, *, strict: bool = False) -> Any:
    lines = io.StringIO(text, newline="\n")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def opening_of(text: str) -> tuple[str, list[Row]]:
    """The separator that gives the most rows of one width, and the first rows."""
    if declared := _DECLARED.match(text):
        return declared[1], list(islice(_split(text[declared.end() : _SAMPLE], declared[1]), 60))

    def evenness(tried: tuple[str, list[Row]]) -> int:
        widths = Counter(len(row) for row in tried[1] if len(row) > 1)
        return max((count * count * (width - 1) for width, count in widths.items()), default=0)

    return max(
        ((each, list(islice(_split(text[:_SAMPLE], each), 60))) for each in ",;\t|"), key=evenness
    )


def read_delimited(text: str) -> Sheet:
    separator, _ = opening_of(text)
    rows: list[Row] = []
    empty = 0
    for row in _records(_DECLARED.sub("", text), separator):
        if not row:
            empty += 1
            continue
        if len(row) > MOST_COLUMNS:
            raise ExchangeError(TOO_WIDE)
        if len(rows) + empty >= MOST_ROWS:
            raise ExchangeError(TOO_LONG)
        rows += [*([] for _ in range(empty)), row]
        empty = 0
    return Sheet("", rows, is_delimited=True)


def _records(text: str, separator: str) -> Iterator[Row]:
    """A stray quotation mark is text, unless it would swallow the lines after it."""
    lenient, strict = _split(text, separator), _split(text, separator, strict=True)
    for row in lenient:
        line = strict.line_num + 1
        try:
            next(strict)
        except csv.Error as error:
            if lenient.line_num > line or "end of data" in str(error):
                raise ExchangeError(
                    f"Line {line} opens a quotation mark that is not closed where a cell ends."
                ) from None
        yield trimmed(row)


def write_delimited(rows: Iterable[Row], *, is_marked: bool = True) -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    lines = (",".join(_quoted(guard(cell)) for cell in row) + "\r\n" for row in rows)
    return utf8("\ufeff" * is_marked + "".join(lines).replace("\0", "\ufffd"))


def _quoted(cell: str) -> str:
    # More than the csv module would: a space at either end, and the other separators.
    is_plain = cell == cell.strip() and not re.search(r'[",;|\t\r\n\x1a]', cell)
    return cell if is_plain else '"' + cell.replace('"', '""') + '"'
