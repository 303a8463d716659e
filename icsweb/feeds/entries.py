"""What leaves in a feed, whatever its format."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from django.utils.html import escape

from forms.area import Shape
from forms.exchange.times import labelled_time
from icsweb.board.places import Place, places_of
from icsweb.incidents.models import Incident


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    at: datetime
    shapes: tuple[Shape, ...]
    # For programs, and for people.
    properties: dict[str, str]
    lines: dict[str, str]

    @property
    def headline(self) -> str:
        return inert(self.title)

    @property
    def html(self) -> str:
        lines = (f"<br>{name}: {escape(text)}" for name, text in self.lines.items() if text)
        # Google Earth would fill in $[name] and the like, unescaped.
        return f"<p><b>{escape(self.title)}</b>{''.join(lines)}</p>".replace("$", "&#36;")


@dataclass(frozen=True)
class Section:
    incident: Entry
    forms: list[Entry]


def inert(title: str) -> str:
    """A title has no escaping that all readers undo, and some take it for HTML."""
    return re.sub(r"<(?=[A-Za-z/!?])", "\N{FULLWIDTH LESS-THAN SIGN}", title)


def stamp(at: datetime) -> str:
    return at.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")


def marked(title: str, modes: Iterable[str]) -> str:
    """The mark comes first, where no reader cuts it off. A mixture is marked entry by entry."""
    marks = sorted(set(modes))
    if not marks or Incident.Mode.ACTUAL in marks:
        return title
    return f"{', '.join(marks).upper()}: {title}"


def _incident_entry(incident: Incident) -> Entry:
    at = incident.started_at or incident.created_at
    status = "open" if incident.standing == Incident.Standing.CONFIRMED else "unconfirmed"
    status = "closed" if incident.closed_at else status
    facts = {
        "number": incident.number,
        "kind": incident.kind,
        "status": status,
        "address": incident.address,
        "lead_organization": incident.lead_organization,
    }
    name = incident.name if status == "open" else f"{incident.name} ({status})"
    lines = {key.replace("_", " ").capitalize(): text for key, text in facts.items()}
    lines["Started" if incident.started_at else "Recorded"] = labelled_time(at, incident.time_zone)
    return Entry(
        id=str(incident.pk),
        title=marked(name, [incident.mode]),
        at=at,
        shapes=incident.shapes,
        properties={"type": "incident", **_belonging(incident), **facts},
        lines=lines,
    )


def _belonging(incident: Incident) -> dict[str, str]:
    return {"mode": incident.mode, "incident_id": str(incident.pk), "incident": incident.name}


def _form_entry(place: Place, incident: Incident, label: str) -> Entry:
    facts = {"form": place.form, "form_title": place.title, "reference": place.reference}
    return Entry(
        id=f"{incident.pk}/{place.key}",
        title=marked(f"{place.form} {label or place.reference}", [incident.mode]),
        at=place.at,
        shapes=(Shape(points=((place.lat, place.lon),)),),
        properties={"type": "form", **_belonging(incident), **facts, "label": label},
        lines={
            "Incident": incident.name,
            "Form": f"{place.form} {place.title}",
            "Reference": place.reference,
            "Time": labelled_time(place.at, incident.time_zone),
        },
    )


def section_of(incident: Incident, *, has_forms: bool, has_labels: bool) -> Section:
    places = places_of(incident) if has_forms else ()
    forms = [_form_entry(each, incident, each.label if has_labels else "") for each in places]
    return Section(_incident_entry(incident), forms)
