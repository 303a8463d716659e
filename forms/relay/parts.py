"""One part, as bytes and as the text that goes on the air."""

import textwrap
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from forms.reference import base32
from forms.relay import alphabets
from forms.relay.alphabets import LETTERS, WIDE
from forms.relay.channels import Channel

GROUP = 5
# A part's shape: alone, one of a few, or one of many. The bytes that its place and count take:
PLACE_BYTES = (0, 2, 3)
WIDE_MARKS = ("!+", "!#", "!%")
LETTER_MARKS = ("QXJ", "QXK", "QXM")
_ID_BYTES, _CHECK_BYTES = 3, 2


class Part(NamedTuple):
    # A check of the whole message, which is also its name.
    message: int
    # From 0. From `total` on, it is a recovery part.
    place: int
    total: int
    content: bytes


def message_id(chunks: Sequence[bytes], *, is_readable: bool) -> int:
    """Covers where the message was cut too, so parts cut for another channel never mix in."""
    framed = b"".join(len(chunk).to_bytes(2) + chunk for chunk in chunks)
    return zlib.crc32(bytes([is_readable]) + framed) & 0xFFFFFF


def message_name(message: int) -> str:
    return base32(message, 5)


def check_of(part: Part) -> int:
    head = part.message.to_bytes(_ID_BYTES) + part.place.to_bytes(2) + part.total.to_bytes(2)
    return zlib.crc32(head + part.content) & 0xFFFF


def shape_for(parts: int) -> int:
    """`parts` counts recovery parts too."""
    return 0 if parts == 1 else 1 if parts < 256 else 2


def room_in(channel: Channel, shape: int) -> int:
    """The bytes of content that a packed part has room for."""
    if channel.kind == "letters":
        letters = channel.length - channel.length // (GROUP + 1)
        size = alphabets.bytes_in(letters - GROUP, LETTERS)
    else:
        size = alphabets.bytes_in(channel.length - len(WIDE_MARKS[shape]), WIDE)
    return size - _ID_BYTES - PLACE_BYTES[shape] - _CHECK_BYTES * bool(shape)


def write_packed(part: Part, shape: int, channel: Channel) -> str:
    frame = part.message.to_bytes(_ID_BYTES)
    if shape:
        size = PLACE_BYTES[shape]
        frame += (part.place << 4 * size | part.total).to_bytes(size)
    frame += part.content + (check_of(part).to_bytes(_CHECK_BYTES) if shape else b"")
    if channel.kind != "letters":
        return WIDE_MARKS[shape] + alphabets.write(frame, WIDE)
    body = alphabets.write(frame, LETTERS)
    letters = LETTER_MARKS[shape] + alphabets.write_number(len(body), 2, LETTERS) + body
    return " ".join(textwrap.wrap(letters, GROUP))


def read_packed(frame: bytes, shape: int) -> tuple[Part, bool]:
    """What the bytes say, and whether their check holds."""
    message, size = int.from_bytes(frame[:_ID_BYTES]), PLACE_BYTES[shape]
    if not shape:
        part = Part(message, 0, 1, frame[_ID_BYTES:])
        return part, bool(part.content) and message == message_id([part.content], is_readable=False)
    place, total = divmod(int.from_bytes(frame[_ID_BYTES : _ID_BYTES + size]), 1 << 4 * size)
    part = Part(message, place, total, frame[_ID_BYTES + size : -_CHECK_BYTES])
    return part, bool(part.content and total) and check_of(part) == int.from_bytes(
        frame[-_CHECK_BYTES:]
    )


def write_readable(part: Part) -> str:
    head = f"{message_name(part.message)} {part.place + 1}/{part.total} {base32(check_of(part), 4)}"
    return f"!{head}:{part.content.decode()}!"
