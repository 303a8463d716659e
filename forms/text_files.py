"""Text out of a file, however it was saved."""

import codecs
import re
from typing import BinaryIO, NamedTuple

from forms import limits

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
)
_LINE_END = re.compile(r"\r+\n|\r")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_END_OF_FILE = "\x1a"


class UnreadableFileError(ValueError):
    pass


class FileText(NamedTuple):
    text: str
    warnings: list[str]


def read_text(file: BinaryIO) -> FileText:
    """Decode UTF-8, UTF-16 or Windows-1252, and end every line with a line feed."""
    content = file.read(limits.FILE_BYTES + 1)
    if len(content) > limits.FILE_BYTES:
        raise UnreadableFileError("The file is larger than the limit of 10 MB.")
    content, encoding = _detect(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding).count("\n") + 1
        raise UnreadableFileError(
            f"Line {line} is not valid {encoding}. Save the file as UTF-8 text."
        ) from None
    if "\0" in text:
        raise UnreadableFileError("This is not a text file: it holds NUL characters.")
    # Files joined end to end have a byte-order mark at the start of a later line.
    text = _LINE_END.sub("\n", text).replace("\n\ufeff", "\n").removesuffix(_END_OF_FILE)
    guessed = encoding == "Windows-1252"
    return FileText(text, ["The file is not UTF-8, so it was read as Windows-1252."] * guessed)


def _detect(content: bytes) -> tuple[bytes, str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.removeprefix(mark), encoding
    # Digits and structure marks are ASCII, so UTF-16 of any script has zeros on one side.
    even, odd = content[::2].count(0), content[1::2].count(0)
    if max(even, odd) > 2:
        return content, "UTF-16-LE" if odd > even else "UTF-16-BE"
    text = content.decode(errors="replace")
    broken = text.count("\ufffd") - content.count("\ufffd".encode())
    sound = len(_BEYOND_ASCII.findall(text)) - broken
    # Mostly sound UTF-8 is a damaged file, which Windows-1252 would turn into nonsense.
    return content, "Windows-1252" if broken > sound else "UTF-8"
