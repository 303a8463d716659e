"""A form's content: field keys to values, where a table is a list of rows of the same shape."""

import re
from collections.abc import Iterator
from typing import Any, Literal, TypeGuard

Values = dict[str, Any]
Mode = Literal["actual", "exercise", "test"]

# Spelled out because Python's and JavaScript's ideas of white space differ.
SPACE = " \t\n\r\f\v\u00a0"

# What a row holds besides its columns.
ROW_KEYS = frozenset({"id", "order", "removed"})

# What a file had that the form or row has no field for, as "Label: value". As a code, it goes by
# radio too.
KEPT = "code_899"

_SPACES = re.compile(f"[{SPACE}]+")
_UNKNOWN_KEY = re.compile(r"code_(0|[1-9][0-9]{0,5})")


def squeeze(text: str) -> str:
    return _SPACES.sub("", text)


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip(SPACE)
    return value is None or value in ([], {})


def is_rows(value: object) -> TypeGuard[list[Values]]:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def unknown_key(code: int) -> str:
    """The key that keeps an ICS-DES code which the form does not define."""
    return f"code_{code}"


def unknown_code(key: str) -> int | None:
    match = _UNKNOWN_KEY.fullmatch(key)
    return int(match[1]) if match else None


def all_rows(values: Values) -> Iterator[Values]:
    for value in values.values():
        if is_rows(value):
            for row in value:
                yield row
                yield from all_rows(row)


def filled(values: Values) -> Values:
    return {key: value for key, value in values.items() if not is_blank(value)}


def content_of(values: Values) -> Values:
    """Without what is empty, and without the rows' ids and places."""
    content = dict(values)
    for key, value in values.items():
        if is_rows(value):
            rows = ({k: v for k, v in row.items() if k not in ("id", "order")} for row in value)
            content[key] = [row for row in map(content_of, rows) if row]
    return filled(content)


def utf8(text: str) -> bytes:
    """Encode as a browser does: half a surrogate pair becomes U+FFFD."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").encode()
