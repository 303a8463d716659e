"""xlsx workbooks. openpyxl is imported when one is met, which spares every other command."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import repeat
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
    cell_at,
    letter_of,
    trimmed,
)
from forms.exchange.texts import with_line_feeds

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_BYTES = 40 * limits.MEGABYTE
_MOST_TAGS = 1_500_000
_MOST_STYLE_TAGS = 150_000
_MOST_CELLS = 3_000_000
_MOST_SHEETS = 50
_LONGEST_CELL = 32_767
_TOO_BIG = "The workbook unpacks to far more than a form holds. Save the one sheet as CSV."

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,2})([0-9]{1,5}):[A-Z]{1,3}([0-9]{1,7})"')
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def is_workbook(content: bytes) -> bool:
    """Or one of its kin that is not read, so that the refusal can say what to do."""
    marks = (b"xl/", b"opendocument.spreadsheet")
    is_zipped = content.startswith(_ZIP) and any(mark in content for mark in marks)
    return is_zipped or content.startswith(_COMPOUND)


def read_workbook(content: bytes, notes: list[str]) -> list[Sheet]:
    if content.startswith(_COMPOUND) or b"opendocument.spreadsheet" in content[:200]:
        raise ExchangeError(
            "This is an .xls or .ods file, or has a password. Save it as xlsx or CSV, without one."
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            return _Reader(content, notes).sheets()
    except ExchangeError:
        raise
    # openpyxl passes on whatever its zip, XML and number parsers raise.
    except Exception as error:
        raise ExchangeError(f"The workbook is damaged: {str(error)[:120]}") from None


class _Reader:
    def __init__(self, content: bytes, notes: list[str]) -> None:
        self.content, self.notes = content, notes
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        self.cells = self.characters = self.tags = 0
        parts = self.archive.infolist()
        if len(parts) > 2000 or sum(part.file_size for part in parts) > _MOST_BYTES:
            raise ExchangeError(_TOO_BIG)
        for part in parts:
            self._part(part)

    def _part(self, part: zipfile.ZipInfo) -> bytes:
        # Read to its declared size and no further, whatever it would unpack to.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ExchangeError("The workbook is compressed in a way that is not read.")
        with self.archive.open(part) as opened:
            markup = opened.read(part.file_size + 1)
        if b"<!DOCTYPE" in markup.replace(b"\0", b"") and not part.filename.endswith(".svg"):
            raise ExchangeError("The workbook has a document type declaration, which is not read.")
        tags = markup.count(b"<")
        self.tags += tags
        is_bulk = re.search("worksheets/|sharedStrings|calcChain|media/", part.filename)
        if self.tags > 2 * _MOST_TAGS or tags > (_MOST_TAGS if is_bulk else _MOST_STYLE_TAGS):
            raise ExchangeError(_TOO_BIG)
        return markup

    def _tabs(self, *, results: bool) -> list[Any]:
        from openpyxl import load_workbook

        file = io.BytesIO(self.content)
        tabs = load_workbook(file, read_only=True, data_only=results, keep_links=False).worksheets
        if len(tabs) > _MOST_SHEETS:
            raise ExchangeError(f"The workbook has more than the limit of {_MOST_SHEETS} sheets.")
        return list(tabs)

    def sheets(self) -> list[Sheet]:
        sheets: list[Sheet] = []
        written: list[Any] = []
        for index, tab in enumerate(self._tabs(results=True)):
            # Its part again: a sheet read row by row does not say which cells are merged.
            markup = self._part(self.archive.getinfo(tab._worksheet_path))
            if has_formulas := bool(re.search(rb"[<:]f[ >]", markup)):
                written = written or self._tabs(results=False)
            rows = self._rows(tab, written[index] if has_formulas else None)
            self._fill_merged(rows, markup)
            sheets.append(Sheet(tab.title, rows, tab.sheet_state != "visible"))
        return sheets

    def _lines(self, tab: Any) -> Iterator[Any]:
        # Some programs declare a size that is not the sheet's.
        tab.reset_dimensions()
        for line in tab.iter_rows():
            self._spend(1 + len(line), 0)
            yield line

    def _spend(self, cells: int, characters: int) -> None:
        self.cells, self.characters = self.cells + cells, self.characters + characters
        if self.cells > _MOST_CELLS or self.characters > limits.FILE_BYTES:
            raise ExchangeError(_TOO_BIG)

    def _rows(self, tab: Any, written: Any) -> list[Row]:
        rows: list[Row] = []
        unworked = []
        lines = zip(self._lines(tab), self._lines(written) if written else repeat(()), strict=False)
        for index, (line, formulas) in enumerate(lines):
            row = []
            for cell in line:
                row.append(text := "" if cell.value is None else _text(cell))
                self._spend(0, len(text))
            for at, cell in enumerate(formulas):
                # An empty result of text is a result.
                if cell.data_type == "f" and not row[at] and line[at].data_type != "str":
                    row[at] = str(getattr(cell.value, "text", cell.value))
                    unworked.append(f"{letter_of(at)}{index + 1}")
            if row := trimmed(row):
                if index >= MOST_ROWS or len(row) > MOST_COLUMNS:
                    raise ExchangeError(TOO_LONG if index >= MOST_ROWS else TOO_WIDE)
                rows += [*([] for _ in range(index - len(rows))), row]
        if unworked:
            self.notes.append(
                f"Sheet {tab.title} has formulas that were saved with no result, from cell "
                f"{unworked[0]} on. They are kept as text."
            )
        return rows

    def _fill_merged(self, rows: list[Row], markup: bytes) -> None:
        """A cell merged down over several rows speaks for each that has anything else."""
        places = {letter_of(at).encode(): at for at in range(MOST_COLUMNS)}
        for letter, top, bottom in _MERGED.findall(markup):
            at, spanned = places.get(letter, MOST_COLUMNS), rows[int(top) - 1 : int(bottom)]
            text = cell_at(spanned[0], at) if spanned else ""
            self._spend(len(spanned), len(spanned) * len(text))
            for row in spanned[1:]:
                if row and text and not cell_at(row, at):
                    row += [""] * (at + 1 - len(row))
                    row[at] = text


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return _figure(value, cell.number_format)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    if isinstance(value, datetime):
        value = (value + timedelta(milliseconds=500)).replace(microsecond=0)
        is_day = value.time() == time() and "h" not in cell.number_format.lower()
        return str(value.date()) if is_day else str(value).removesuffix(":00")
    if isinstance(value, time | date):
        return value.isoformat()[:10].partition(".")[0].removesuffix(":00")
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), str(value))
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return with_line_feeds(text)


def _figure(number: float, style: str) -> str:
    """With the zeros that the sheet shows, and every digit that it hides."""
    exact = Decimal(number if isinstance(number, int) else f"{number:.15g}")
    is_percent = style.endswith("%")
    whole, _, part = format(abs(exact * 100 if is_percent else exact).normalize(), "f").partition(
        "."
    )
    if shown := re.fullmatch(r"[#,]*(0*)(?:\.(0*)#*)?(?:_.|%)?", style.partition(";")[0]):
        whole, part = whole.zfill(len(shown[1])), part.ljust(len(shown[2] or ""), "0")
    return "-" * (number < 0) + whole + f".{part}" * bool(part) + "%" * is_percent


def write_workbook(sheets: list[Sheet]) -> bytes:
    """Each sheet is a title, a header and rows. Every cell is text: none runs or loses a zero."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    book = Workbook()
    book.remove(book.worksheets[0])
    bold, wrapped = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    for sheet in sheets:
        tab = book.create_sheet(re.sub(r"[\\/?*:\[\]]", " ", sheet.name)[:30].strip())
        tab.freeze_panes = "A3"
        for number, row in enumerate(sheet.rows, 1):
            for place, text in enumerate(row, 1):
                text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
                if len(text) > _LONGEST_CELL:
                    raise ExchangeError("A cell is longer than xlsx allows. Export it as CSV.")
                if text:
                    cell = tab.cell(number, place, text)
                    cell.data_type, cell.number_format, cell.alignment = "s", "@", wrapped
                    if text[0] in "=+-@":
                        cell.quotePrefix = True
                    if number < 3:
                        cell.font = bold
        for at in range(max(map(len, sheet.rows))):
            longest = max(len(cell_at(row, at)) for row in sheet.rows[:200])
            tab.column_dimensions[letter_of(at)].width = min(max(longest + 2, 10), 45)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
