"""A form's values to a string, in the full profile or the standard one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from forms import limits, scalars, validation
from forms.catalogue import Block, Definition, Field, catalogue
from forms.des import envelope, grammar
from forms.des.envelope import Copy
from forms.des.grammar import Node
from forms.reference import FIRST, REFERENCE, ROW_ID, next_row_id
from forms.values import ROW_KEYS, Values, is_blank, is_rows, squeeze, unknown_code, utf8

_LINE_END = re.compile(r"\r\n?")
_ANY_TEXT = Field(key="text", label="", type="text", code=1)
_ANY_NUMBER = Field(key="number", label="", type="decimal", code=1)
_DATED = ("date", "time", "datetime", "period")


class EncodeError(ValueError):
    pass


@dataclass
class Encoded:
    string: str
    # The names of the filled fields that the string does not carry.
    left_out: list[str]
    warnings: list[str]


def encode(copy: Copy, *, standard: bool = False) -> Encoded:
    definition = catalogue().get(copy.form)
    if definition is None:
        raise EncodeError(f"There is no form {copy.form}.")
    if standard and not definition.standard:
        raise EncodeError(f"The {copy.form} has no standard profile: ICS-DES does not define it.")
    if copy.reference is not None and not REFERENCE.fullmatch(copy.reference):
        raise EncodeError(f"{validation.quote(copy.reference)} is not a reference.")
    if copy.base and (standard or not copy.reference):
        raise EncodeError("Changes alone can go only in the full profile, with a reference.")
    if cause := validation.over_limit(copy.values):
        raise EncodeError(cause)
    writer = _Writer(standard=standard, with_row_ids=bool(copy.reference) and not standard)
    nodes = writer.form(definition, copy.values, [] if standard else _envelope(copy))
    if copy.reference and not standard:
        nodes.append(Node(envelope.CHECK, envelope.check_of(copy.form, nodes)))
    string = f"{copy.form}{{{grammar.write(nodes)}}}"
    if standard and copy.mode in envelope.MODE_CODES:
        string = f"{copy.mode.upper()} {string}"
    if len(utf8(string)) > limits.PASTED_BYTES:
        raise EncodeError("The string would be longer than the limit of 1 MB.")
    return Encoded(
        string, list(dict.fromkeys(writer.left_out)), list(dict.fromkeys(writer.warnings))
    )


def _envelope(copy: Copy) -> list[Node]:
    nodes = []
    if copy.reference:
        nodes.append(Node(envelope.REFERENCE, copy.reference))
        if str(copy.lineage) != str(FIRST):
            nodes.append(Node(envelope.REVISION, str(copy.lineage)))
        if copy.base:
            nodes.append(Node(envelope.BASE, str(copy.base)))
    if copy.mode in envelope.MODE_CODES:
        nodes.append(Node(envelope.MODE, envelope.MODE_CODES[copy.mode]))
    return nodes


@dataclass
class _Level:
    """The fields of a form, or the columns of one of its tables."""

    fields: Sequence[Field]
    names: Mapping[str, str]
    standard: Sequence[int]
    within: str
    depth: int


class _Writer:
    def __init__(self, *, standard: bool, with_row_ids: bool) -> None:
        self.left_out: list[str] = []
        self.warnings: list[str] = []
        self._standard = standard
        self._with_row_ids = with_row_ids

    def form(self, definition: Definition, values: Values, tail: list[Node]) -> list[Node]:
        codes = {field.key: field.code for field in definition.fields}
        for block in definition.blocks:
            if block.address and (key := self._addressee(block, values)):
                codes[key] = block.address
        taken = {envelope.CHECK, *(node.code for node in tail)}
        level = _Level(definition.fields, definition.names, definition.standard, "", 0)
        return self._nodes(level, values, codes, taken) + tail

    def _addressee(self, block: Block, values: Values) -> str | None:
        """Which of an address's two fields goes in its standard code."""
        name, position = (field.key for field in block.fields)
        if isinstance(values.get(position), str) and scalars.position_code(values[position]):
            return position
        if not is_blank(values.get(name)):
            # Someone named Lo or So would arrive as the Liaison or Safety Officer.
            return None if scalars.bare_position_code(str(values[name])) else name
        # A position with no code arrives as a name, which is better than no addressee.
        return position if self._standard else None

    def _nodes(
        self, level: _Level, values: Values, codes: Mapping[str, int | None], taken: set[int]
    ) -> list[Node]:
        entries: list[tuple[int | None, str, Field | None, object]] = [
            (codes[field.key], level.names[field.key], field, values.get(field.key))
            for field in level.fields
            if not field.total
        ]
        others = values.keys() - codes.keys() - (ROW_KEYS if level.depth else set())
        for key in sorted(others, key=lambda key: (len(key), key)):
            code = unknown_code(key)
            name = validation.quote(key) if code is None else validation.code_name(code)
            # A code kept as unknown by an older copy of the app may be known by now.
            field = next((each for each in level.fields if code and each.code == code), None)
            if field and (field.type == "rows") != is_rows(values[key]):
                field = None
            entries.append((code, level.within + name, field, values[key]))
        nodes = []
        for code, name, field, value in entries:
            if is_blank(value):
                continue
            if code is None or code in taken or (self._standard and code not in level.standard):
                self.left_out.append(name)
            elif node := self._node(code, name, field, value, level.depth):
                nodes.append(node)
                taken.add(code)
        rank = {code: index for index, code in enumerate(level.standard)}
        return sorted(nodes, key=lambda node: rank.get(node.code, len(rank)))

    def _node(
        self, code: int, name: str, field: Field | None, value: object, depth: int
    ) -> Node | None:
        if is_rows(value) and (field is None or field.type == "rows"):
            rows = self._rows(field, value, name, depth + 1)
            return Node(code, rows=rows) if rows else None
        field = field or _ANY_TEXT
        text = scalars.write(field, value)
        fits = text is not None
        if text is None:
            text, fits = self._as_typed(field, value, name)
        text = _LINE_END.sub("\n", text)
        if self._standard and "\n" in text:
            self.warnings.append(f"{name}: line breaks arrive as |.")
            text = text.replace("\n", "| ")
        return Node(code, text, is_pair=fits and field.type == "period")

    def _as_typed(self, field: Field, value: object, name: str) -> tuple[str, bool]:
        """The text for a value that is not in its type's own form, and whether it reads as one."""
        text = value if isinstance(value, str) else scalars.write(_ANY_NUMBER, value)
        if text is None:
            raise EncodeError(f"{name}: {validation.quote(value)} is not {scalars.noun(field)}.")
        read = scalars.read(field, text)
        written = scalars.write(field, read.value) if read else None
        is_dated, is_spaced = field.type in _DATED, scalars.is_spaced_number(field, text)
        if written is not None and (written == squeeze(text) if is_dated else not is_spaced):
            return written, True
        if read and (is_dated or is_spaced):
            # Left bare, 800 would arrive as 13:20, 5 as a day in January 2025, and 2 50 as 250.
            text += "?"
        self.warnings.append(validation.misfit(name, field, text))
        return text, False

    def _rows(
        self, table: Field | None, rows: list[Values], name: str, depth: int
    ) -> list[list[Node]]:
        if depth > limits.NESTING:
            raise EncodeError("Rows are nested past the limit of 4 deep.")
        within = f"{name}: "
        level = (
            _Level(
                table.columns, validation.column_names(table, within), table.standard, within, depth
            )
            if table
            else _Level((), {}, (), within, depth)
        )
        codes = {column.key: column.code for column in level.fields}
        written = []
        previous, used = "", set()
        for row in rows:
            nodes = self._nodes(
                level, row, codes, {envelope.ROW_ID} if self._with_row_ids else set()
            )
            if not nodes:
                continue
            if self._with_row_ids:
                expected = next_row_id(previous)
                previous = row.get("id", expected)
                if (
                    not isinstance(previous, str)
                    or not ROW_ID.fullmatch(previous)
                    or previous in used
                ):
                    raise EncodeError(
                        f"{name}: {validation.quote(previous)} cannot be this row's id."
                    )
                used.add(previous)
                if previous != expected:
                    nodes.append(Node(envelope.ROW_ID, previous))
            written.append(nodes)
        return written
