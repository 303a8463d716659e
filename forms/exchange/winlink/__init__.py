"""Winlink's form attachments, alone or in their message. docs/winlink.md describes them."""

from forms.exchange.format import Format
from forms.exchange.winlink import reading, writing
from forms.exchange.winlink.templates import TEMPLATES

FORMATS: tuple[Format, ...] = (
    Format(
        "winlink",
        "Winlink",
        "application/xml",
        reading.recognises,
        reading.read,
        writing.write,
        tuple(dict.fromkeys(each.form for each in TEMPLATES)),
    ),
)
