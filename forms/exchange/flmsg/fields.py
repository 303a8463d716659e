"""One saved form: a heading, the form's marker, then fields that each give their length."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg import compression
from forms.exchange.flmsg.wraps import MOST_BYTES, OPENING

# "Save as" on flmsg's 206 leaves the heading out.
HEADING = rb"<flmsg>[0-9][^\n<]{0,20}\n|(?=<ics206>:)"
# Of the program against which the writer is checked. Readers compare it with their own.
VERSION = "4.0.20"
TICKED = "T"

_HEADING = re.compile(HEADING)
_NEXT_FORM = re.compile(HEADING + b"|" + OPENING)
_MARKER = re.compile(rb"<([a-z0-9_]{1,20})>")
# Old files have `<` for the first colon. A mailer may have trimmed the space before a line's end.
_FIELD = re.compile(rb"[:<]([A-Za-z][\w\[\]]{0,39}):(?:([0-9]{1,9})(?: |(?=\n))| ([TF])\b)")
_DAMAGED_FIELD = re.compile(rb":([A-Za-z][\w\[\]]{0,39}):[0-9]")
_LINE_END = re.compile(rb"[ \t]*(?:\n|\Z)")
_GAP = re.compile(rb"(?:\s|\xef\xbb\xbf|\x1a)*+")


@dataclass
class Saved:
    marker: str = ""
    boxes: dict[str, str] = field(default_factory=dict)
    # Lines that are no field, and fields whose tag came before.
    strays: list[str] = field(default_factory=list)
    is_guessed: bool = False


def spell(marker: str, boxes: Mapping[str, str | bool]) -> bytes:
    lines = (
        f":{tag}:{len(text.encode())} {text}" if isinstance(text, str) else f":{tag}: {TICKED}"
        for tag, text in boxes.items()
        if text
    )
    return "\n".join([f"<flmsg>{VERSION}", f"<{marker}>", *lines, ""]).encode()


def walk(content: bytes, start: int, allowance: compression.Allowance) -> tuple[Saved, int]:
    """The form that begins there, and where it ends. By lengths, so no value is taken for a tag."""
    heading = _HEADING.match(content, start)
    if not heading:
        raise ExchangeError("The wrap holds a file that is not one of flmsg's forms.")
    saved = Saved()
    return saved, _walk(saved, content, heading.end(), allowance)


def _walk(saved: Saved, content: bytes, at: int, allowance: compression.Allowance | None) -> int:
    start = at
    while (at := after_gap(content, at)) < len(content):
        if at - start > MOST_BYTES:
            raise ExchangeError("The form holds more than the limit of 1 MB of text.")
        if not saved.marker and (found := _MARKER.match(content, at)):
            saved.marker, at = found[1].decode(), found.end()
        elif allowance and _NEXT_FORM.match(content, at):
            break
        elif found := _FIELD.match(content, at):
            at = _take(saved, found)
        elif found := _DAMAGED_FIELD.match(content, at):
            raise ExchangeError(f"The length of the field :{found[1].decode()}: cannot be read.")
        elif allowance and (found := compression.START.match(content, at)):
            inner, at = compression.expand(found, allowance)
            _walk(saved, inner, 0, None)
        else:
            end = content.find(b"\n", at) + 1 or len(content)
            saved.strays.append(_text(saved, content[at:end]).rstrip())
            at = end
    return at


def after_gap(content: bytes, at: int) -> int:
    gap = _GAP.match(content, at)
    return gap.end() if gap else at


def _take(saved: Saved, found: re.Match[bytes]) -> int:
    content, tag, size = found.string, found[1].decode(), int(found[2] or 0)
    end = found.end() + size
    if end > len(content):
        raise ExchangeError(f"It is cut short, in the field :{tag}:. Ask for it again.")
    if not (line_end := _LINE_END.match(content, end)):
        raise ExchangeError(
            f"The field :{tag}: is not the {size} bytes long that it says. "
            "It was altered on the way, or edited outside flmsg."
        )
    text = _text(saved, found[3] or content[found.end() : end])
    if saved.boxes.setdefault(tag, text) != text:
        saved.strays.append(f"{tag}, again: {text}")
    return line_end.end()


def _text(saved: Saved, content: bytes) -> str:
    try:
        text = content.decode()
    except UnicodeDecodeError:
        text, saved.is_guessed = content.decode("cp1252", errors="replace"), True
    return text.replace("\0", "\ufffd")
