"""An incident as the NIEM payload of a core's work product, and back."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

from forms.exchange.errors import ExchangeError
from forms.exchange.particulars import Particulars
from forms.exchange.times import timestamp
from forms.exchange.uicds.description import (
    DISPOSITION,
    MODE,
    NUMBER,
    RECORD,
    described,
    figures_of,
    lines_of,
    name_of,
    plain,
    report_fields,
)
from forms.exchange.uicds.names import find_all, make, optional, text_at, words_in
from forms.exchange.uicds.places import area_of, shapes_in
from forms.exchange.xml import Element
from forms.values import Mode, Values

# A core keeps the name and the kind in columns of this width.
_WIDTH = 255
_SUB_INCIDENT = "icsweb sub-incident"
_MARKED = re.compile(r"(EXERCISE|TEST): ")


@dataclass(frozen=True)
class Record:
    """What a server knows of an incident besides its particulars."""

    # The core overwrites the incident's own identification, so this one goes in an event.
    id: str = ""
    is_closed: bool = False
    closed_at: datetime | None = None
    sub_incidents: Sequence[tuple[Particulars, "Record"]] = ()
    observations: Sequence[str] = ()


def marked(text: str, mode: Mode) -> str:
    mark = "" if mode == "actual" else f"{mode.upper()}: "
    return mark + text.strip().removeprefix(mark)


def name_element(name: str, mode: Mode) -> Element:
    return make("nc:ActivityName", marked(name, mode)[:_WIDTH])


def missing_from(particulars: Particulars, report: Values | None = None) -> list[str]:
    required = {
        "a name": particulars.name.strip(),
        "a kind": particulars.kind.strip(),
        "a start date and time": particulars.started_at,
        "a location (an address or an area)": particulars.address.strip() or particulars.area,
        "a description": particulars.description.strip() or any(figures_of(report or {})),
    }
    return [name for name, value in required.items() if not value]


def payload_of(
    particulars: Particulars, report: Values | None = None, record: Record | None = None
) -> Element:
    if missing := missing_from(particulars, report):
        named = " and ".join(filter(None, [", ".join(missing[:-1]), missing[-1]]))
        raise ExchangeError(f"A core requires data that the incident lacks: {named}.")
    return unchecked_payload_of(particulars, report, record or Record())


def unchecked_payload_of(
    particulars: Particulars, report: Values | None, record: Record
) -> Element:
    pairs = [
        (MODE, "" if particulars.mode == "actual" else particulars.mode.upper()),
        (NUMBER, particulars.number),
        # The core's schema lets ActivityDisposition hold nothing.
        (DISPOSITION, particulars.disposition),
        *figures_of(report or {}),
        # Here too, since a core's list of incidents shows descriptions and no events.
        (RECORD, record.id),
    ]
    own_event = [make("nc:IncidentEvent", _identification(record.id, RECORD))] if record.id else []
    return make(
        "inc:Incident",
        *_activity(particulars, record, described(particulars.description, pairs)),
        make(
            "nc:IncidentLocation",
            *optional("nc:LocationAddress/nc:AddressFullText", particulars.address),
            *map(area_of, particulars.area),
        ),
        *own_event,
        *(_sub_incident(*each) for each in record.sub_incidents),
        *optional(
            "nc:IncidentJurisdictionalOrganization/nc:OrganizationName",
            particulars.lead_organization,
        ),
        *(make("nc:IncidentObservationText", each) for each in record.observations),
    )


def _activity(particulars: Particulars, record: Record, description: str) -> list[Element]:
    return [
        # An apostrophe here makes a core return an empty digest, and so leave it off every map.
        *optional("nc:ActivityCategoryText", particulars.kind.replace("'", "\u2019")[:_WIDTH]),
        *optional("nc:ActivityDate/nc:DateTime", timestamp(particulars.started_at)),
        *optional("nc:ActivityDescriptionText", description),
        name_element(particulars.name, particulars.mode),
        make(
            "nc:ActivityStatus",
            *optional("nc:StatusDate/nc:DateTime", timestamp(record.closed_at)),
            make("nc:StatusDescriptionText", "Closed" if record.is_closed else "Open"),
        ),
        *optional("nc:ActivityReasonText", particulars.reason),
        *([make("nc:ActivityDisposition")] if particulars.disposition.strip() else []),
    ]


def _sub_incident(particulars: Particulars, record: Record) -> Element:
    description = described(particulars.description, [(DISPOSITION, particulars.disposition)])
    return make(
        "nc:IncidentEvent",
        _identification(record.id, _SUB_INCIDENT),
        *_activity(particulars, record, description),
    )


def _identification(record_id: str, category: str) -> Element:
    return make(
        "nc:ActivityIdentification",
        make("nc:IdentificationID", record_id),
        make("nc:IdentificationCategoryDescriptionText", category),
    )


def records_in(payload: Element) -> set[str]:
    """The ids under which icsweb servers have published it."""
    in_events = {
        text_at(each, "nc:IdentificationID")
        for each in find_all(payload, "nc:IncidentEvent/nc:ActivityIdentification")
        if text_at(each, "nc:IdentificationCategoryDescriptionText") == RECORD
    }
    lines = lines_of(text_at(payload, "nc:ActivityDescriptionText"))
    return in_events | {_value_of(line) for line in lines if name_of(line) == RECORD}


def _value_of(line: str) -> str:
    return plain(line).partition(":")[2].strip()


def mode_of(name: str) -> Mode:
    if not (mark := _MARKED.match(name)):
        return "actual"
    return "exercise" if mark[1] == "EXERCISE" else "test"


def particulars_of(payload: Element, zone: tzinfo = UTC) -> tuple[Particulars, list[str]]:
    """Of anyone's incident, with what could not be read. A time without an offset is in `zone`."""
    warnings, area = [], []
    for place in ("LocationArea", "LocationTwoDimensionalGeographicCoordinate"):
        for each in find_all(payload, f"nc:IncidentLocation/nc:{place}"):
            try:
                area += shapes_in(each)
            except ExchangeError as error:
                warnings.append(str(error))
    time = text_at(payload, "nc:ActivityDate/nc:DateTime") or text_at(payload, "nc:ActivityDate")
    started_at = _moment(time, zone)
    if time and started_at is None:
        warnings.append(f"Its start, {time[:40]}, is not a date and time.")
    lines = lines_of(text_at(payload, "nc:ActivityDescriptionText"))
    named = {name_of(line): _value_of(line) for line in lines}
    ours = (MODE, NUMBER, DISPOSITION, RECORD, *report_fields())
    name = text_at(payload, "nc:ActivityName")
    # Someone may have renamed it, and left the description's line.
    mode = mode_of(name) if _MARKED.match(name) else mode_of(f"{named.get(MODE)}: ")
    addresses = map(words_in, find_all(payload, "nc:IncidentLocation/nc:LocationAddress"))
    organization = "nc:IncidentJurisdictionalOrganization/nc:OrganizationName"
    return Particulars(
        name=name.partition(": ")[2] if _MARKED.match(name) else name,
        mode=mode,
        number=named.get(NUMBER, ""),
        kind=text_at(payload, "nc:ActivityCategoryText"),
        description="\n".join(plain(line) for line in lines if name_of(line) not in ours),
        started_at=started_at,
        address=", ".join(next(filter(None, addresses), [])),
        area=tuple(area),
        lead_organization=text_at(payload, organization),
        reason=text_at(payload, "nc:ActivityReasonText"),
        disposition=named.get(DISPOSITION, ""),
    ), warnings


def _moment(text: str, zone: tzinfo) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text)
        return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)
    return None
