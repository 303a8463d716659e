"""A message to XML, flat and in the dictionary's order, as ics201.xsd has it."""

from collections.abc import Sequence
from datetime import datetime

from lxml import etree

from forms.exchange.ics201 import SCHEMA
from forms.exchange.ics201 import message as words
from forms.exchange.ics201.message import Elements, Info, Message
from forms.exchange.times import timestamp
from forms.exchange.xml import Element, parse, writable

_NAMESPACES = {None: words.NAMESPACE, "form": words.EXTENSION}


def write_message(message: Message) -> bytes:
    root = etree.Element(f"{{{words.NAMESPACE}}}ics201", nsmap=_NAMESPACES)
    _add_all(root, message.heading, words.HEADING)
    info, within = message.info or Info(), _add(root, "info")
    _add_all(within, info.texts, words.INFO, words.REQUIRED_INFO)
    resources, chart = _add(within, "resources"), _add(within, "orgChart")
    for resource in info.resources:
        _add_all(resources, resource, words.RESOURCE, words.RESOURCE)
    for person in info.chart:
        _add_all(chart, person, words.PERSON, words.PERSON[:1])
    if info.shapes or info.texts.keys() & set(words.HEIGHTS):
        geometry = _add(within, "geometry")
        for shape in info.shapes:
            _add_all(geometry, shape, words.SHAPES)
        _add_all(geometry, info.texts, words.HEIGHTS)
    for each in info.maps:
        _add_all(_add(within, "map"), each, words.MAP)
    for text in message.unplaced:
        _add(root, "unplaced", text, words.EXTENSION)
    if message.remainder:
        _add(root, "remainder", message.remainder, words.EXTENSION)
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def misfits(content: bytes) -> list[str]:
    """Text goes out as it was typed or received, even where the schema wants something else."""
    # A schema keeps one log of errors, so threads must not share it.
    schema = etree.XMLSchema(etree.fromstring(SCHEMA.read_bytes()))
    schema.validate(parse(content))
    causes = (each.message.replace(f"{{{words.NAMESPACE}}}", "") for each in schema.error_log)
    return [f"The message does not fit its schema. {cause[:200]}" for cause in causes][:10]


def answer_to(
    heading: Elements, kind: str, note: str, *, identifier: str, sender: str, sent: datetime
) -> Message:
    """An Ack or an Error. `heading` is whatever could be read of the message that it answers."""
    answer = {"identifier": identifier, "sender": sender, "sent": timestamp(sent), "msgType": kind}
    status = heading.get("status", "").title()
    answer |= {"status": status if status in words.MODES else "System", "note": note}
    if "identifier" in heading and "sender" in heading:
        answer["references"] = "".join(Message(heading).key.split())
    return Message(
        answer, Info({"prepared": timestamp(sent), "preparedBy": sender, "summary": note})
    )


def _add(parent: Element, name: str, text: str = "", namespace: str = words.NAMESPACE) -> Element:
    element = etree.SubElement(parent, f"{{{namespace}}}{name}")
    element.text = writable(text) or None
    return element


def _add_all(
    parent: Element, texts: Elements, names: Sequence[str], required: Sequence[str] = ()
) -> None:
    for name in names:
        if texts.get(name) or name in required:
            _add(parent, name, texts.get(name, ""))
