"""Which names are one resource. No I/O."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

LONGEST = 200

_WORD = re.compile(r"\d+|[^\W\d_]+")


def plain(text: str) -> str:
    """Without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(each for each in letters if not "\u0300" <= each <= "\u036f")


def spelled(name: str) -> str:
    return " ".join(name.split())[:LONGEST]


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """The same for `Engine 3`, `ENGINE  3`, `engine #3` and `Engine3`, but not for `E1-23`
    and `E12-3`. A standard string may have lost its spaces, so they count only between digits."""
    key = ""
    for word in _WORD.findall(_marks_as_letters(plain(name))):
        key += f" {word}" if key[-1:].isdigit() and word.isdigit() else word
    return (key or name.strip("= "))[:LONGEST]


def _marks_as_letters(text: str) -> str:
    # In many scripts a vowel is a mark, which \w leaves out.
    return "".join(
        unicodedata.name(each, "") if unicodedata.category(each)[0] == "M" else each
        for each in text
    )


def apart(spelling: str) -> str:
    """The key of one exact spelling, once someone has parted it from those like it."""
    return f"={spelling}"


def card_of(spelling: str, namings: Mapping[str, str]) -> str:
    key = key_of(spelling)
    return namings.get(apart(spelling)) or namings.get(key, key)
