"""A zip of forms, as an export of several files is saved."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

from forms import limits
from forms.exchange.documents import Contents, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.format import Format
from forms.validation import quote

_MOST_FILES = 1000
_MOST_FAULTS = 5


def is_archive(content: bytes) -> bool:
    """A workbook is a zip too."""
    marks = (b"[Content_Types].xml", b"xl/workbook", b"mimetypeapplication/")
    return content.startswith(b"PK\x03\x04") and not any(each in content for each in marks)


def read_archive(content: bytes, options: Options, formats: Sequence[Format]) -> Contents:
    contents, size = Contents(), 0
    for name, data in _files(content):
        try:
            found = next((e for e in formats if e.recognises and e.recognises(data)), None)
            if found is None or found.read is None:
                raise ExchangeError("From a zip, only Winlink's and flmsg's forms are read.")
            inner = found.read(data, options)
        except ExchangeError as error:
            inner = Contents(faults=[str(error)])
        contents.documents += inner.documents
        contents.faults += (f"{quote(name)}: {each}" for each in inner.faults)
        contents.warnings += inner.warnings
        # Each of flmsg's files may itself be compressed.
        size += sum(len(str(each.copy.values)) for each in inner.documents)
        if size > limits.FILE_BYTES:
            raise ExchangeError("Uncompressed, the zip's forms are past the limit of 10 MB.")
        if len(contents.faults) >= _MOST_FAULTS:
            contents.faults.append("The rest of the zip, if any, was not read.")
            break
    return contents


def _files(content: bytes) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # A Mac adds files of its own, whose names begin with a dot.
            files = [
                each
                for each in archive.infolist()
                if not each.is_dir() and not PurePosixPath(each.filename).name.startswith(".")
            ]
            if (
                len(files) > _MOST_FILES
                or sum(each.file_size for each in files) > limits.FILE_BYTES
            ):
                raise ExchangeError("The zip holds more than the limit of 1,000 files or 10 MB.")
            for each in files:
                # Other methods are unpacked without a bound, whatever size the file declares.
                if each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError
                with archive.open(each) as file:
                    yield each.filename, file.read(each.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise ExchangeError(
            "The zip is damaged, locked or of a rare kind. Unpack it first."
        ) from None
