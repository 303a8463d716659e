"""The XML of a form attachment: its parameters, and its variables as text."""

import re
from typing import NamedTuple
from xml.sax.saxutils import escape

from forms.exchange import xml
from forms.exchange.errors import ExchangeError
from forms.exchange.texts import with_line_feeds
from forms.exchange.winlink.boxes import Texts

ROOT = "RMS_Express_Form"

_BETWEEN = re.compile(
    rb"(?<=</RMS_Express_Form>)\s*(?=(?:\xef\xbb\xbf)?<(?:\?xml|RMS_Express_Form))"
)


class Attachment(NamedTuple):
    parameters: Texts
    variables: Texts


def is_attachment(content: bytes) -> bool:
    return xml.root_name(content) == ROOT.lower()


def read_attachments(content: bytes, warnings: list[str]) -> list[Attachment]:
    """Several, if files were joined end to end, as `icsweb convert` prints them."""
    return [_read(xml.parse(each, warnings)) for each in _BETWEEN.split(content)]


def _read(root: xml.Element) -> Attachment:
    parts = {xml.name_of(each).lower(): each for each in root}
    for name in ("form_parameters", "variables"):
        if name not in parts:
            raise ExchangeError(f"The Winlink form has no <{name}>.")
    return Attachment(_texts(parts["form_parameters"]), _texts(parts["variables"]))


def _texts(parent: xml.Element) -> Texts:
    """A name that comes twice keeps both its values."""
    found: dict[str, dict[str, None]] = {}
    for each in parent:
        text = with_line_feeds(xml.text_of(each))
        found.setdefault(xml.name_of(each).lower(), {})[text] = None
    return {name: "\n".join(filter(None, texts)) for name, texts in found.items()}


def write_attachment(attachment: Attachment) -> bytes:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<{ROOT}>"]
    for part, texts in zip(("form_parameters", "variables"), attachment, strict=True):
        lines.append(f"  <{part}>")
        for name, text in texts.items():
            escaped = escape(xml.writable(text), {"\n": "&#xD;&#xA;"})
            lines.append(f"    <{name}>{escaped}</{name}>")
        lines.append(f"  </{part}>")
    return "\r\n".join([*lines, f"</{ROOT}>", ""]).encode()
