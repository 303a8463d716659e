"""What a core should hold of an incident, read from the record as it is now."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from datetime import datetime
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import Count

from forms.catalogue import catalogue
from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.particulars import Particulars
from forms.exchange.uicds.merging import outline_of
from forms.exchange.uicds.payload import Record, payload_of
from forms.exchange.xml import Element
from forms.values import is_blank, is_rows
from icsweb.incidents.models import Incident
from icsweb.records.models import Form
from icsweb.records.readers import ratings
from icsweb.uicds.models import Publication, State
from icsweb.uicds.troubles import TroubleError

MOST_OBSERVATIONS = 500
# The column that says what happened, in each log that makes observations.
_LOGGED = {"201": "action", "214": "activity"}


@dataclass(frozen=True)
class Wanted:
    payload: Element
    # By DocumentSource, which names the form and its content.
    forms: Mapping[str, Form]
    is_closed: bool

    @property
    def digest(self) -> str:
        return digest_of([outline_of(self.payload), sorted(self.forms)])


def attachable() -> list[str]:
    return [number for number in catalogue() if number not in ratings()]


def source_prefix(incident: Incident) -> str:
    return f"icsweb {incident.pk} "


def form_id_in(source: str) -> UUID | None:
    try:
        return UUID(source.split()[2])
    except (IndexError, ValueError):
        return None


def particulars_of(incident: Incident) -> Particulars:
    named = {field.name: getattr(incident, field.name) for field in fields(Particulars)}
    particulars = Particulars(**{**named, "area": incident.shapes})
    if incident.merged_into:
        return replace(particulars, disposition=f"Merged into {incident.merged_into.name}")
    return particulars


def wanted_of(publication: Publication) -> Wanted:
    incident = publication.incident
    picked = [number for number in attachable() if number in publication.forms]
    held = incident.forms.filter(number__in=[*picked, "209"], merged_into=None)
    standing = [
        form
        for form in held.annotate(photo_count=Count("photos")).order_by("pk")
        if is_blank(form.values.get("void"))
    ]
    zone = ZoneInfo(incident.time_zone)
    reports = [form for form in standing if form.number == "209"]
    report = max(reports, key=lambda form: (_written(form, zone), form.pk), default=None)
    attached = [form for form in standing if form.number in picked]
    entries = sorted({entry for form in attached for entry in _log(form, zone)})
    record = Record(
        id=publication.record_id,
        closed_at=incident.closed_at,
        is_closed=bool(incident.closed_at or incident.merged_into_id),
        sub_incidents=[
            (particulars_of(each), Record(str(each.pk), bool(each.closed_at), each.closed_at))
            for each in incident.sub_incidents.filter(merged_into=None).order_by("created_at")
        ],
        observations=entries[-MOST_OBSERVATIONS:],
    )
    try:
        payload = payload_of(particulars_of(incident), report.values if report else None, record)
    except ExchangeError as error:
        reason = f"{error} An admin adds it on the incident's page."
        raise TroubleError(State.INCOMPLETE, reason) from None
    sources = {
        f"{source_prefix(incident)}{form.uuid} "
        + digest_of([form.values, bool(form.conflicts), form.photo_count, incident.mode])[:16]: form
        for form in attached
    }
    return Wanted(payload, sources, record.is_closed)


def _written(form: Form, zone: ZoneInfo) -> datetime:
    """By what the form says of itself: a tablet may bring an old one late."""
    values = form.values
    for stated in (f"{values.get('date')}T{values.get('time')}", values.get("prepared_at")):
        if moment := moment_of(stated, zone):
            return moment
    received = form.received_at.astimezone(zone)
    return moment_of(f"{values.get('date')}T{received:%H:%M}", zone) or received


def moment_of(stated: object, zone: ZoneInfo) -> datetime | None:
    try:
        return datetime.fromisoformat(str(stated).replace("T24:00", "T23:59:59")).replace(
            tzinfo=zone
        )
    except ValueError:
        return None


def _log(form: Form, zone: ZoneInfo) -> Iterator[str]:
    rows = form.values.get(catalogue()[form.number].log)
    written = _written(form, zone)
    for row in rows if form.number in _LOGGED and is_rows(rows) else ():
        if not is_blank(text := row.get(_LOGGED[form.number])):
            day = row.get("date") or written.date()
            moment = moment_of(f"{day}T{row.get('time')}", zone)
            when = moment.isoformat(timespec="minutes") if moment else day
            yield f"{when} (ICS {form.number} {form.reference}) {text}"
