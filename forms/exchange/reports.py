"""What a 201 or a 209 says of its incident, and the request that creates it on a UICDS core."""

from dataclasses import replace
from datetime import UTC, datetime, tzinfo

from forms.exchange import uicds
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201.geometry import point_of, shapes_of
from forms.exchange.ics201.info import prepared_of, summary_of
from forms.exchange.particulars import Particulars
from forms.exchange.texts import text_of
from forms.exchange.times import machine_zone, moment_of, zone_name, zone_named
from forms.exchange.uicds.payload import missing_from
from forms.values import Values

_NOT_STATED = "Not stated"
_PLACE = ("location", "city", "county", "province")


def particulars_of(document: Document, zone: tzinfo | None, warnings: list[str]) -> Particulars:
    copy, values = document.copy, document.copy.values
    name = text_of(values.get("incident_name"))
    if not name:
        raise ExchangeError("The form does not name its incident.")
    if copy.mode is None:
        warnings.append("The form does not say whether it is an exercise. It goes as actual.")
    found = Particulars(
        name,
        copy.mode or "actual",
        number=text_of(values.get("incident_number")),
        started_at=_start(values, document.zone or zone, warnings),
        address=", ".join(filter(None, (text_of(values.get(key)) for key in _PLACE))),
        area=shapes_of(values),
    )
    if copy.form == "201":
        agency = values.get("commander_agency") or values.get("prepared_agency")
        description = summary_of(values | {"incident_number": None})
        return replace(found, description=description, lead_organization=text_of(agency))
    point = point_of(values.get("incident_coordinates"))
    return replace(
        found,
        kind=text_of(values.get("incident_definition")),
        description=text_of(values.get("significant_events")),
        area=(point,) if point else found.area,
        lead_organization=text_of(values.get("management_organization")),
    )


def _start(values: Values, zone: tzinfo | None, warnings: list[str]) -> datetime | None:
    """A 209 says when the incident began. Otherwise the form's own time is the earliest known."""
    is_given = bool(values.get("started_at"))
    named = text_of(values.get("start_time_zone" if is_given else "time_zone"))
    day = text_of(values.get("started_at") or values.get("date") or values.get("prepared_at"))[:10]
    known = zone_named(named) or zone
    zone = known or machine_zone(f"{day}T12:00")
    start = moment_of(values.get("started_at"), zone) if is_given else prepared_of(values, zone)
    start = start or moment_of(f"{day}T00:00", zone)
    if start and not known:
        warnings.append(f"Times are taken to be UTC{zone_name(zone)}. --time-zone gives another.")
    return start


def _completed(found: Particulars, warnings: list[str]) -> Particulars:
    """A core requires more than most forms say. The request says so too, and guesses nothing."""
    if missing := missing_from(found):
        warnings.append(f"The form lacks {', '.join(missing)}. The request says: {_NOT_STATED}.")
    description = found.description or f"{_NOT_STATED}."
    if found.started_at is None:
        description += f"\n\nStart: {_NOT_STATED.lower()}. The time given is that of this request."
    return replace(
        found,
        kind=found.kind or _NOT_STATED,
        description=description,
        started_at=found.started_at or datetime.now(UTC).replace(microsecond=0),
        address=found.address or ("" if found.area else _NOT_STATED),
    )


def write_request(document: Document, options: Options) -> list[Written]:
    warnings: list[str] = []
    copy = document.copy
    if text_of(copy.values.get("void")):
        raise ExchangeError("It is void or cancelled, so it creates no incident.")
    found = document.particulars or particulars_of(document, options.zone, warnings)
    found = _completed(found, warnings)
    content = uicds.create_request(found, copy.values if copy.form == "209" else None)
    return [Written(file_name(copy, "-uicds.xml"), content, warnings)]
