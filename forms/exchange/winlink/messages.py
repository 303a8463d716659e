"""The two ways in which a whole Winlink message is saved: B2F, and MIME."""

import email.errors
import email.policy
import re
from email.header import decode_header, make_header
from typing import NamedTuple

from forms.exchange.decoding import is_wide, text_in
from forms.exchange.errors import ExchangeError

RECOUNTED = (
    "The B2F message is not of the length that its header gives, as when an editor has saved it."
    " Only its form was read, without the message's text or other attachments."
)
CHANGED = "The form is not of the length at which it was sent. Check it against the original."

_HEADER = re.compile(rb"[A-Za-z][\w-]*:|From \S")
_BLANK_LINE = re.compile(rb"\r?\n\r?\n")
_B2F = re.compile(rb"^Mid:", re.I | re.M)
_MIME = re.compile(rb"^(?:MIME-Version|Content-Type):", re.I | re.M)
_SIZED = re.compile(r"^(Body|File):[ \t]*([0-9]{1,12})[ \t]*(.*?)\r?$", re.I | re.M)
_MARK = b"\xef\xbb\xbf"
_FORM_START, _FORM_END = b"<RMS_Express_Form>", b"</RMS_Express_Form>"
_LONGEST_HEADING = 200_000


class Message(NamedTuple):
    body: str
    # By name, which two may share.
    files: list[tuple[str, bytes]]
    doubts: tuple[str, ...] = ()


def narrowed(content: bytes) -> bytes:
    """A message that an editor saved as UTF-16, in UTF-8."""
    if is_wide(content) and _HEADER.match(content[:64].translate(None, b"\0\xfe\xff")):
        return text_in(content).text.encode()
    return content


def _heading(content: bytes) -> bytes:
    opening = content[:_LONGEST_HEADING].removeprefix(_MARK).lstrip()
    return _BLANK_LINE.split(opening, 1)[0] if _HEADER.match(opening) else b""


def is_b2f(content: bytes) -> bool:
    return bool(_B2F.search(_heading(content))) and b"\nbody:" in b"\n" + _heading(content).lower()


def is_mime(content: bytes) -> bool:
    return bool(_MIME.search(_heading(content)))


def read_message(content: bytes) -> Message:
    reader = _read_b2f if is_b2f(content) else _read_mime
    return reader(content.removeprefix(_MARK).lstrip())


def _read_b2f(content: bytes) -> Message:
    heading, *rest = _BLANK_LINE.split(content, 1)
    sized = _SIZED.findall(heading.decode("latin-1"))
    sized.sort(key=lambda each: each[0].lower() == "file")
    sizes, data = [int(size) for _, size, _ in sized], b"".join(rest)
    # An editor may have changed the line ends, and so every count.
    parts = _cut(data, sizes) or _cut(re.sub(rb"\r?\n", b"\r\n", data), sizes)
    if parts is None or sized[0][0].lower() != "body":
        return _salvaged(data, sizes)
    names = [_decoded(name) for _, _, name in sized[1:]]
    return Message(parts[0].decode("latin-1"), list(zip(names, parts[1:], strict=True)))


def _salvaged(data: bytes, sizes: list[int]) -> Message:
    """A form's XML marks its own ends, so it can be found when the counts no longer hold."""
    forms = []
    for before in data.split(_FORM_END)[:-1]:
        start = before.rfind(_FORM_START)
        declared = before.rfind(b"<?xml", max(0, start - 100), max(0, start))
        forms.append(before[start if declared < 0 else declared :] + _FORM_END)
    if not forms or len(forms) != data.count(_FORM_START):
        raise ExchangeError("The B2F message was cut short within its form. Save it again.")
    doubts = [RECOUNTED]
    for form in forms:
        bare = len(form.replace(b"\r", b""))
        lengths = (len(form), bare, bare + form.count(b"\n"))
        # A file's count may take in a byte-order mark and a last line end.
        if not any(0 <= size - length <= 5 for size in sizes for length in lengths):
            doubts = [RECOUNTED, CHANGED]
    return Message("", [("", form) for form in forms], tuple(doubts))


def _cut(data: bytes, sizes: list[int]) -> list[bytes] | None:
    parts, start = [], 0
    for size in sizes:
        end = start + size
        if end > len(data) or data[end : end + 2] not in (b"\r\n", b""):
            return None
        parts.append(data[start:end])
        start = end + 2
    return parts if parts and not data[start:].strip(b" \t\r\n\x1a") else None


def _decoded(name: str) -> str:
    try:
        return str(make_header(decode_header(name)))
    except (ValueError, LookupError, email.errors.HeaderParseError):
        return name


def _read_mime(content: bytes) -> Message:
    texts, files = [], []
    try:
        # The modern policy parses every header, and raises on some damaged ones.
        for part in email.message_from_bytes(content, policy=email.policy.compat32).walk():
            payload, name = part.get_payload(decode=True), part.get_filename()
            if not isinstance(payload, bytes):
                continue
            if name or part.get_content_type() not in ("text/plain", "text/html"):
                files.append((_decoded(name or part.get_content_type()), payload))
            elif part.get_content_type() == "text/plain":
                texts.append(_text(payload, part.get_content_charset("latin-1")))
    except RecursionError:
        raise ExchangeError("The MIME message has too many messages one within another.") from None
    return Message("\n".join(texts), files)


def _text(payload: bytes, charset: str) -> str:
    try:
        return payload.decode(charset, errors="replace")
    except (LookupError, ValueError):
        return payload.decode("latin-1")
