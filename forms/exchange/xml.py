"""XML from outside, read without entities, DTDs or the network."""

import re

from lxml import etree

from forms.exchange.decoding import is_utf8, text_in
from forms.exchange.errors import ExchangeError, check_size

Element = etree._Element

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_ENCODING = re.compile(rb"""<\?xml\s[^>]*encoding\s*=\s*["']([A-Za-z0-9._-]+)""")
_UNICODE = ("UTF", "US-ASCII", "ASCII")
_WESTERN = ("ISO-8859-1", "LATIN1", "WINDOWS-1252", "CP1252")
_START = re.compile(rb"\s*<(?:[?!]|[\w:.-]+(?:\s|/?>))")
_ROOT = re.compile(rb"(?>\s+|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)", re.S)
_FORBIDDEN = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def parse(content: bytes, warnings: list[str] | None = None) -> Element:
    check_size(len(content))
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(_undeclared(content, [] if warnings is None else warnings), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise ExchangeError(f"Line {error.lineno or 1}: the XML is malformed: {cause}.") from None
    if root.getroottree().docinfo.doctype:
        raise ExchangeError("The XML has a document type declaration, which is not read.")
    return root


def _undeclared(content: bytes, warnings: list[str]) -> bytes:
    """As UTF-8. An editor that saves in another encoding leaves the declaration as it was."""
    declared = _ENCODING.match(content)
    encoding = declared[1].decode().upper() if declared else "UTF-8"
    is_other = not (encoding.startswith(_UNICODE) or encoding in _WESTERN)
    if is_other and (content.isascii() or not is_utf8(content)):
        return content
    text, guesses = text_in(content)
    warnings += [] if encoding in _WESTERN else guesses
    # Its line feeds stay, so that an error names the right line.
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).encode()


def is_xml(content: bytes) -> bool:
    return bool(_START.match(_opening(content)))


def root_name(content: bytes) -> str:
    """In lower case and without its prefix, even of XML that is malformed further on."""
    found = _ROOT.match(_opening(content))
    return found[1].decode().lower() if found else ""


def _opening(content: bytes) -> bytes:
    # Markup is ASCII, so this reads it in UTF-16 and UTF-32 too.
    return content[:65536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")


def name_of(element: Element) -> str:
    """Whatever its namespace."""
    return str(element.tag).rpartition("}")[2]


def text_of(element: Element) -> str:
    return "".join(map(str, element.itertext())).strip()


def writable(text: str) -> str:
    """XML cannot hold most control characters, even escaped. Each becomes U+FFFD."""
    return _FORBIDDEN.sub("\ufffd", text)
