"""Our payload into the core's. An update replaces the whole, and others write there too.

Both are taken apart into groups of like parts. A part on the core that we never sent is someone
else's. docs/uicds.md has the table of what then happens.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from forms.exchange.errors import ExchangeError
from forms.exchange.uicds import description
from forms.exchange.uicds.names import find_all, make, tag, text_at, words_in
from forms.exchange.uicds.payload import mode_of, name_element
from forms.exchange.uicds.places import shapes_in
from forms.exchange.xml import Element, name_of
from forms.values import Mode

# The digests of each group's parts.
Outline = dict[str, list[str]]

_LOCATION, _ORGANIZATION = "IncidentLocation", "IncidentJurisdictionalOrganization"
_DESCRIPTION = "ActivityDescriptionText"
_TEXT, _AREA, _REPORT, _EVENT = "description", "area", "209 figures", "sub-incident"
_NAME = "name"
# Groups that hold one value, by their elements' names.
_VALUES = {
    "ActivityCategoryText": "kind",
    "ActivityDate": "start",
    "ActivityName": _NAME,
    "ActivityStatus": "status",
    "ActivityReasonText": "reason",
    "LocationAddress": "address",
    "OrganizationName": "lead organization",
}
_VALUE_LINES = {description.NUMBER: "number", description.DISPOSITION: "disposition"}
# The schema's order, within an incident, a location and an organization.
_ORDER = """
    ActivityIdentification ActivityCategoryText ActivityDate ActivityDescriptionText ActivityName
    ActivityStatus ActivityReasonText ActivityDisposition IncidentLocation IncidentEvent
    IncidentJurisdictionalOrganization IncidentObservationText SharedCoreName OwningCore
    LocationAddress LocationArea
    OrganizationAbbreviationText OrganizationActivityText OrganizationDescriptionText
    OrganizationEmergencyContactInformation OrganizationIdentification OrganizationLocation
    OrganizationName
""".split()  # noqa: SIM905


@dataclass(frozen=True)
class Sent:
    """What we have contributed: the merge's common ancestor."""

    confirmed: Outline = field(default_factory=dict)
    # The groups that differed in requests which may or may not have been carried out.
    doubtful: Outline = field(default_factory=dict)

    def sending(self, ours: Element) -> Self:
        outline, doubtful = outline_of(ours), dict(self.doubtful)
        for group in {*outline, *self.confirmed}:
            if (digests := outline.get(group, [])) != self.confirmed.get(group, []):
                doubtful[group] = sorted({*doubtful.get(group, []), *digests})
        return type(self)(self.confirmed, doubtful)

    def ever(self, group: str) -> set[str]:
        return {*self.confirmed.get(group, []), *self.doubtful.get(group, [])}


class Merged(NamedTuple):
    payload: Element
    is_changed: bool
    # The groups in which someone else's edit stands in place of ours.
    overruled: list[str]


class _Part(NamedTuple):
    group: str
    digest: str
    # The child of the incident that holds it, if it is not one itself.
    within: str
    content: Element | str

    @property
    def words(self) -> str:
        if isinstance(self.content, str):
            return description.plain(self.content)
        return " ".join(words_in(self.content))


def outline_of(payload: Element) -> Outline:
    return {group: _digests(parts) for group, parts in _groups(payload, set()).items()}


def merge(sent: Sent, ours: Element, theirs: Element) -> Merged:
    mine = _groups(ours, set())
    known = {part.digest for parts in mine.values() for part in parts}
    known.update(*sent.confirmed.values(), *sent.doubtful.values())
    there = _groups(theirs, known)
    parts, notes, overruled, is_changed = [], [], [], False
    for group in {**mine, **there}:
        kept, displaced = _settle(group, sent, mine[group], there[group])
        if group == _NAME:
            kept = [_marked(part, mode_of(text_at(ours, "nc:ActivityName"))) for part in kept]
        if sorted(_digests(kept)) == sorted(_digests(there[group])):
            kept = there[group]
        else:
            is_changed = True
        parts += kept
        name = _EVENT if group.startswith(_EVENT) else group
        if not set(_digests(mine[group])) <= set(_digests(kept)):
            overruled.append(name)
        if displaced:
            was = "; ".join(part.words for part in displaced)
            notes.append(make("nc:IncidentObservationText", f"Replaced by icsweb: {name}: {was}"))
    payload = _assembled([*parts, *(_part(note, "") for note in notes)], theirs)
    return Merged(payload, is_changed, list(dict.fromkeys(overruled)))


def _settle(
    group: str, sent: Sent, ours: list[_Part], theirs: list[_Part]
) -> tuple[list[_Part], list[_Part]]:
    """The group's parts from now on, and those of others that ours displace."""
    present = {part.digest: part for part in theirs}
    known = sent.ever(group) | set(_digests(ours))
    others = [part for part in theirs if part.digest not in known]
    # Where the core has it already, it keeps the spelling that it has there.
    ours = [present.get(part.digest, part) for part in ours]
    before = sent.confirmed.get(group, [])
    if others and group in (_TEXT, _AREA):
        # Some gone and some new is an edit. Some gone and nothing new is a careless client.
        rewritten = set(before) - set(present)
        return [part for part in ours if part.digest not in rewritten] + others, []
    is_value = group in (*_VALUES.values(), *_VALUE_LINES.values(), _REPORT)
    # Figures of two reports must never mix, so there any line of another's is an edit of all.
    is_edit = group == _REPORT or not known & set(present)
    if not (others and ours and is_edit and (is_value or group.startswith(_EVENT))):
        return ours + others, []
    if _digests(ours) == before and group not in sent.doubtful:
        return theirs, []
    return ours, others


