"""Every format of file. The command, the API and the admin all go by this table."""

from collections.abc import Callable

from forms.exchange import archives, cap, flmsg, lines, reports, sheets, winlink, xml
from forms.exchange.documents import Contents, Document, Options, Written
from forms.exchange.errors import ExchangeError, check_size
from forms.exchange.format import Format
from forms.exchange.ics201 import files as ics201


def _rooted(name: str) -> Callable[[bytes], bool]:
    return lambda content: xml.root_name(content) == name


def _read_archive(content: bytes, options: Options) -> Contents:
    return archives.read_archive(content, options, _RADIO)


ZIP = "application/zip"
_RADIO = (*winlink.FORMATS, *flmsg.FORMATS)
_XML, _TEXT = "application/xml", "text/plain; charset=utf-8"

# The first that recognises a file reads it, so those that need it to be text come last.
FORMATS = {
    each.name: each
    for each in (
        Format(
            "ics201", "ICS 201 XML", _XML, _rooted("ics201"), ics201.read, ics201.write, ("201",)
        ),
        Format("cap", "CAP alert", _XML, _rooted("alert"), cap.read),
        Format("uicds", "UICDS request", _XML, write=reports.write_request, forms=("201", "209")),
        Format("zip", "a zip of Winlink or flmsg forms", ZIP, archives.is_archive, _read_archive),
        *_RADIO,
        *sheets.FORMATS,
        Format(
            "json", "JSON", "application/json", lines.is_json, lines.read_json, lines.write_json
        ),
        Format(
            "des", "ICS-DES", _TEXT, lines.holds_strings, lines.read_strings, lines.write_string
        ),
    )
}


def format_of(content: bytes) -> Format:
    check_size(len(content))
    if not content.strip():
        raise ExchangeError("The file is empty.")
    for each in FORMATS.values():
        if each.recognises and each.recognises(content):
            return each
    titles = ", ".join(each.title for each in FORMATS.values() if each.read)
    begins = f" It begins <{xml.name_of(xml.parse(content))}>." if xml.is_xml(content) else ""
    raise ExchangeError(f"The file is in none of the formats that are read: {titles}.{begins}")


def read(content: bytes, options: Options) -> Contents:
    reader = format_of(content).read
    assert reader
    return reader(content, options)


def write(document: Document, name: str, options: Options) -> list[Written]:
    chosen, copy = FORMATS.get(name), document.copy
    if chosen is None or chosen.write is None or not chosen.writes(copy.form):
        names = ", ".join(each.name for each in FORMATS.values() if each.writes(copy.form))
        raise ExchangeError(f"A {copy.form} cannot be written as {name[:40]}, only as {names}.")
    # Only JSON can say that a form was altered, and only it and a string that one is partial.
    if document.is_altered and name != "json":
        raise ExchangeError("The string was altered in transit. Ask for it again.")
    if copy.base and name not in ("json", "des"):
        raise ExchangeError("The string holds only changes, not the whole form.")
    return chosen.write(document, options)
