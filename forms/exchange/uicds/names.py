"""The namespaces, and finding and making their elements by prefix."""

from lxml import etree

from forms.exchange.xml import Element, writable

NAMESPACES = {
    "soap": "http://schemas.xmlsoap.org/soap/envelope/",
    "ims": "http://uicds.org/IncidentManagementService",
    "wp": "http://uicds.org/WorkProductService",
    "iap": "http://uicds.org/IAPService",
    "form": "http://uicds.org/ICSFormCommon",
    "inc": "http://uicds.org/incident",
    "str": "http://www.saic.com/precis/2009/06/structures",
    "base": "http://www.saic.com/precis/2009/06/base",
    "nc": "http://niem.gov/niem/niem-core/2.0",
    "ulex": "ulex:message:structure:1.0",
    "ucore": "http://ucore.gov/ucore/2.0",
    "cap": "urn:oasis:names:tc:emergency:cap:1.1",
}


def tag(name: str) -> str:
    prefix, local = name.split(":")
    return f"{{{NAMESPACES[prefix]}}}{local}"


def make(name: str, *content: Element | str) -> Element:
    prefix = name.partition(":")[0]
    element = etree.Element(tag(name), nsmap={prefix: NAMESPACES[prefix]})
    for part in content:
        if isinstance(part, str):
            element.text = writable(part)
        else:
            element.append(part)
    return element


def optional(path: str, text: str) -> list[Element]:
    """The text inside each element of the path, or nothing if it is blank."""
    if not text.strip():
        return []
    *outer, inner = path.split("/")
    element = make(inner, text.strip())
    for name in reversed(outer):
        element = make(name, element)
    return [element]


def find(within: Element, path: str) -> Element | None:
    return within.find(path, NAMESPACES)


def find_all(within: Element, path: str) -> list[Element]:
    return within.findall(path, NAMESPACES)


def text_at(within: Element, path: str) -> str:
    return (within.findtext(path, namespaces=NAMESPACES) or "").strip()


def words_in(element: Element) -> list[str]:
    """The text of it and of each element inside it, where there is any."""
    return [text for each in element.iter() if (text := (each.text or "").strip())]
