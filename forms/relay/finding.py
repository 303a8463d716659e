"""Where the parts and signals are in a text."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from forms.reference import ALPHABET, as_spelled
from forms.relay import alphabets, parts
from forms.relay.alphabets import LETTERS, WIDE
from forms.relay.channels import LONGEST
from forms.relay.parts import Part
from forms.relay.signals import SIGNAL, Signal, read_signal
from forms.values import utf8

_FLAGS = re.IGNORECASE | re.ASCII
_RUN = f"[{re.escape(WIDE)}]"
_BREAK = r"(?:\r\n|\r|\n)"
_GAP = r"[\s\xa0>]"
_LETTER_MARK = rf"Q{_GAP}{{0,9}}X{_GAP}{{0,9}}([JKM])"

_START = re.compile(
    rf"![+#%](?={_RUN}{{5}})|![0-9A-Z]{{5}}{_GAP}|{_LETTER_MARK}|\bQX[ARW]\b", _FLAGS
)
_TOKEN = re.compile(f"{_RUN}{{1,{LONGEST + 2}}}")
_WRAPPED = re.compile(
    rf"[ \t]{{0,8}}{_BREAK}(?:(?:[ \t]{{0,8}}>){{0,20}} )?({_RUN}{{1,{LONGEST}}})"
)
_HEADING = re.compile(
    rf"!([0-9A-Z]{{5}}){_GAP}+([1-9][0-9]{{0,2}})/([1-9][0-9]{{0,2}}){_GAP}+([0-9A-Z]{{4}}):",
    _FLAGS,
)
_LETTER = re.compile(rf"{_GAP}{{0,40}}([0-9A-Z])", _FLAGS)
_NEXT_LETTERS = re.compile(_LETTER_MARK, _FLAGS)
_LINE_BREAK = re.compile(rf"{_BREAK}(?:(?:[ \t]{{0,8}}>){{1,20}} ?)?")
_MOST_LINES = 12
_SPACE = re.compile(_GAP.replace(">", ""), _FLAGS)
# Trying every ending of a damaged part is slow. After so many, each gets one short look.
_PATIENCE = 50


class Damaged(NamedTuple):
    """A part whose check fails. `guess` is what its heading says, which may be the damage."""

    guess: Part | None


class Found(NamedTuple):
    start: int
    end: int
    item: Part | Damaged | Signal


def find(text: str) -> Iterator[Found]:
    offset = misses = 0
    while start := _START.search(text, offset):
        found = _read(text, start) if misses < _PATIENCE else _glance(text, start)
        if found:
            yield found
            misses += isinstance(found.item, Damaged)
        offset = found.end if found else start.start() + 1


def _read(text: str, start: re.Match[str]) -> Found | None:
    at = start.start()
    if start[1]:
        return _letters(text, start)
    if start[0][:2] in parts.WIDE_MARKS:
        return _wide(text, at)
    if start[0][0] == "!":
        return _readable(text, at)
    signal = SIGNAL.match(text, at)
    return Found(at, signal.end(), read_signal(signal)) if signal else None


def _glance(text: str, start: re.Match[str]) -> Found | None:
    """Reads no further than where the next part may begin."""
    at = start.start()
    window = text[at : at + 2 * LONGEST]
    boundary = _SPACE if start[0][:2] in parts.WIDE_MARKS else _START
    if following := boundary.search(window, len(start[0])):
        window = window[: following.start()]
    mark = _START.match(window)
    found = _read(window, mark) if mark else None
    return Found(at, at + found.end, found.item) if found else None


def _wide(text: str, at: int) -> Found:
    shape = parts.WIDE_MARKS.index(text[at : at + 2])
    token = _TOKEN.match(text, at + 2)
    assert token
    body, end = token[0], token.end()
    for _ in range(_MOST_LINES):
        # A full stop or a closing quotation mark may have been put straight after it.
        for extra in range(3):
            part, is_sound = parts.read_packed(
                alphabets.read(body[: len(body) - extra], WIDE), shape
            )
            if is_sound:
                return Found(at, end - extra, part)
        more = _WRAPPED.match(text, end)
        if not more or len(body) > LONGEST:
            break
        body, end = body + more[1], more.end()
    return Found(at, token.end(), _damaged(alphabets.read(token[0], WIDE), shape))


def _damaged(frame: bytes, shape: int) -> Damaged:
    return Damaged(parts.read_packed(frame, shape)[0] if frame and shape else None)


def _letters(text: str, mark: re.Match[str]) -> Found | None:
    shape, end = "JKM".index(mark[1].upper()), mark.end()
    letters, wanted = "", 2
    while len(letters) < wanted and (letter := _LETTER.match(text, end)):
        letters, end = letters + alphabets.as_letters(letter[1]), letter.end()
        if len(letters) == 2:
            wanted += alphabets.read_number(letters, LETTERS)
    frame = alphabets.read(letters[2:], LETTERS)
    part, is_sound = parts.read_packed(frame, shape)
    if is_sound:
        return Found(mark.start(), end, part)
    if len(letters) < parts.GROUP:
        return None
    # With a letter lost it would run into the next part.
    following = _NEXT_LETTERS.search(text, mark.end(), end + 40)
    return Found(
        mark.start(), min(end, following.start()) if following else end, _damaged(frame, shape)
    )


def _readable(text: str, at: int) -> Found | None:
    heading = _HEADING.match(text, at)
    if not heading:
        return None
    message, check = (
        alphabets.read_number(as_spelled(heading[group]).replace("U", "V"), ALPHABET)
        for group in (1, 4)
    )
    guess = Part(message & 0xFFFFFF, int(heading[2]) - 1, int(heading[3]), b"")
    window = text[heading.end() : heading.end() + 2 * LONGEST]
    # The text may hold the closing mark too, so the check says which one closes it.
    for closing in islice(re.finditer("!", window), LONGEST):
        body = window[: closing.start()]
        joined = (_LINE_BREAK.sub(" ", body), _LINE_BREAK.sub("", body))
        for content in dict.fromkeys((body, *joined, body.replace("\xa0", " "))):
            part = guess._replace(content=utf8(content))
            if content and message == guess.message and parts.check_of(part) == check:
                return Found(at, heading.end() + closing.end(), part)
        if _HEADING.match(window, closing.start()) and window[: closing.start()].endswith(
            ("\n", "\r")
        ):
            break
    line = re.match(r"[^\r\n]*", window)
    assert line
    following = _HEADING.search(line[0])
    return Found(
        at, heading.end() + (following.start() if following else line.end()), Damaged(guess)
    )
