"""The saved forms in a file, which may be several joined, or all that a station heard."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from forms import limits
from forms.exchange.decoding import is_utf8, is_wide, text_in
from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg import compression, fields, wraps
from forms.exchange.flmsg.fields import HEADING, Saved
from forms.exchange.flmsg.wraps import OPENING

_START = re.compile(b"(?P<wrap>%s)|%s" % (OPENING, HEADING))
# Not within a string, a line of JSON or a row of cells, which may quote one of these files.
_FIRST = re.compile(rb'^(?:[^\n{",;\t]{0,200}?%s|[ \t]{0,20}(?:%s))' % (OPENING, HEADING), re.M)
_LINE_END = re.compile(rb"\r++\n?")
# The one line that flmsg itself ends with a space.
_STATIONS = re.compile(rb"^:hdr_(?:ed|fm):[0-9]+$", re.M)
# What flmsg sends around a wrap.
_CALLING = re.compile(rb"\.\.\. (?:start|end)|\x1a|\xef\xbb\xbf")
# A form of the most rows has no more pages than rows.
_MOST_FORMS = limits.FORM_ROWS
_MOST_FAULTS = 20


@dataclass
class Found:
    forms: list[Saved] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def recognises(content: bytes) -> bool:
    try:
        content = _plain(content)
    except ExchangeError:
        return False
    if not any(sign in content for sign in (b"<flmsg>", b"<ics206>", b"[WRAP:beg]")):
        return False
    first = _FIRST.search(content)
    return first is not None and content.count(b'"', 0, first.start()) % 2 == 0


def find(content: bytes) -> Found:
    """Lengths and sums are of bytes, so only the spelling that they were made for reads cleanly."""
    tries = []
    for spelling, is_recoded in _spellings(_plain(content)):
        tries.append(found := _find(spelling))
        if is_recoded or any(each.is_guessed for each in found.forms):
            found.warnings.append("The file is not UTF-8, so it was read as Windows-1252.")
        if not any(_flaws(found)):
            break
    return min(tries, key=_flaws)


def _flaws(found: Found) -> tuple[int, int]:
    return len(found.faults), sum(len(each.strays) for each in found.forms)


def _spellings(content: bytes) -> Iterator[tuple[bytes, bool]]:
    """As it is, as it was before it was saved as Windows-1252, and before lines were padded."""
    yield content, False
    if not is_utf8(content):
        yield content.decode("cp1252", errors="replace").encode(), True
    trimmed = b"\n".join(line.rstrip(b" \t") for line in content.split(b"\n"))
    if (trimmed := _STATIONS.sub(rb"\g<0> ", trimmed)) != content:
        yield trimmed, False


def _plain(content: bytes) -> bytes:
    """Not decoded unless it must be: sums, lengths and compressed blocks are of bytes."""
    if is_wide(content):
        return text_in(content).text.encode()
    return _LINE_END.sub(b"\n", content.removeprefix(codecs.BOM_UTF8))


def _find(content: bytes) -> Found:
    found, allowance, at, outside = Found(), compression.Allowance(), 0, []
    while len(found.faults) < _MOST_FAULTS and (start := _START.search(content, at)):
        if len(found.forms) == _MOST_FORMS:
            raise ExchangeError("The file holds more than the limit of 5,000 forms.")
        outside.append(content[at : start.start()])
        try:
            if start["wrap"]:
                at = wraps.end_of(content, start.start())
                saved = _unwrapped(content[start.start() : at], allowance)
            else:
                # After a fault nothing tells a further form from this one's text.
                at = len(content)
                saved, at = fields.walk(content, start.start(), allowance)
            found.forms.append(saved)
        except ExchangeError as error:
            found.faults.append(str(error))
    if not found.faults and _CALLING.sub(b"", b"".join([*outside, content[at:]])).strip():
        found.warnings.append("The file also holds text outside its forms, which was not read.")
    return found


def _unwrapped(wrap: bytes, allowance: compression.Allowance) -> Saved:
    content = wraps.unwrap(wrap)
    # flwrap compresses the whole file, where flmsg compresses its fields.
    if block := compression.START.match(content):
        content, _ = compression.expand(block, allowance)
    try:
        return _only_form(content, allowance)
    except ExchangeError:
        # Nothing says that it is dressed, except that its lengths are right once it is not.
        if (plain := wraps.undressed(content)) == content:
            raise
        return _only_form(plain, allowance)


def _only_form(content: bytes, allowance: compression.Allowance) -> Saved:
    saved, end = fields.walk(content, fields.after_gap(content, 0), allowance)
    if end < len(content):
        raise ExchangeError("The wrap holds more than one form.")
    return saved
