"""XML from outside, read without entities, DTDs or the network."""

import re

from lxml import etree

from forms import limits
from forms.exchange.errors import ExchangeError

Element = etree._Element

_FORBIDDEN = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def parse(content: bytes) -> Element:
    if len(content) > limits.FILE_BYTES:
        raise ExchangeError("The file is past the limit of 10 MB.")
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise ExchangeError(f"Line {error.lineno or 1}: the XML is malformed: {cause}.") from None
    if root.getroottree().docinfo.doctype:
        raise ExchangeError("The XML has a document type declaration, which is not read.")
    return root


def writable(text: str) -> str:
    """XML cannot hold most control characters, even escaped. Each becomes U+FFFD."""
    return _FORBIDDEN.sub("\ufffd", text)
