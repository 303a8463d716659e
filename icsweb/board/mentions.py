"""What each form says of resources, and whose voice it is. No I/O."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Literal

from forms.values import Values
from icsweb.board.sources import Source, table_of, text_of
from icsweb.radio.models import Transmission
from icsweb.records.models import Route

STATUSES = ("available", "assigned", "out_of_service")

# A time this little ahead of its writing is a fast watch, and not a plan.
_FAST_WATCH = timedelta(minutes=5)
_STANDING_BY = re.compile(r"\b(staging|standby|unassigned)\b", re.IGNORECASE)
_PHONE_NUMBER = re.compile(r"\s+\+?[\d()./-]{7,}$")

# report: it happened. plan: it is meant to. listing: it is on the incident. heard: it spoke.
Weight = Literal["report", "plan", "listing", "heard"]


@dataclass
class Said:
    name: str
    at: datetime
    weight: Weight
    status: str = ""
    place: str = ""
    details: dict[str, Any] = field(default_factory=dict)
    # It counts only once its time has come.
    is_ahead: bool = False
    is_arrival: bool = False
    written: datetime | None = None


def _details(values: Values) -> dict[str, Any]:
    kind = text_of(values, "kind").replace("_", " ")
    people = values.get("personnel")
    details = {
        "kind": kind[:1].upper() + kind[1:],
        "type": text_of(values, "type"),
        "agency": text_of(values, "agency"),
        "leader": text_of(values, "leader", "operator"),
        "contact": text_of(values, "contact"),
    }
    counted = {"personnel": people} if type(people) is int and 0 <= people < 10**6 else {}
    return {key: text[:200] for key, text in details.items() if text} | counted


def _report(name: str, at: datetime, written: datetime, status: str, place: str) -> Said:
    return Said(
        name, at, "report", status, place, is_ahead=at > written + _FAST_WATCH, written=written
    )


def _status(values: Values) -> str:
    return status if (status := text_of(values, "status")) in STATUSES else ""


def _status_for(assignment: str) -> str:
    return "assigned" if assignment and not _STANDING_BY.search(assignment) else "available"


def _heard(name: str, at: datetime, written: datetime) -> Said:
    return Said(name, min(at, written), "heard")


def _check_ins(source: Source) -> Iterator[Said]:
    for row, at, written in source.rows("check_ins"):
        name, assignment = text_of(row, "resource"), text_of(row, "assignment")
        place = assignment or source.text("location")
        said = _report(name, at, written, _status_for(assignment), place)
        said.details, said.is_arrival = _details(row), True
        yield from (said,) if said.is_ahead else (said, _heard(name, at, written))


def _status_changes(source: Source) -> Iterator[Said]:
    for row, at, written in source.rows("changes"):
        yield _report(text_of(row, "resource"), at, written, _status(row), text_of(row, "to"))


def _status_card(source: Source) -> Iterator[Said]:
    name, values, last = source.text("resource"), source.values, ("", "")
    if values.get("card") == "header":
        return
    arrived = source.moment(values.get("checked_in_at"))
    details = _details({"kind": values.get("card"), **values})
    if details.get("kind") in ("Generic", "Miscellaneous"):
        del details["kind"]
    yield Said(name, arrived or source.at, "listing", details=details, is_arrival=bool(arrived))
    for row, at, written in source.rows("history"):
        last = _status(row) or last[0], text_of(row, "location") or last[1]
        yield _report(name, at, written, _status(row), text_of(row, "location"))
    # The card's own status repeats its last line, unless someone has set it since.
    present = _status(values), source.text("location")
    if any(now and now != then for now, then in zip(present, last, strict=True)):
        set_at = (source.when_set(key) for key in ("status", "location") if source.text(key))
        at = max(set_at)
        yield Said(name, at, "report", *present, written=max(at, source.written))


def _planned(source: Source, row: Values, place: str, start: datetime | None = None) -> Said:
    # A list made in the middle of its period does not reach back over what was reported before.
    at = max(start or source.period[0] or source.at, min(source.at, source.written))
    if (end := source.period[1]) and at >= end:
        at = start or source.period[0] or at
    name = text_of(row, "resource")
    return Said(name, at, "plan", "assigned", place, _details(row), is_ahead=at > source.written)


def _assignments(source: Source) -> Iterator[Said]:
    place = source.text("division", "branch")
    for row in table_of(source.values, "resources"):
        said = _planned(source, row, place)
        said.status = _status_for(place) if place else said.status
        yield said


def _aircraft(source: Source) -> Iterator[Said]:
    for row in table_of(source.values, "aircraft"):
        start = source.at_clock(row.get("start"), source.at) if all(source.period) else None
        yield _planned(source, row, text_of(row, "assignment") or "Air operations", start)


def _vehicles(source: Source) -> Iterator[Said]:
    for row, listed, written in source.rows("vehicles"):
        name, assignment = text_of(row, "resource"), text_of(row, "assignment")
        started, released = (source.moment(row.get(key)) for key in ("started_at", "released_at"))
        place = assignment or text_of(row, "location")
        said = _report(name, started or listed, written, _status_for(assignment), place)
        said.details, said.is_arrival = _details(row), True
        # An inventory that is made up again says nothing new of a vehicle's status.
        said.weight = "report" if started else "listing"
        yield said
        if released:
            yield _report(name, released, written, "released", "")


def _release(source: Source) -> Iterator[Said]:
    at = source.stated(source.values.get("released_at")) or source.at
    written = source.revisions[-1].occurred_at
    yield _report(source.text("resource"), at, written, "released", source.text("destination"))


def _message(source: Source) -> Iterator[Said]:
    for key in ("from_name", "from_position"):
        yield _heard(source.text(key), source.at, source.written)


def _request(source: Source) -> Iterator[Said]:
    yield _heard(source.text("prepared_by"), source.at, source.written)


def _activities(source: Source) -> Iterator[Said]:
    times = [min(at, written) for _, at, written in source.rows("activities")]
    for key in ("name", "prepared_by"):
        yield Said(source.text(key), max(times, default=min(source.at, source.written)), "heard")


def _communications(source: Source) -> Iterator[Said]:
    for row, at, written in source.rows("messages"):
        yield _heard(text_of(row, "from_station"), at, written)


_READERS: dict[str, Callable[[Source], Iterator[Said]]] = {
    "204": _assignments,
    "210": _status_changes,
    "211": _check_ins,
    "213": _message,
    "213RR": _request,
    "214": _activities,
    "218": _vehicles,
    "219": _status_card,
    "220": _aircraft,
    "221": _release,
    "309": _communications,
}


def said_in(source: Source) -> list[Said]:
    read = None if source.is_void else _READERS.get(source.form.number)
    said = list(read(source)) if read else []
    synced = (each for each in source.revisions if each.route == Route.SYNC)
    authors = {revision.author: revision.occurred_at for revision in synced}
    said += (Said(author, at, "heard") for author, at in authors.items())
    return [each for each in said if each.name]


def heard_in(transmission: Transmission) -> list[Said]:
    if transmission.state == Transmission.State.SENT or not transmission.station.strip():
        return []
    # A known sender of text messages is logged by name and number.
    return [Said(_PHONE_NUMBER.sub("", transmission.station), transmission.occurred_at, "heard")]
