"""Writing XML in which text stays text."""

from lxml import etree

from forms.exchange.xml import Element, writable


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """Adds each element of `a/b/c`, in the parent's namespace or a prefix's, and gives the last."""
    for step in path.split("/"):
        prefix, _, name = step.rpartition(":")
        parent = etree.SubElement(parent, etree.QName(parent.nsmap.get(prefix or None), name))
    parent.attrib.update(attributes)
    parent.text = None if text is None else writable(text)
    return parent


def document(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
