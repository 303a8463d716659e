"""The grammar of ICS-DES: a tree of codes and text, with no knowledge of any form."""

import re
from dataclasses import dataclass, field

from forms import limits
from forms.values import SPACE, is_blank, squeeze

_ESCAPES = {"|": "/", "~": ":", "[": "(", "]": ")", "\\": "\\", "{": "<", "}": ">", "\n": "n"}
_UNESCAPES = {mark: character for character, mark in _ESCAPES.items()} | {"N": "\n"}
_ESCAPE_TABLE = str.maketrans({character: f"\\{mark}" for character, mark in _ESCAPES.items()})

_SPACES = re.compile(f"[{SPACE}]*")
_CODE = re.compile(f"[0-9][0-9{SPACE}]*")
_ROWS = re.compile(rf"\[[{SPACE}]*(?:\[|\][{SPACE}]*[|}}\]])")
_LONE_ROW = re.compile(rf"\[[{SPACE}]*[0-9]+~")
_MARK = re.compile(r"[|{}\[\]]")
_BACKSLASH = re.compile(r"\\(.?)", re.DOTALL)
_CODE_DIGITS = 6

CUT_OFF = "The string is cut off: its closing } is missing."


@dataclass
class Node:
    code: int
    text: str = ""
    rows: list[list["Node"]] | None = None
    # A period is written from~to, with its ~ bare.
    is_pair: bool = False
    offset: int = 0
    warnings: list[str] = field(default_factory=list)


class GrammarError(ValueError):
    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.offset = offset


def write(nodes: list[Node], *, pairs: bool = True) -> str:
    return "|".join(f"{node.code}~{_write_value(node, pairs)}" for node in nodes)


def _write_value(node: Node, pairs: bool) -> str:
    if node.rows is not None:
        return "[" + "|".join(f"[{write(row, pairs=pairs)}]" for row in node.rows) + "]"
    return node.text if node.is_pair and pairs else node.text.translate(_ESCAPE_TABLE)


class Parser:
    """Reads what follows a string's opening brace. After an error, `nodes` is what was read."""

    def __init__(self, source: str) -> None:
        self.nodes: list[Node] = []
        self.offset = 0
        self._source = source
        self._row_count = 0
        self._spaced_out = False

    def parse(self) -> None:
        try:
            self._fields(self.nodes, depth=0)
        finally:
            _tidy(self.nodes, trim=self._spaced_out)

    def _peek(self) -> str:
        """The next character that is not white space."""
        spaces = _SPACES.match(self._source, self.offset)
        assert spaces
        if spaces.end() == len(self._source):
            raise self._cut_off()
        self.offset = spaces.end()
        return self._source[self.offset]

    def _cut_off(self) -> GrammarError:
        return GrammarError(CUT_OFF, len(self._source.rstrip(SPACE)))

    def _fields(self, nodes: list[Node], depth: int) -> None:
        closer = "]" if depth else "}"
        while True:
            padded = self._source.startswith(" ", self.offset)
            character = self._peek()
            if character in ("|", closer):
                self.offset += 1
                if character == closer:
                    return
            elif character == "}":
                raise GrammarError("A row is not closed: ] is missing before this }.", self.offset)
            else:
                self._spaced_out |= padded
                self._field(nodes, depth)

    def _field(self, nodes: list[Node], depth: int) -> None:
        start = self.offset
        code = _CODE.match(self._source, start)
        if not code or len(squeeze(code[0])) > _CODE_DIGITS:
            raise GrammarError("A field code was expected here. In text, write | as \\/.", start)
        self.offset = code.end()
        node = Node(int(squeeze(code[0])), offset=start)
        if self._peek() != "~":
            raise GrammarError(f"A ~ was expected after code {node.code}.", self.offset)
        nodes.append(node)
        self.offset += 1
        value_start = self.offset
        self._peek()
        if _ROWS.match(self._source, self.offset):
            self._rows(node, depth + 1)
        elif _LONE_ROW.match(self._source, self.offset):
            raise GrammarError("Rows need double brackets: [[...]|[...]].", self.offset)
        else:
            self.offset = value_start
            self._text(node, depth)

    def _rows(self, node: Node, depth: int) -> None:
        if depth > limits.NESTING:
            raise GrammarError("Rows are nested past the limit of 4 deep.", self.offset)
        node.rows = []
        self.offset += 1
        while (character := self._peek()) != "]":
            if character not in "[|":
                raise GrammarError("A row's [ or the list's closing ] was expected.", self.offset)
            self.offset += 1
            if character == "[":
                self._row_count += 1
                if self._row_count > limits.FORM_ROWS:
                    cause = "The form has more than the limit of 5,000 rows."
                    raise GrammarError(cause, self.offset - 1)
                node.rows.append([])
                self._fields(node.rows[-1], depth)
        self.offset += 1
        if self._peek() not in "|]}":
            raise GrammarError("A | was expected after the rows.", self.offset)

    def _text(self, node: Node, depth: int) -> None:
        start, end = self.offset, None
        braces = brackets = 0
        for mark in _MARK.finditer(self._source, start):
            character = mark[0]
            closes = (character == "}" and not braces) or (
                character == "]" and depth and not brackets
            )
            if character == "|" or closes:
                end = mark.start()
                break
            braces += (character == "{") - (character == "}")
            brackets += (character == "[") - (character == "]")
        self.offset = len(self._source) if end is None else end
        _unescape(node, self._source[start : self.offset])
        if end is None:
            raise self._cut_off()


def _unescape(node: Node, raw: str) -> None:
    # A line break beside a structure mark is layout; the spaces that adjoin it go with it.
    if "\n" in raw[: len(raw) - len(raw.lstrip(SPACE))]:
        raw = raw.lstrip(SPACE)
    if "\n" in raw[len(raw.rstrip(SPACE)) :]:
        raw = raw.rstrip(SPACE)
    if "\n" in raw:
        node.warnings.append("A line break in the text was kept. It may have come from wrapping.")
    if any(match[1] not in _UNESCAPES for match in _BACKSLASH.finditer(raw)):
        node.warnings.append("A backslash that is not an escape was kept as typed.")
    node.text = _BACKSLASH.sub(lambda match: _UNESCAPES.get(match[1], match[0]), raw)


def _tidy(nodes: list[Node], *, trim: bool) -> None:
    """Drop what is empty. Where someone spaced the marks out, spaces around text are layout too."""
    for node in nodes:
        if node.rows is not None:
            for row in node.rows:
                _tidy(row, trim=trim)
            node.rows = [row for row in node.rows if row]
        elif trim:
            node.text = node.text.strip(" \t")
    nodes[:] = [node for node in nodes if node.rows or not is_blank(node.text)]
