"""An alert in the Common Alerting Protocol, 1.1 or 1.2, as the particulars of an incident."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from forms.area import Shape, read_shape
from forms.des import Copy
from forms.exchange import xml
from forms.exchange.documents import Contents, Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201.geometry import row_of
from forms.exchange.particulars import Particulars
from forms.exchange.times import local_of, read_moment
from forms.exchange.xml import Element
from forms.validation import quote
from forms.values import Mode, Values, filled

_MODES: dict[str, Mode] = {
    "Actual": "actual",
    "Exercise": "exercise",
    "Test": "test",
    "System": "test",
    "Draft": "test",
}
_TYPES = ("Alert", "Update", "Cancel")
_LABELS = {
    "instruction": "Instruction",
    "responseType": "Response",
    "urgency": "Urgency",
    "severity": "Severity",
    "certainty": "Certainty",
    "category": "Category",
    "audience": "Audience",
    "effective": "Effective",
    "onset": "Onset",
    "expires": "Expires",
    "contact": "Contact",
    "web": "Web",
}
# A longer headline is a sentence, and no name to call an incident by.
_LONGEST_NAME = 80
# Some senders put these in plain text.
_BREAK = re.compile(r"<br\s*/?>", re.IGNORECASE)


class Reference(NamedTuple):
    sender: str
    identifier: str
    sent: datetime | None

    def names(self, alert: "Reference") -> bool:
        # Some agencies reference their own alerts under a shorter name.
        is_theirs = self.sender == alert.sender or (bool(self.sent) and self.sent == alert.sent)
        return self.identifier == alert.identifier and is_theirs


@dataclass
class Alert:
    sender: str
    identifier: str
    sent: datetime
    kind: str
    mode: Mode
    references: list[Reference]
    note: str
    # None if it has no <info>, as a Cancel often has not.
    particulars: Particulars | None
    # What a 201 can hold besides.
    details: Values
    warnings: list[str]

    @property
    def reference(self) -> Reference:
        return Reference(self.sender, self.identifier, self.sent)


def read_alert(content: bytes, language: str = "en") -> Alert:
    """The name comes from the first <info> in that language, or else the first of all."""
    warnings: list[str] = []
    root = xml.parse(content, warnings)
    if xml.name_of(root) != "alert":
        raise ExchangeError(f"This is not a CAP alert: it begins <{xml.name_of(root)}>.")
    required = ("identifier", "sender", "sent", "status", "msgType")
    if missing := [f"<{name}>" for name in required if not _text(root, name)]:
        raise ExchangeError(f"The alert lacks {', '.join(missing)}.")
    status, kind = _text(root, "status").title(), _text(root, "msgType").title()
    if status not in _MODES:
        raise ExchangeError(f"<status> is {quote(status)}, and must be one of {', '.join(_MODES)}.")
    if kind not in _TYPES:
        raise ExchangeError(f"<msgType> is {quote(kind)}. Only {', '.join(_TYPES)} are read.")
    sent = _moment(_text(root, "sent"), "sent", warnings)
    if sent is None:
        raise ExchangeError(warnings[-1])
    if status in ("System", "Draft"):
        warnings.append(f"The alert's status is {status}, so its incident is a test.")
    alert = Alert(
        _text(root, "sender"),
        _text(root, "identifier"),
        sent,
        kind,
        _MODES[status],
        references_in(_text(root, "references")),
        _text(root, "note"),
        None,
        {},
        warnings,
    )
    infos = _all(root, "info")
    infos.sort(key=lambda info: not _language(info).lower().startswith(language.lower()))
    if infos:
        _describe(alert, root, infos)
    elif kind != "Cancel":
        raise ExchangeError("The alert has no <info>, so it describes no incident.")
    return alert


def references_in(text: str) -> list[Reference]:
    parts = ([*word.split(","), ""] for word in re.sub(r",\s+", ",", text).split() if "," in word)
    return [Reference(each[0], each[1], read_moment(each[2])) for each in parts]


def read(content: bytes, options: Options) -> Contents:
    """As a form, an alert is the beginning of a 201."""
    alert = read_alert(content)
    found, zone = alert.particulars, options.zone or alert.sent.tzinfo or UTC
    if found is None:
        raise ExchangeError("The alert only cancels another, and describes no incident.")
    day, time = local_of(alert.sent, zone).split("T")
    values = {
        "incident_name": found.name,
        "incident_number": found.number,
        "date": day,
        "time": time,
        "situation": found.description,
        "location": found.address,
        "prepared_agency": found.lead_organization,
        **alert.details,
    }
    if alert.kind == "Cancel":
        values["void"] = alert.note or f"Cancelled by {alert.sender}."
        alert.warnings.append("This alert is a Cancel.")
    copy = Copy("201", filled(values), mode=alert.mode)
    return Contents([Document(copy, {}, alert.warnings, zone, found)])


def _describe(alert: Alert, root: Element, infos: list[Element]) -> None:
    first = infos[0]
    own = [info for info in infos if _language(info) == _language(first)]
    areas = [area for info in infos for area in _all(info, "area")]
    places = (_line(area, "areaDesc") for info in own for area in _all(info, "area"))
    shapes = tuple(dict.fromkeys(_shapes(areas, alert.warnings)))
    geocodes = _distinct(code for area in areas for code in _geocodes(area))
    if not shapes:
        alert.warnings.append("The alert has no circle or polygon, so it has no place on the map.")
    headline, event = _line(first, "headline"), _line(first, "event")
    name = headline if 0 < len(headline) <= _LONGEST_NAME else event or headline
    paragraphs = _distinct(part for info in infos for part in _paragraphs(info, first, name))
    closing = _labelled(
        {
            "Geocodes": ", ".join(geocodes),
            "Note": alert.note,
            "Restriction": _text(root, "restriction"),
            "CAP alert": f"{alert.identifier}, from {alert.sender}",
        }
    )
    starts = (_moment(_text(first, each), each, alert.warnings) for each in ("onset", "effective"))
    alert.particulars = Particulars(
        name=name or alert.identifier,
        mode=alert.mode,
        number=_line(root, "incidents"),
        kind=event or _line(first, "category"),
        description="\n\n".join([*paragraphs, closing]),
        started_at=next(filter(None, starts), alert.sent),
        address="; ".join(_distinct(places)),
        area=shapes,
        lead_organization=_line(first, "senderName") or alert.sender,
    )
    alert.details = {
        "area": [*map(row_of, shapes), *({"kind": "geocode", "outline": c} for c in geocodes)],
        "contact": _line(first, "contact"),
        "web": _text(first, "web"),
        "language": _text(first, "language"),
    }


def _paragraphs(info: Element, first: Element, name: str) -> Iterator[str]:
    is_translation = _language(info) != _language(first)
    headline = _line(info, "headline") or _line(info, "event")
    description = _BREAK.sub("\n", _text(info, "description"))
    if is_translation:
        yield f"[{_language(info)}] {headline}"
    elif headline != name and not description.startswith(headline):
        yield headline
    yield "\n".join(map(str.strip, description.splitlines()))
    # What a later block only repeats is said once.
    said = {} if info is first else _facts(first)
    facts = {label: text for label, text in _facts(info).items() if text != said.get(label)}
    yield _labelled(facts if is_translation else facts | {"Area": ""})


def _facts(info: Element) -> dict[str, str]:
    facts = {label: ", ".join(_texts(info, element)) for element, label in _LABELS.items()}
    for element, label in (("areaDesc", "Area"), ("altitude", "Altitude"), ("ceiling", "Ceiling")):
        facts[label] = "; ".join(_distinct(_line(area, element) for area in _all(info, "area")))
    resources = _all(info, "resource")
    named = (f"{_line(each, 'resourceDesc')} {_text(each, 'uri')}".strip() for each in resources)
    return facts | {"Resources": "; ".join(named)}


def _labelled(facts: dict[str, str]) -> str:
    return "\n".join(f"{label}: {text}" for label, text in facts.items() if text)


def _shapes(areas: list[Element], warnings: list[str]) -> Iterator[Shape]:
    for element in (each for area in areas for each in area):
        kind, text = xml.name_of(element), xml.text_of(element)
        if kind in ("polygon", "circle") and text:
            try:
                yield read_shape(text)
            except ValueError as error:
                warnings.append(f"Line {element.sourceline}: the {kind} is left out: {error}.")


def _moment(text: str, name: str, warnings: list[str]) -> datetime | None:
    moment = read_moment(text)
    if text and moment is None:
        warnings.append(f"<{name}> is {quote(text)}, not a time like 2002-05-24T16:49:00-07:00.")
    elif moment and not moment.tzinfo:
        warnings.append(f"<{name}> has no offset from UTC, and is taken to be UTC.")
        return moment.replace(tzinfo=UTC)
    return moment


def _language(info: Element) -> str:
    return _text(info, "language") or "en-US"


def _geocodes(area: Element) -> Iterator[str]:
    for each in _all(area, "geocode"):
        if value := _line(each, "value"):
            yield f"{_line(each, 'valueName')}={value}"
        elif not len(each):
            yield xml.text_of(each)


def _distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _all(parent: Element, name: str) -> list[Element]:
    return [child for child in parent if xml.name_of(child) == name]


def _texts(parent: Element, name: str) -> list[str]:
    return _distinct(map(xml.text_of, _all(parent, name)))


def _text(parent: Element, name: str) -> str:
    return next(iter(_texts(parent, name)), "")


def _line(parent: Element, name: str) -> str:
    return " ".join(_text(parent, name).split())
