"""The envelope in which a file goes on the air, with its checksum."""

import re

from forms import limits
from forms.exchange.errors import ExchangeError

OPENING = rb"\[WRAP:beg\]\s{0,4}\[WRAP:(?:cr)?lf\]"
# Room for the tags of the fullest form.
MOST_BYTES = 2 * limits.FORM_BYTES

_OPENING = re.compile(OPENING)
_CLOSING = re.compile(rb"\[WRAP:chksum ([^\]\n]{0,16})\]\s{0,4}\[WRAP:end\]")
_DRESSED = re.compile(rb"\|(?:\||([-+_])(.))")
_SHIFTS = {b"+": -0x20, b"-": 0x60, b"_": 0xA0}
_NAME = re.compile(rb"\[WRAP:fn ([^\]\n]{0,255})\]")


def _entry(register: int) -> int:
    for _ in range(8):
        register = register >> 1 ^ (0xA001 if register & 1 else 0)
    return register


_TABLE = [_entry(byte) for byte in range(256)]


def _checksums(content: bytes) -> list[str]:
    """CRC-16/MODBUS, then what flmsg makes of it where a char is signed, as on a PC."""
    sums = []
    for sign in (0,) if content.isascii() else (0, 0xFFFFFF00):
        register = 0xFFFF
        for byte in content:
            register ^= byte | sign if byte > 127 else byte
            register = register >> 8 ^ _TABLE[register & 255]
        sums.append(f"{register:04X}"[:4])
    return sums


def end_of(content: bytes, start: int) -> int:
    """Of the wrap that opens there. One that is cut short ends where the next begins."""
    following = _OPENING.search(content, start + 1)
    limit = following.start() if following else len(content)
    closing = _CLOSING.search(content, start, limit)
    return closing.end() if closing else limit


def unwrap(wrap: bytes) -> bytes:
    opening, closing = _OPENING.match(wrap), _CLOSING.search(wrap)
    assert opening
    name = _NAME.match(wrap, opening.end())
    called = f"The wrap of {name[1].decode(errors='replace')}" if name else "The wrap"
    if not closing:
        raise ExchangeError(f"{called} is cut short: it has no checksum. Ask for it again.")
    if len(wrap) > MOST_BYTES:
        raise ExchangeError(f"{called} holds more than the limit of 1 MB of text.")
    given = closing[1].decode(errors="replace").strip().upper()
    content = wrap[opening.end() : closing.start()]
    if given not in (sums := _checksums(content)):
        raise ExchangeError(
            f"{called} fails its checksum: it says {given}, and its content gives {sums[-1]}. "
            "It was altered on the way. Ask for it again."
        )
    return content[len(name[0]) :] if name else content


def undressed(content: bytes) -> bytes:
    """flwrap, and flmsg before 1.1.23, spell a pipe and each byte that is not plain with a pipe."""
    return _DRESSED.sub(lambda m: bytes([m[2][0] + _SHIFTS[m[1]] & 255]) if m[1] else b"|", content)
