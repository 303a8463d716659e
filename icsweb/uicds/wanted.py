"""What a core should hold of an incident, read from the record as it is now."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import Count, prefetch_related_objects

from forms.catalogue import catalogue
from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.particulars import Particulars
from forms.exchange.texts import text_of
from forms.exchange.times import moment_of
from forms.exchange.uicds.merging import outline_of
from forms.exchange.uicds.payload import Record, payload_of
from forms.exchange.xml import Element
from forms.values import is_blank
from icsweb.board.sources import Source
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
    attached = [form for form in standing if form.number in picked]
    # By what a form says of itself: a tablet may bring an old one late.
    reports = dated([form for form in standing if form.number == "209"], incident)
    report = max(reports, key=lambda each: (each.at, each.form.pk), default=None)
    logs = dated([form for form in attached if form.number in _LOGGED], incident)
    entries = sorted({entry for log in logs for entry in _entries(log)})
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
    setting = [incident.mode, incident.time_zone]
    named = {
        f"{source_prefix(incident)}{form.uuid} "
        + digest_of([form.values, bool(form.conflicts), form.photo_count, setting])[:16]: form
        for form in attached
    }
    return Wanted(payload, named, record.is_closed)


def dated(forms: Sequence[Form], incident: Incident) -> list[Source]:
    """As the board reads them, so that a core is given the times that the dashboard shows."""
    prefetch_related_objects(forms, "revisions")
    zone = ZoneInfo(incident.time_zone)
    return [Source(form, list(form.revisions.all()), zone) for form in forms]


def _entries(log: Source) -> Iterator[str]:
    form = log.form
    for row in log.rows(catalogue()[form.number].log):
        if not is_blank(text := row.values.get(_LOGGED[form.number])):
            at, time = row.at.astimezone(log.zone), text_of(row.values.get("time"))
            # A time that is none, or is in another zone, stays as it was typed.
            is_local = moment_of(f"{at.date()}T{time}", log.zone)
            day = (time and (text_of(row.values.get("date")) or log.text("date"))) or at.date()
            when = at.isoformat(timespec="minutes") if is_local else f"{day} {time}".strip()
            yield f"{when} (ICS {form.number} {form.reference}) {text}"
