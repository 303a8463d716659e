"""A strict reading of a string that loses nothing. What it refuses is packed as plain text."""

import re
from typing import NamedTuple

PREFIXES = ("", "EXERCISE ", "TEST ")
DEEPEST = 4

_HEAD = re.compile(r"(EXERCISE |TEST |)([0-9]{3}[A-Z]{0,2})\{")
_FIELD = re.compile(r"(0|[1-9][0-9]{0,5})~([^|\[\]{}]*)")


class Field(NamedTuple):
    code: int
    text: str
    rows: list[list["Field"]]


class Form(NamedTuple):
    prefix: str
    number: str
    fields: list[Field]


def parse(string: str) -> Form | None:
    head = _HEAD.match(string)
    if not head:
        return None
    fields, end = _fields(string, head.end(), 0)
    return Form(head[1], head[2], fields) if end and string[end:] == "}" else None


def _fields(string: str, offset: int, depth: int) -> tuple[list[Field], int]:
    """The fields and where they end, which is 0 if they are malformed."""
    fields: list[Field] = []
    while match := _FIELD.match(string, offset):
        fields.append(Field(int(match[1]), match[2], []))
        offset = match.end()
        if not match[2] and depth < DEEPEST and string.startswith("[[", offset):
            while not fields[-1].rows or string.startswith("|[", offset):
                row, offset = _fields(string, offset + 2, depth + 1)
                if not offset or not string.startswith("]", offset):
                    return [], 0
                fields[-1].rows.append(row)
                offset += 1
            if not string.startswith("]", offset):
                return [], 0
            offset += 1
        if not string.startswith("|", offset):
            return fields, offset
        offset += 1
    return [], 0
