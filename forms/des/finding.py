"""Where the strings are in pasted text, among call signs, greetings and mail quoting."""

import re
from array import array
from bisect import bisect_right
from typing import NamedTuple

from forms.catalogue import catalogue
from forms.values import SPACE, Mode

_GAP = f"[{SPACE}>]"
_NAME = re.compile(
    rf"(?:[Ii][Cc][Ss][ _-]*)?([0-9]+)(?:[ -]?([A-Za-z]{{1,2}}))?{_GAP}*\Z",
)
_MODE_WORD = re.compile(rf"(?<![A-Za-z])(NOT AN? |NO )?(EXERCISE|TEST)[{SPACE}>:*.-]*\Z")
_FIRST_CODE = re.compile(rf"{_GAP}{{0,200}}[0-9][0-9{SPACE}>]{{0,20}}~")
_LINE_END = re.compile(r"\r\n|\r|\n")
_QUOTING = re.compile(r"(?:[ \t]{0,8}>){0,20}")
_LOOK_BACK = 60


class Head(NamedTuple):
    """The beginning of a string: its mode word, form number and opening brace."""

    start: int
    body: int
    form: str
    mode: Mode | None
    # Too like a string to be part of another one's text, so it cuts that one off.
    is_certain: bool


def find_heads(text: str) -> list[Head]:
    heads = []
    previous = 0
    for brace in re.finditer(r"\{", text):
        base = max(previous, brace.start() - _LOOK_BACK)
        before = text[base : brace.start()]
        previous = brace.end()
        name = _NAME.search(before)
        form = name[1] + (name[2] or "").upper() if name else ""
        has_code = bool(_FIRST_CODE.match(text, brace.end()))
        if not has_code and form not in catalogue():
            continue
        start = name.start() if name else len(before)
        mode: Mode | None = None
        word = _MODE_WORD.search(before[:start])
        if word and not word[1]:
            start, mode = word.start(), "exercise" if word[2] == "EXERCISE" else "test"
        is_certain = has_code and name is not None and len(name[1]) >= 3
        heads.append(Head(base + start, brace.end(), form, mode, is_certain))
    return heads


class Lines:
    def __init__(self, text: str) -> None:
        self._text = text
        self._starts = array("I", [0])
        self._starts.extend(match.end() for match in _LINE_END.finditer(text))

    def locate(self, offset: int) -> tuple[int, int]:
        """Line and column, both from 1."""
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1

    def quote_depth(self, offset: int, since: int) -> int:
        """Nothing before `since` counts, so that a reading's text reads the same on its own."""
        start = max(since, self._starts[bisect_right(self._starts, offset) - 1])
        quoting = _QUOTING.match(self._text, start)
        return quoting[0].count(">") if quoting else 0


class Unquoted:
    """A stretch of text with line feeds for line ends and the first line's quoting taken off."""

    def __init__(self, text: str, start: int, end: int, depth: int) -> None:
        quoting = rf"(?:(?:[ \t]{{0,8}}>){{1,{depth}}} ?)?" if depth else ""
        line_end = re.compile(f"(?:{_LINE_END.pattern}){quoting}")
        stretch = text[start:end]
        self.text = line_end.sub("\n", stretch)
        self._offsets, self._shifts = array("I", [0]), array("I", [start])
        removed = 0
        for match in line_end.finditer(stretch):
            removed += len(match[0]) - 1
            self._offsets.append(match.end() - removed)
            self._shifts.append(start + removed)

    def original(self, offset: int) -> int:
        return offset + self._shifts[bisect_right(self._offsets, offset) - 1]
