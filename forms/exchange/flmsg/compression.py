"""A block that stands for a form's fields, or for a whole file: LZMA, spelled in one of 3 bases."""

import base64
import lzma
import re
from dataclasses import dataclass

from forms import limits
from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg.wraps import MOST_BYTES

START = re.compile(rb"\[b(64|128|256):start\]")

_SIGN = b"\x01LZMA"
_HEAD = len(_SIGN) + 9
_SMALLEST_DICTIONARY = 4096
_ESCAPES = dict(zip(b":0123456789ABCDE", b":\0\1\2\3\4\5\6\7\b\t\n\r^\x7f\xff", strict=True))
_DAMAGED = "Its compressed part is damaged. Ask for it again."


@dataclass
class Allowance:
    """How much all the blocks of one file may still swell to."""

    left: int = limits.FILE_BYTES

    def take(self, size: int) -> None:
        if size > self.left:
            raise ExchangeError("Uncompressed, the file is past the limit of 10 MB.")
        if size > MOST_BYTES:
            raise ExchangeError("Uncompressed, the form is past the limit of 1 MB of text.")
        self.left -= size


def expand(start: re.Match[bytes], allowance: Allowance) -> tuple[bytes, int]:
    """What the block holds, and where it ends."""
    closing = b"[b%s:end]" % start[1]
    end = start.string.find(closing, start.end())
    if end < 0:
        raise ExchangeError("Its compressed part is cut short. Ask for it again.")
    try:
        content = _decoded(start.string[start.end() : end], int(start[1]))
        if content.startswith(_SIGN):
            content = _decompressed(content, allowance)
    except (ValueError, LookupError, lzma.LZMAError):
        raise ExchangeError(_DAMAGED) from None
    return content.replace(b"\r", b""), end + len(closing)


def _decoded(text: bytes, base: int) -> bytes:
    if base == 64:
        return base64.b64decode(b"".join(text.split()), validate=True)
    size, _, lines = text.lstrip(b"\n").partition(b"\n")
    content = re.sub(
        rb":(.)", lambda pair: bytes([_ESCAPES[pair[1][0]]]), lines.replace(b"\n", b"")
    )
    if base == 128:
        # Eight characters of seven bits are seven bytes.
        groups = (content[at : at + 8] for at in range(0, len(content), 8))
        numbers = (sum((bits & 127) << 49 - 7 * n for n, bits in enumerate(g)) for g in groups)
        content = b"".join(number.to_bytes(7) for number in numbers)
    if len(content) < int(size):
        raise ExchangeError(_DAMAGED)
    return content[: int(size)]


def _decompressed(content: bytes, allowance: Allowance) -> bytes:
    size, properties = int.from_bytes(content[5:9]), content[9]
    allowance.take(size)
    # The dictionary that the block asks for could be 4 GB, and need be no more than the text.
    options = {"id": lzma.FILTER_LZMA1, "dict_size": max(size, _SMALLEST_DICTIONARY)}
    options |= {"lc": properties % 9, "lp": properties // 9 % 5, "pb": properties // 45}
    decompressor = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[options])
    text = decompressor.decompress(content[_HEAD:], size)
    if len(text) < size:
        raise ExchangeError(_DAMAGED)
    return text
