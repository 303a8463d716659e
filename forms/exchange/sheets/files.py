"""Recognising a spreadsheet, and reading one where nobody can be asked."""

from collections import Counter

from forms.catalogue import catalogue
from forms.exchange import lines, xml
from forms.exchange.decoding import text_in
from forms.exchange.documents import Contents, Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets import chirp
from forms.exchange.sheets.cells import Question
from forms.exchange.sheets.columns import score, tables_of, targets_of
from forms.exchange.sheets.delimited import opening_of
from forms.exchange.sheets.grid import Row, filled_in
from forms.exchange.sheets.parts import HEAD, likely_forms, written_from
from forms.exchange.sheets.reading import Book, Choices, open_book, read_book
from forms.exchange.wording import listed
from forms.validation import quote

_OPTIONS = {"dates": "--dates", "numbers": "--decimal"}


def _opening(content: bytes) -> list[Row]:
    try:
        if xml.is_xml(content) or lines.is_json(content):
            return []
        return opening_of(text_in(content).text)[1]
    except ExchangeError:
        return []


def is_chirp(content: bytes) -> bool:
    return chirp.header_in(_opening(content)) is not None


def is_csv(content: bytes) -> bool:
    """Text with ICS-DES strings is one only if they lie under a form's header, in its columns."""
    rows = [row for row in _opening(content) if filled_in(row)]
    if not rows or written_from(rows[0]):
        return bool(rows)
    tables = [table for each in catalogue().values() for table in tables_of(each)]
    if lines.holds_strings(content):
        has_string = lines.STRING_START.search
        first = next((at for at, row in enumerate(rows) if has_string("|".join(row))), HEAD)
        is_in_cell = first >= len(rows) or not has_string(rows[first][0])
        return is_in_cell and any(score(row, each) >= 2 for row in rows[:first] for each in tables)
    width, count = Counter(map(len, rows)).most_common(1)[0]
    if width > 1 and count > 1 and 2 * count > len(rows):
        return True
    least, head = (1, rows[:1]) if max(map(len, rows)) == 1 else (2, rows[:HEAD])
    return any(score(row, table) >= least for row in head for table in tables)


def suggested_forms(book: Book) -> list[str]:
    return list(chirp.FORMS) if book.is_chirp else likely_forms(book.sheets)


def read(content: bytes, options: Options) -> Contents:
    book, form = open_book(content), options.form
    if not form:
        likely = suggested_forms(book)
        if len(likely) != 1 and not book.is_chirp:
            fits = f"Its columns fit {listed(likely)}." if likely else "It has no form's header."
            raise ExchangeError(f"Name the form that this spreadsheet fills, with --form. {fits}")
        form = likely[0]
        if not any(written_from(sheet.rows[0]) for sheet in book.sheets if sheet.rows):
            book.warnings.append(f"The sheet was taken to be a {form}. --form names another.")
    reading = read_book(book, Choices(form=form, conventions=list(options.conventions)))
    if not any(table.part.table for table in reading.tables):
        names = [each.label for each in targets_of(tables_of(catalogue()[form])[0]) if each.field]
        raise ExchangeError(f"No row is a header with a {form}'s columns: {listed(names, 25)}.")
    if not reading.copy.values:
        raise ExchangeError("The sheet has a header and no rows.")
    doubts = [doubt for each in reading.questions if (doubt := _doubt(each))]
    return Contents([Document(reading.copy, warnings=doubts + reading.warnings)])


def _doubt(question: Question) -> str:
    about, option = f"{question.place}: {quote(question.text)}", _OPTIONS[question.about]
    others = f" So are {question.count - 1} like it." * (question.count > 1)
    if question.shown_by:
        value = question.readings[question.answer]
        return (
            f"{about} is ambiguous, and is read as {value}, to agree with "
            f"{quote(question.shown_by)}.{others} {option} says otherwise."
        )
    ways = " or ".join(f"{value} ({option} {key})" for key, value in question.readings.items())
    return "" if question.answer else f"{about} is ambiguous: {ways}. It is kept as typed.{others}"
