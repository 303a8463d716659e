"""Short names that survive being read aloud: references, stamps and row ids."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import UUID

# Crockford's base 32: no I, L, O or U.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

# 40 bits: an incident of 50,000 forms has about one chance in 900 of holding two alike.
REFERENCE_LENGTH = 8
TAG_LENGTH = 4

REFERENCE = re.compile(f"[{ALPHABET}]{{{REFERENCE_LENGTH}}}")
TAG = re.compile(f"[{ALPHABET}]{{{TAG_LENGTH}}}")
ROW_ID = re.compile(r"[A-Za-z0-9-]{1,40}")
HIGHEST_NUMBER = 999_999

_STAMP = re.compile(rf"(?:({TAG.pattern})-)?([1-9][0-9]{{0,5}})")
_COUNTED = re.compile(r"(.*?)([1-9][0-9]{0,8})")
_LOOK_ALIKES = str.maketrans("ILO", "110", " -")


def base32(number: int, length: int) -> str:
    return "".join(ALPHABET[number >> 5 * place & 31] for place in reversed(range(length)))


def reference_of(form_id: UUID) -> str:
    return base32(form_id.int >> 128 - 5 * REFERENCE_LENGTH, REFERENCE_LENGTH)


def as_spelled(typed: str) -> str:
    """Base 32 as someone typed it, in any case and grouping, with I, L or O for 1 and 0."""
    return typed.strip().upper().translate(_LOOK_ALIKES)


def next_row_id(previous: str) -> str:
    """The id that a row has when the string names none; `previous` is empty for the first."""
    match = _COUNTED.fullmatch(previous)
    return f"{match[1]}{int(match[2]) + 1}" if match else f"{previous}1"


class Stamp(NamedTuple):
    """Names a revision within its form. The device that began the form has the empty tag."""

    tag: str
    number: int

    def __str__(self) -> str:
        return f"{self.tag}-{self.number}" if self.tag else str(self.number)


@dataclass(frozen=True)
class Lineage:
    """A revision's stamp, and the newest revision of every other device that its author saw."""

    stamp: Stamp
    seen: dict[str, int] = field(default_factory=dict)

    def __str__(self) -> str:
        others = (Stamp(*item) for item in sorted(self.seen.items()) if item[0] != self.stamp.tag)
        return ".".join(map(str, (self.stamp, *others)))

    @classmethod
    def parse(cls, text: str) -> "Lineage | None":
        stamps = []
        for part in text.split("."):
            match = _STAMP.fullmatch(part)
            if not match:
                return None
            stamps.append(Stamp(match[1] or "", int(match[2])))
        own, *others = stamps
        if len({stamp.tag for stamp in stamps}) < len(stamps):
            return None
        if any(other.number >= own.number for other in others):
            return None
        return cls(own, dict(others))

    def covers(self, other: Stamp) -> bool:
        """Whether this revision was written in knowledge of the other."""
        if other.tag == self.stamp.tag:
            return other.number < self.stamp.number
        return other.number <= self.seen.get(other.tag, 0)


FIRST = Lineage(Stamp("", 1))
