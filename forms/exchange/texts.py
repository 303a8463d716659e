"""A form's values as text for a file. A value that misfits its field may be anything."""

import json

from forms.exchange.xml import writable
from forms.values import Values, is_blank, is_rows


def text_of(value: object) -> str:
    """As it will read back from XML."""
    if is_blank(value):
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return with_line_feeds(writable(text)).strip()


def texts_of(**values: object) -> dict[str, str]:
    return {name: text for name, value in values.items() if (text := text_of(value))}


def rows_in(values: Values, key: str, column: str) -> list[Values]:
    """Text where a table should be is one row, with the text in that column."""
    value = values.get(key)
    return value if is_rows(value) else [] if is_blank(value) else [{column: value}]


def with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
