"""A file's bytes as text."""

import io

from forms.exchange.errors import ExchangeError
from forms.text_files import FileText, UnreadableFileError, read_text


def text_in(content: bytes) -> FileText:
    try:
        return read_text(io.BytesIO(content))
    except UnreadableFileError as error:
        raise ExchangeError(str(error)) from None


def is_wide(content: bytes) -> bool:
    """Whether it begins as UTF-16 or UTF-32 text does."""
    return content.count(0, 0, 64) > 8


def is_utf8(content: bytes) -> bool:
    return content.decode(errors="ignore").encode() == content