def _marked(name: _Part, mode: Mode) -> _Part:
    """Maps show the name alone, so whoever renames an exercise leaves it marked as one."""
    if mode in ("actual", mode_of(name.words)):
        return name
    return _part(name_element(name.words, mode), "")


def _digests(parts: list[_Part]) -> list[str]:
    return [part.digest for part in parts]


def _groups(payload: Element, known: set[str]) -> defaultdict[str, list[_Part]]:
    opened = [
        # Of several locations or organizations, ours is the one that holds what we sent.
        max(found, key=lambda each: len(known.intersection(_digests(list(_inside(each))))))
        for name in (_LOCATION, _ORGANIZATION, _DESCRIPTION)
        if (found := find_all(payload, f"nc:{name}"))
    ]
    groups = defaultdict(list)
    for child in payload:
        for part in _inside(child) if child in opened else [_part(child, "")]:
            if part.words or part.group not in _VALUES.values():
                groups[part.group].append(part)
    return groups


def _inside(holder: Element) -> Iterator[_Part]:
    if holder.tag == tag(f"nc:{_DESCRIPTION}"):
        yield from map(_line, description.lines_of(holder.text or ""))
    for child in holder:
        for each in _areas(child) if child.tag == tag("nc:LocationArea") else [child]:
            yield _part(each, name_of(holder))


def _areas(area: Element) -> list[Element]:
    """One for each shape, so that a circle added beside ours is not taken for an edit of it."""
    circles = find_all(area, "nc:AreaCircularRegion")
    if len(area) == 1 or not circles or find_all(area, "nc:AreaCircularDescriptionText"):
        return [area]
    polygon = [child for child in area if child not in circles]
    shapes = filter(None, [polygon, *([circle] for circle in circles)])
    return [make("nc:LocationArea", *map(deepcopy, shape)) for shape in shapes]


def _line(line: str) -> _Part:
    name = description.name_of(line)
    if name in description.report_fields():
        group = _REPORT
    elif name in (description.MODE, description.RECORD):
        group = name
    else:
        group = _VALUE_LINES.get(name, _TEXT)
    return _Part(group, _digest(description.plain(line)), _DESCRIPTION, line)


def _part(element: Element, within: str) -> _Part:
    name = name_of(element)
    group = _VALUES.get(name, name)
    essence: object = [(each.tag, (each.text or "").split()) for each in element.iter()]
    if name == "LocationArea":
        group, essence = _AREA, _rounded(element) or essence
    elif name == "IncidentEvent" and (
        event_id := text_at(element, "nc:ActivityIdentification/nc:IdentificationID")
    ):
        # One with only an id is our mark, which nobody's edit may stand in place of.
        group = f"{_EVENT} {event_id}" if len(element) > 1 else name
    return _Part(group, _digest(essence), within, element)


def _rounded(area: Element) -> list[object]:
    """To about a metre, whether it was written in minutes and seconds or not."""
    try:
        shapes = shapes_in(area)
    except ExchangeError:
        return []
    return [
        (
            [round(angle, 5) + 0.0 for point in shape.points for angle in point],
            round(shape.radius_km, 3),
        )
        for shape in shapes
    ]


def _digest(essence: object) -> str:
    return hashlib.sha256(ascii(essence).encode()).hexdigest()[:16]


def _assembled(parts: list[_Part], theirs: Element) -> Element:
    children: defaultdict[str, list[Element]] = defaultdict(list)
    for part in parts:
        if not isinstance(part.content, str):
            children[part.within].append(deepcopy(part.content))
            children[part.within][-1].tail = None
    top = children.pop("", [])
    # A core takes the first identification that it is not given back for the group's.
    for index, child in enumerate(top):
        is_group = text_at(child, "nc:IdentificationID").startswith("IG-")
        if child.tag == tag("nc:ActivityIdentification") and not is_group:
            top[index] = make("nc:IncidentEvent", child)
    holders = [make(f"nc:{name}", *_in_order(held)) for name, held in children.items()]
    texts_first = sorted(parts, key=lambda part: part.group != _TEXT)
    if lines := [part.content for part in texts_first if isinstance(part.content, str)]:
        holders.append(make(f"nc:{_DESCRIPTION}", description.joined(lines)))
    payload = make("inc:Incident", *_in_order([*holders, *top]))
    payload.attrib.update(dict(theirs.attrib))
    return payload


def _in_order(elements: list[Element]) -> list[Element]:
    places = {name: place for place, name in enumerate(_ORDER)}
    return sorted(elements, key=lambda each: places.get(name_of(each), len(places)))
