"""Any text to the forms in it. Nothing is raised: what cannot be read is a located fault."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from forms import limits
from forms.catalogue import catalogue
from forms.des.envelope import Copy
from forms.des.finding import Head, Lines, Unquoted, find_heads
from forms.des.grammar import CUT_OFF, GrammarError, Parser
from forms.des.interpret import Interpreter
from forms.values import SPACE, utf8

ALTERED = "Altered in transit: the string does not match its check. Ask for it again."
UNCHECKED = "Altered in transit: the string has a reference but no check. Ask for it again."
UNWRAPPED = "Line breaks added in transit were taken out, and the check confirms the result."
NO_STRING = "No ICS-DES string was found. One looks like 213{24~IC|26~Text}."
NO_START = "This is the end of a string whose beginning is missing."
EARLY_END = "The string goes on after this }. In text, write } as \\>."
TOO_LONG = "The text is longer than the limit of 1 MB."

_FIELD_START = re.compile(rf"\|[{SPACE}]{{0,20}}[0-9]{{1,3}}~")


class Fault(NamedTuple):
    cause: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"Line {self.line}, column {self.column}: {self.cause}"


@dataclass
class Reading:
    """One string. The readings of a text share it out whole, chatter included, in `text`."""

    text: str = ""
    # With a fault, this is only what could be read, and must not be filed.
    copy: Copy | None = None
    warnings: list[str] = field(default_factory=list)
    fault: Fault | None = None
    is_altered: bool = False
    # Where the string itself lies in the whole text.
    span: tuple[int, int] = (0, 0)
    # What its check is or would be. A receipt names the string by this.
    digest: str = ""


class _Attempt(NamedTuple):
    read: Interpreter
    error: GrammarError | None
    end: int


def decode(text: str, *, limit: int = limits.PASTED_BYTES) -> list[Reading]:
    """At least one reading. A file may raise `limit`; one string is still held to 1 MB."""
    if len(text) > limit or len(utf8(text)) > limit:
        return [Reading(text, fault=Fault(TOO_LONG, 1, 1))]
    lines, heads = Lines(text), find_heads(text)
    found: list[tuple[Reading, int]] = []
    done = 0

    def look_for_fragment(end: int) -> None:
        if fragment := _FIELD_START.search(text, done, end):
            found.append((Reading(fault=Fault(NO_START, *lines.locate(fragment.start()))), end))

    for head, bound in zip(heads, _bounds(heads, len(text)), strict=True):
        if head.start >= done:
            look_for_fragment(head.start)
            found.append(_read(text, lines, head, found[-1][1] if found else 0, bound))
            done = found[-1][1]
    look_for_fragment(len(text))
    if not found:
        return [Reading(text, fault=Fault(NO_STRING, 1, 1))]
    start = 0
    for reading, end in found:
        reading.text, start = text[start:end], end
    found[-1][0].text += text[start:]
    return [reading for reading, _ in found]


def _bounds(heads: list[Head], length: int) -> list[int]:
    """How far each string may run."""
    bounds = []
    next_certain = next_any = length
    for head in reversed(heads):
        bounds.append(next_certain if head.is_certain else next_any)
        next_any = head.start
        if head.is_certain:
            next_certain = head.start
    return bounds[::-1]


def _read(text: str, lines: Lines, head: Head, since: int, bound: int) -> tuple[Reading, int]:
    source = Unquoted(text, head.body, bound, lines.quote_depth(head.body - 1, since))
    # Parsing stops at the limit, so that a file of one huge string is refused as soon.
    attempt = _attempt(head.form, source.text[: limits.PASTED_BYTES + 1])
    is_cut = attempt.error and attempt.error.cause == CUT_OFF
    if is_cut and len(source.text) > limits.PASTED_BYTES:
        return Reading(fault=Fault(TOO_LONG, *lines.locate(head.start))), bound
    warnings = []
    if not attempt.error and not attempt.read.is_verified and attempt.read.check:
        # Our strings hold no bare line breaks, so any here came from a mail program or terminal.
        body = source.text[: attempt.end]
        for joint in (" ", "") if "\n" in body else ():
            again = _attempt(head.form, body.replace("\n", joint))
            if not again.error and again.read.is_verified:
                attempt, warnings = again._replace(end=attempt.end), [UNWRAPPED]
                break
    read, error = attempt.read, attempt.error
    if not error and not read.is_verified and _goes_on(source.text[attempt.end :]):
        error = GrammarError(EARLY_END, attempt.end - 1)
    if head.mode and read.copy.mode is None:
        read.copy.mode = head.mode
    reading = Reading(copy=read.copy, warnings=warnings + read.warnings)
    if head.form not in catalogue():
        cause = f"There is no form {head.form}." if head.form else "The form number is missing."
        return Reading(copy=read.copy, fault=Fault(cause, *lines.locate(head.start))), bound
    if len(utf8(source.text[: attempt.end])) > limits.PASTED_BYTES:
        return Reading(fault=Fault(TOO_LONG, *lines.locate(head.start))), bound
    if error:
        reading.fault = Fault(error.cause, *lines.locate(source.original(error.offset)))
        return reading, bound
    if not read.is_verified and (read.check is not None or read.copy.reference):
        reading.is_altered = True
        reading.warnings.insert(0, UNCHECKED if read.check is None else ALTERED)
    reading.span, reading.digest = (head.start, source.original(attempt.end - 1) + 1), read.digest
    return reading, reading.span[1]


def _attempt(form: str, source: str) -> _Attempt:
    parser, error = Parser(source), None
    try:
        parser.parse()
    except GrammarError as raised:
        error = raised
    read = Interpreter(form, catalogue().get(form), parser.nodes)
    return _Attempt(read, error or read.error, parser.offset)


def _goes_on(after: str) -> bool:
    """Whether a stray } in the text closed the string early, which would shorten the message."""
    line = after.partition("\n")[0].partition("{")[0]
    return "}" in line or bool(_FIELD_START.search(line))
