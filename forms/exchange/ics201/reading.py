"""XML to a message, in any namespace or none, with its lists flat or grouped."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from forms.exchange import xml
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201 import message as words
from forms.exchange.ics201.message import Elements, Info, Message
from forms.exchange.times import read_moment
from forms.exchange.wording import listed
from forms.exchange.xml import Element
from forms.validation import quote

# The dictionary uses the first two itself. The third is how CAP encloses a file.
_ALIASES = {"reference": "references", "area": "geometry", "derefuri": "derefUri"}
_NAMES = _ALIASES | {
    name.lower(): name
    for name in (
        *("info", "resources", "orgChart", "geometry", "map"),
        *(*words.HEADING, *words.INFO, *words.RESOURCE, *words.PERSON),
        *(*words.SHAPES, *words.HEIGHTS, *words.MAP),
    )
}


class RejectedError(ExchangeError):
    """With as much of the heading as was read, for the Error that answers it."""

    def __init__(self, cause: str, heading: Elements) -> None:
        super().__init__(cause)
        self.heading = heading


def read_message(content: bytes, warnings: list[str]) -> Message:
    root = xml.parse(content, warnings)
    if xml.name_of(root).lower() != "ics201":
        raise ExchangeError(f"This is not an ICS 201 message: it begins <{xml.name_of(root)}>.")
    reader = _Reader(warnings)
    message = reader.message(root)
    if cause := _fault(message):
        raise RejectedError(cause, message.heading)
    for element in root.iter():
        for name, text in element.items():
            if "XMLSchema-instance" not in str(name):
                reader.unplaced.append(f"{_path(element)}/@{str(name).rpartition('}')[2]}: {text}")
    if reader.unplaced:
        paths = dict.fromkeys(each.partition(": ")[0] for each in reader.unplaced)
        named = listed(list(paths), 10)
        warnings.append(f"The dictionary has no place for {named}. Kept as other elements.")
    message.unplaced += reader.unplaced
    return message


def _fault(message: Message) -> str:
    heading = message.heading
    if missing := [f"<{name}>" for name in words.REQUIRED_HEADING if name not in heading]:
        return f"The message lacks {', '.join(missing)}."
    for name, codes in (("status", list(words.MODES)), ("msgType", list(words.TYPES))):
        if heading[name].title() not in codes:
            return f"<{name}> is {quote(heading[name])}, and must be one of {', '.join(codes)}."
        heading[name] = heading[name].title()
    for name in ("identifier", "sender"):
        if re.search(r"[\s<&]", heading[name]):
            return f"<{name}> is {quote(heading[name])}, and may hold no space, < or &."
    if not read_moment(heading["sent"]):
        return f"<sent> is {quote(heading['sent'])}, not a time like 2002-05-24T16:49:00-07:00."
    if message.kind == "Cancel" and not message.references:
        return "The Cancel has no <references>, so it does not say what to cancel."
    if message.kind in ("Alert", "Update") and message.info is None:
        return "The message lacks <info>."
    return ""


def _name(element: Element) -> str:
    return _NAMES.get(xml.name_of(element).lower(), "")


def _path(element: Element) -> str:
    return "/".join(map(xml.name_of, [*reversed(list(element.iterancestors())), element]))


class _Reader:
    def __init__(self, warnings: list[str]) -> None:
        self.warnings = warnings
        self.unplaced: list[str] = []

    def message(self, root: Element) -> Message:
        message = Message({})
        for child in self._children(root):
            if child.tag == f"{{{words.EXTENSION}}}remainder":
                message.remainder = xml.text_of(child)
            elif child.tag == f"{{{words.EXTENSION}}}unplaced":
                message.unplaced.append(xml.text_of(child))
            elif _name(child) == "info" and message.info is None:
                message.info = self._info(child)
            elif _name(child) == "references":
                known = message.heading.get("references", "")
                if keys := " ".join([known, *map(str, child.itertext())]).split():
                    message.heading["references"] = " ".join(keys)
            else:
                self._take(child, words.HEADING, message.heading)
        return message

    def _info(self, element: Element) -> Info:
        info = Info()
        for child in self._children(element):
            match _name(child):
                case "resources":
                    info.resources += self._list(child, words.RESOURCE)
                case "orgChart":
                    info.chart += self._list(child, words.PERSON)
                case "geometry":
                    for part in self._children(child):
                        if _name(part) not in words.SHAPES:
                            self._take(part, words.HEIGHTS, info.texts)
                        elif text := _outline(part):
                            info.shapes.append({_name(part): text})
                case "map":
                    info.maps += self._list(child, (*words.MAP, "derefUri"))
                case _:
                    self._take(child, words.INFO, info.texts)
        for each in info.maps:
            if "derefUri" in each:
                if "uri" in each:
                    self.unplaced.append(f"ics201/info/map/uri: {each['uri']}")
                content = "".join(each.pop("derefUri").split())
                each["uri"] = f"data:{each.get('mimeType', '')};base64,{content}"
        return info

    def _list(self, parent: Element, names: Sequence[str]) -> list[Elements]:
        entries: list[Elements] = []
        for is_group, run in groupby(
            self._children(parent), lambda child: any(_name(each) in names for each in child)
        ):
            if is_group:
                entries += (entry for group in run for entry in self._list(group, names))
            else:
                entries += self._flat(list(run), names)
        return [entry for entry in entries if entry]

    def _flat(self, elements: list[Element], names: Sequence[str]) -> list[Elements]:
        known = []
        for element in elements:
            if _name(element) in names:
                known.append(element)
            else:
                self._keep(element)
        counts = Counter(map(_name, known))
        is_by_kind = len(list(groupby(known, _name))) == len(counts)
        if is_by_kind and sum(count > 1 for count in counts.values()) > 1:
            return self._by_kind(known, max(counts.values()))
        entries: list[Elements] = []
        had: set[str] = set()
        for element in known:
            if not entries or _name(element) in (*had, _name(known[0])):
                entries.append({})
                had = set()
            had.add(_name(element))
            self._take(element, names, entries[-1])
        return entries

    def _by_kind(self, elements: list[Element], count: int) -> list[Elements]:
        """All the names, say, and then all the positions."""
        entries: list[Elements] = [{} for _ in range(count)]
        for name, run in groupby(elements, _name):
            column = list(run)
            if len(column) == count:
                for element, entry in zip(column, entries, strict=True):
                    self._take(element, [name], entry)
            else:
                self.warnings.append(
                    f"Line {column[0].sourceline}: {len(column)} <{name}> follow a list of "
                    f"{count}, so it cannot be told which belongs to which."
                )
                for element in column:
                    self._keep(element)
        return entries

    def _take(self, element: Element, names: Sequence[str], into: Elements) -> None:
        if _name(element) not in names or _name(element) in into:
            self._keep(element)
        elif text := "\n".join(filter(None, (str(part).strip() for part in element.itertext()))):
            into[_name(element)] = text

    def _keep(self, element: Element) -> None:
        if len(element):
            for child in self._children(element):
                self._keep(child)
        elif text := xml.text_of(element):
            self.unplaced.append(f"{_path(element)}: {text}")

    def _children(self, parent: Element) -> Iterator[Element]:
        loose = " ".join(text for each in parent if (text := (each.tail or "").strip()))
        if text := f"{(parent.text or '').strip()} {loose}".strip():
            self.unplaced.append(f"{_path(parent)}: {text}")
        return iter(parent)


def _outline(element: Element) -> str:
    if len(element):
        # A geocode as CAP 1.1 writes one: a name, then a value.
        return ("=" if _name(element) == "geocode" else " ").join(map(xml.text_of, element))
    return " ".join(xml.text_of(element).split())
