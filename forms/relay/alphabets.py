"""Bytes as one big number, written in the characters that a channel passes."""

from functools import cache

# What ASCII, the GSM basic table and APRS have in common, less the space.
WIDE = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"
LETTERS = "0123456789ACDEFHJKMNPQRTVWXY"

_LOOK_ALIKES = str.maketrans("OILZSGBU", "0112568V")


def as_letters(typed: str) -> str:
    return typed.upper().translate(_LOOK_ALIKES)


@cache
def characters_for(size: int, alphabet: str) -> int:
    count, room, needed = 0, 1, 256**size
    while room < needed:
        count, room = count + 1, room * len(alphabet)
    return count


def bytes_in(count: int, alphabet: str) -> int:
    room: int = len(alphabet) ** count
    return (room.bit_length() - 1) // 8


def write_number(number: int, count: int, alphabet: str) -> str:
    digits = []
    for _ in range(count):
        number, digit = divmod(number, len(alphabet))
        digits.append(alphabet[digit])
    return "".join(reversed(digits))


def read_number(text: str, alphabet: str) -> int:
    number = 0
    for character in text:
        number = number * len(alphabet) + alphabet.index(character)
    return number


def write(content: bytes, alphabet: str) -> str:
    return write_number(int.from_bytes(content), characters_for(len(content), alphabet), alphabet)


def read(text: str, alphabet: str) -> bytes:
    """Empty if no bytes are written so."""
    size, number = bytes_in(len(text), alphabet), read_number(text, alphabet)
    is_whole = characters_for(size, alphabet) == len(text) and number < 256**size
    return number.to_bytes(size) if is_whole else b""
