"""A form as a file."""

import io
import zipfile
from dataclasses import replace
from typing import NamedTuple, cast
from zoneinfo import ZoneInfo

from forms.des import Copy
from forms.exchange import formats
from forms.exchange.digests import digest_of
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.errors import ExchangeError
from forms.reference import TAG_LENGTH, Lineage, Stamp, base32
from forms.values import Mode
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.messages import current_message, files_of
from icsweb.records.models import Form


class Exported(NamedTuple):
    files: list[Written]
    media_type: str
    # All the files, if there are several.
    archive: Written | None
    warnings: list[str]


def export_form(form: Form, name: str) -> Exported:
    document = document_of(form)
    copy = document.copy
    try:
        if name == "ics201" and form.number == "201":
            files = [Written(file_name(copy, ".xml"), *current_message(form))]
        else:
            files = formats.write(
                replace(document, files=files_of(form)), name, Options(document.zone)
            )
    except ExchangeError as error:
        raise RefusedError(Refusal.NO_SUCH_FORMAT, str(error)) from None
    warnings = [each for file in files for each in file.warnings]
    if form.conflicts and name != "ics201":
        warnings.append("The form has a conflict. The file has the value shown first.")
    archive = Written(file_name(copy, ".zip"), _zipped(files)) if len(files) > 1 else None
    return Exported(files, formats.FORMATS[name].media_type, archive, list(dict.fromkeys(warnings)))


def document_of(form: Form) -> Document:
    """Without its files."""
    mode = cast(Mode, form.incident.mode)
    copy = Copy(form.number, form.values, form.reference, _lineage(form), mode)
    return Document(copy, zone=ZoneInfo(form.incident.time_zone))


def _zipped(files: list[Written]) -> bytes:
    """Files of one name each go in a numbered folder."""
    archive, are_alike = io.BytesIO(), len({file.name for file in files}) < len(files)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for number, file in enumerate(files, 1):
            zipped.writestr(f"{number}/{file.name}" if are_alike else file.name, file.content)
    return archive.getvalue()


def _lineage(form: Form) -> Lineage:
    """Under which a copy of the whole form, as it stands, replaces nothing that came after."""
    if len(form.seen) == 1:
        return Lineage(Stamp(*next(iter(form.seen.items()))))
    # No one device wrote it, so it takes a stamp that is no device's.
    tag = base32(int(digest_of(form.seen), 16), TAG_LENGTH)
    return Lineage(Stamp(tag, max(form.seen.values(), default=0) + 1), form.seen)
