"""An incident from what another system knows of it."""

from dataclasses import asdict
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from forms.exchange.particulars import Particulars
from icsweb.incidents.actions import create_incident
from icsweb.incidents.models import Incident, time_zones


def incident_from(particulars: Particulars, time_zone: str = "") -> Incident:
    """A new one. By default its zone has the offset of its start."""
    zone = time_zone or _zone_at(particulars.started_at)
    incident = Incident(time_zone=zone, **fields_of(particulars))
    create_incident(incident)
    return incident


def fields_of(particulars: Particulars) -> dict[str, Any]:
    """Text that is too long for its field is cut there, and given whole in the description."""
    fields = asdict(particulars)
    fields["area"] = [shape.model_dump(mode="json") for shape in particulars.area]
    for field in Incident._meta.fields:
        text = fields.get(field.name)
        if isinstance(text, str) and field.max_length and len(text) > field.max_length:
            fields[field.name] = text[: field.max_length - 1] + "…"
            whole = f"{str(field.verbose_name).capitalize()}: {text}"
            fields["description"] = f"{fields['description']}\n\n{whole}".strip()
    return fields


def _zone_at(moment: datetime | None) -> str:
    if moment is None or not moment.utcoffset():
        return "UTC"
    # An offset names no place, so a zone with no place comes first.
    names = sorted((name for name, _ in time_zones()), key=lambda name: name[:4] != "Etc/")
    offset = moment.utcoffset()
    alike = (name for name in names if moment.astimezone(ZoneInfo(name)).utcoffset() == offset)
    return next(alike, "UTC")
