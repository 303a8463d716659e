"""icsweb's own two formats: text that holds ICS-DES strings, and JSON with a form on each line."""

import re

from forms import limits, validation
from forms.catalogue import catalogue
from forms.des import EncodeError, Reading, decode, encode, json_lines
from forms.exchange.decoding import text_in
from forms.exchange.documents import Contents, Document, Options, Written, file_name
from forms.exchange.errors import ExchangeError
from forms.values import utf8

STRING_START = re.compile(r"\{\s*[0-9]+\s*~|[0-9]{3}[A-Za-z]{0,2}\s*\{")
_JSON = re.compile(r'[\s\[]*\{\s*"')


def is_json(content: bytes) -> bool:
    return bool(_JSON.match(text_in(content).text))


def holds_strings(content: bytes) -> bool:
    """Even broken ones."""
    return bool(STRING_START.search(text_in(content).text))


def read_json(content: bytes, options: Options) -> Contents:
    text, warnings = text_in(content)
    contents = Contents(warnings=warnings)
    for number, copy, error in json_lines.from_lines(text):
        if copy and copy.form not in catalogue():
            error = f"There is no form {copy.form}."
        elif copy:
            problems = validation.problems(catalogue()[copy.form], copy.values)
            # A misspelt key would otherwise leave its text out of the message.
            unknown = next((each.message for each in problems if each.kind == "unknown_key"), "")
            error = unknown or validation.over_limit(copy.values) or ""
        if copy is None or error:
            contents.faults.append(f"Line {number}: {error}")
        else:
            contents.documents.append(Document(copy))
    return contents


def read_strings(content: bytes, options: Options) -> Contents:
    text, warnings = text_in(content)
    contents = Contents(warnings=warnings)
    # Room for the largest file, whose characters may each grow to three bytes of UTF-8.
    for each in decode(text, limit=3 * limits.FILE_BYTES):
        if each.fault or each.copy is None:
            contents.faults.append(str(each.fault))
        else:
            document = Document(each.copy, warnings=each.warnings, is_altered=each.is_altered)
            contents.documents.append(document)
    return contents


def write_json(document: Document, options: Options) -> list[Written]:
    reading = Reading(
        copy=document.copy, warnings=document.warnings, is_altered=document.is_altered
    )
    line = utf8(json_lines.to_line(reading) + "\n")
    return [Written(file_name(document.copy, ".json"), line, _without_files(document))]


def write_string(document: Document, options: Options) -> list[Written]:
    try:
        encoded = encode(document.copy)
    except EncodeError as error:
        raise ExchangeError(str(error)) from None
    warnings = [*encoded.warnings, *(f"Left out: {name}" for name in encoded.left_out)]
    warnings += _without_files(document)
    return [Written(file_name(document.copy, ".txt"), utf8(encoded.string + "\n"), warnings)]


def _without_files(document: Document) -> list[str]:
    count = len(set(document.files.values()))
    return [f"Left out: the content of its maps and photos ({count})."] if count else []
