"""A file's tables as a form's values, by the choices made and the likeliest for the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from pydantic import BaseModel, ConfigDict

from forms import limits, scalars, validation
from forms.catalogue import Definition, catalogue
from forms.catalogue.definition import by_key
from forms.des import Copy
from forms.exchange.decoding import text_in
from forms.exchange.errors import ExchangeError, check_size
from forms.exchange.sheets import chirp
from forms.exchange.sheets.body import Line, lines_of
from forms.exchange.sheets.cells import Conventions, Question, Readings, readings_of
from forms.exchange.sheets.columns import SURE, is_cell, match, tables_of, targets_of, words_of
from forms.exchange.sheets.delimited import read_delimited, unguard
from forms.exchange.sheets.grid import Row, Sheet, cell_at, filled_in, letter_of, one_line
from forms.exchange.sheets.parts import BLOCKS, Part, mode_in, parts_of, place, written_from
from forms.exchange.sheets.rows import Entry, Filler, keep, own_key
from forms.exchange.sheets.workbook import is_workbook, read_workbook
from forms.exchange.wording import listed
from forms.validation import quote
from forms.values import KEPT, Mode, Values

FORMS = tuple(form for form, definition in catalogue().items() if tables_of(definition))


class PartChoice(BaseModel):
    """What is not given is worked out."""

    model_config = ConfigDict(extra="forbid")

    # Empty to leave it out.
    table: str | None = None
    # The number of the header's row, or 0 if there is none.
    header: int | None = None
    # A target's key for each column. Empty to keep it with the row.
    columns: list[str] | None = None
    # False if a row with one cell filled is a row like any other.
    has_headings: bool = True


class Choices(BaseModel):
    model_config = ConfigDict(extra="forbid")

    form: str = ""
    parts: dict[int, PartChoice] = {}
    conventions: list[str] = []


@dataclass
class Book:
    sheets: list[Sheet]
    warnings: list[str]
    is_chirp: bool


@dataclass
class Table:
    """One part of the file, as it was read."""

    part: Part
    names: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    # For each entry, by target.
    rows: list[Values] = field(default_factory=list)
    # The rows that have one cell filled and were not taken as rows.
    set_aside: int = 0


@dataclass
class Reading:
    copy: Copy
    tables: list[Table]
    questions: list[Question]
    warnings: list[str]


def open_book(content: bytes) -> Book:
    check_size(len(content))
    warnings: list[str] = []
    if is_workbook(content):
        sheets = read_workbook(content, warnings)
    else:
        text, warnings = text_in(content)
        sheets = [read_delimited(text)]
    is_chirp = False
    for index, sheet in enumerate(sheets):
        if (start := chirp.header_in(sheet.rows)) is not None:
            sheets[index], is_chirp = chirp.as_channels(sheet, start, warnings), True
    if not any(sheet.rows for sheet in sheets):
        raise ExchangeError("The file has no cell that is filled.")
    return Book(sheets, warnings, is_chirp)


def read_book(book: Book, choices: Choices) -> Reading:
    if choices.form not in FORMS:
        known = ", ".join(FORMS)
        raise ExchangeError(
            f"{quote(choices.form)} is not a form that has rows. These do: {known}."
        )
    return _Reader(book, catalogue()[choices.form], choices).read()


class _Reader:
    def __init__(self, book: Book, definition: Definition, choices: Choices) -> None:
        self.definition, self.choices = definition, choices
        self.parts = parts_of(book.sheets, definition)
        self.tables = by_key(tables_of(definition))
        self.warnings = list(book.warnings)
        self.modes: set[Mode] = set()
        # What is in the file besides its rows: the form's own blocks, and anything else.
        self.blocks: dict[str, tuple[str, bool]] = {}
        self.notes: list[str] = []
        self.fields = by_key(definition.fields)

    def read(self) -> Reading:
        tables = [
            self._table(part, self.choices.parts.get(index, PartChoice()))
            for index, part in enumerate(self.parts)
        ]
        conventions = Conventions(self._typed(tables), self.choices.conventions)
        filler = Filler(conventions, self.warnings)
        values: Values = {}
        for key, (text, is_exact) in self.blocks.items():
            block, name = self.fields.get(key), self.definition.names.get(key, key)
            values[key] = filler.value_of(block, text, name, is_exact) if block else text
        for table in tables:
            if table.part.table in self.tables:
                into = self.tables[table.part.table]
                table.rows = [filler.row_of(entry, into) for entry in table.entries]
                if rows := filler.nested(table.rows):
                    earlier = values.get(into.key, [])
                    self.notes += [earlier] if isinstance(earlier, str) else []
                    values[into.key] = rows if isinstance(earlier, str) else earlier + rows
        if self.notes:
            home = "remarks" if "remarks" in self.fields else KEPT
            keep(values, home, "\n".join(self.notes), "\n")
            name = self.definition.names.get(home, "the form")
            notes = listed([quote(each) for each in self.notes], 3)
            self.warnings.append(f"Not rows of a table, and kept with {name}: {notes}.")
        filler.finish()
        if cause := validation.over_limit(values):
            raise ExchangeError(cause)
        if len(self.modes) > 1:
            raise ExchangeError(f"The file is marked both {' and '.join(sorted(self.modes))}.")
        copy = Copy(self.definition.form, values, mode=next(iter(self.modes), None))
        return Reading(copy, tables, list(conventions.questions.values()), self.warnings)

    def _typed(self, tables: list[Table]) -> Iterator[tuple[str, Readings]]:
        for key, (text, _) in self.blocks.items():
            if key in self.fields and is_cell(self.fields[key]):
                yield text, readings_of(self.fields[key], text)
        for table in tables:
            targets = targets_of(self.tables[table.part.table]) if table.entries else ()
            for key, _, column in targets:
                if column and scalars.ignores_space(column):
                    texts = dict.fromkeys(each.texts.get(key, "") for each in table.entries)
                    yield from ((text, readings_of(column, text)) for text in texts if text)

    def _table(self, part: Part, choice: PartChoice) -> Table:
        self._choose(part, choice)
        table = Table(part)
        if not part.table:
            cause = "is hidden" if part.sheet.is_hidden else "has no header of this form's"
            cause = cause if choice.table is None else "was not chosen"
            self.warnings.append(f"Left out: {quote(part.name)}, which {cause}.")
            return table
        if part.table == BLOCKS:
            self._above(part, [])
            self._own_blocks(part)
            return table
        into, header = self.tables[part.table], part.header
        width = max(map(len, [header, *part.rows]))
        header += [""] * (width - len(header))
        matches = match(header, into)
        chosen = [each.key for each in matches] if choice.columns is None else choice.columns
        if not part.body > part.head and choice.columns is None:
            chosen = [each.key for each in targets_of(into) if each.field]
        part.columns = [*chosen, *[""] * width][:width]
        targets = {each.key: each for each in targets_of(into)}
        if unknown := set(part.columns) - {"", *targets}:
            raise ExchangeError(f"{into.label} has no column {quote(min(unknown))}.")
        table.names = self._above(part, header)
        fields = [targets[key].field if key else None for key in part.columns]
        self._entries(table, lines_of(part.rows, part.header, fields), choice)
        used = [at for at in range(width) if any(cell_at(e.cells, at) for e in table.entries)]
        for at in used if choice.columns is None else ():
            if 0 < matches[at].rank < SURE:
                label = targets[matches[at].key].label
                self.warnings.append(f"The column {quote(header[at])} was taken as {label}.")
        kept = [at for at in used if not (part.columns[at] or own_key(header[at], into.columns))]
        if kept:
            names = listed([quote(table.names[at]) for at in kept])
            self.warnings.append(f"No column of the form's, so kept with each row: {names}.")
        return table

    def _choose(self, part: Part, choice: PartChoice) -> None:
        if choice.table is not None and choice.table != part.table:
            if choice.table not in ("", *self.tables):
                raise ExchangeError(f"The form has no table {quote(choice.table)}.")
            part.table = choice.table
            if part.table and not place(part, [self.tables[part.table]]):
                rows = part.sheet.rows
                widest = max(range(part.start, part.end)[:30], key=lambda at: len(rows[at]))
                part.head, part.body = widest, widest + 1
        if choice.header == 0:
            part.head = part.body = part.start
        elif choice.header is not None:
            if not part.start < choice.header <= part.end:
                raise ExchangeError(f"{part.name} has no row {choice.header}.")
            part.head, part.body = choice.header - 1, choice.header

    def _entries(self, table: Table, kinds: list[Line], choice: PartChoice) -> None:
        part, heading, headings, lone = table.part, "", [], []
        is_exact = bool(part.written_from)
        for number, (row, line) in enumerate(zip(part.rows, kinds, strict=True), part.body + 1):
            cells = [unguard(cell) if part.sheet.is_delimited else cell for cell in row]
            text, kind = " ".join(map(one_line, filled_in(cells))), line.kind
            if is_exact:
                kind = "row" if cells else "nothing"
            elif line.kind == "note" and text.isupper() and (mode := mode_in(text)):
                self.modes.add(mode)
                continue
            elif line.is_lone and kind != "row":
                table.set_aside += 1
                kind = kind if choice.has_headings else "row"
            if kind == "row":
                where = f"{part.name}, row {number}" if len(self.parts) > 1 else f"Row {number}"
                table.entries.append(
                    Entry(where, cells, part.columns, table.names, heading, is_exact)
                )
                lone += [number] * (line.is_lone and choice.has_headings and not is_exact)
                if len(table.entries) > limits.FORM_ROWS:
                    raise ExchangeError("The form has more than the limit of 5,000 rows.")
            elif kind == "heading":
                # One that is straight over another heads both.
                heading = f"{heading} / {text}" if self._opens(table, heading) else text
                headings.append(quote(text))
            elif kind == "note":
                self.notes.append(f"{heading}: {text}" if self._opens(table, heading) else text)
        self.notes += [heading] * self._opens(table, heading)
        if headings:
            self.warnings.append(f"Taken as headings of the rows under them: {listed(headings)}.")
        if lone:
            self.warnings.append(f"Taken as rows, with one cell filled: row {listed(lone)}.")

    @staticmethod
    def _opens(table: Table, heading: str) -> bool:
        return bool(heading) and not (table.entries and table.entries[-1].heading == heading)

    def _above(self, part: Part, header: Row) -> list[str]:
        """Takes what stands over the header. Gives the columns' names, which it may complete."""
        rows = [list(map(one_line, row)) for row in part.sheet.rows[part.start : part.head]]
        names = list(header)
        for at, name in enumerate(names):
            over = [row for row in rows if cell_at(row, at) and at]
            if not name and over and any(cell_at(row, at) for row in part.rows):
                names[at], over[-1][at] = over[-1][at], ""
            names[at] = names[at] or f"Column {letter_of(at)}"
        for index, row in enumerate(rows):
            is_title = bool(written_from(row))
            for at, cell in enumerate(row):
                if mode := mode_in(cell):
                    self.modes.add(mode)
                elif cell and not is_title and not self._block_at(rows, index, at):
                    own = words_of(f"ICS form {self.definition.form} {self.definition.title}")
                    is_own = cell.isascii() and words_of(cell) and words_of(cell) <= own
                    self.notes += [] if is_own else [cell]
        return names

    def _block_named(self, label: str) -> str:
        words, names = words_of(label), self.definition.names
        found = [
            key
            for key, each in self.fields.items()
            if is_cell(each) and key != "void"
            if words in (words_of(names[key]), words_of(key), words_of(each.label))
        ]
        return found[0] if len(found) == 1 and found[0] not in self.blocks else ""

    def _block_at(self, rows: list[Row], index: int, at: int) -> bool:
        """A block's name, with its value after a colon, in the next cell, or in the one below."""
        label, _, text = rows[index][at].partition(":")
        if not (key := self._block_named(label)):
            return False
        for row, place_ in ((rows[index], at + 1), *((each, at) for each in rows[index + 1 :][:1])):
            beside = cell_at(row, place_)
            if not text.strip() and beside and not self._block_named(beside.partition(":")[0]):
                text, row[place_] = beside, ""
        if text.strip():
            self.blocks[key] = text.strip(), False
        return bool(text.strip())

    def _own_blocks(self, part: Part) -> None:
        keys = {name: key for key, name in self.definition.names.items()}
        for row in filter(None, part.rows):
            cells = [unguard(cell) if part.sheet.is_delimited else cell for cell in row]
            name, text = cells[0].strip(), cell_at(cells, 1)
            key = keys.get(name) or own_key(name) or self._block_named(name)
            if key and key not in self.blocks and len(cells) < 3:
                self.blocks |= {key: (text, True)} if text else {}
            else:
                self.notes.append(": ".join(filled_in(cells)))
