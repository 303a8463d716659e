"""What each form says of resources, and whose voice it is. No I/O."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Literal

from forms.values import Values
from icsweb.board.sources import DAY, Source, text_of
from icsweb.radio.models import Transmission
from icsweb.records.models import Route

STATUSES = ("available", "assigned", "out_of_service")

# A time this little ahead of its writing is a fast watch, and not a plan.
_FAST_WATCH = timedelta(minutes=5)
_STANDING_BY = re.compile(r"\b(staging|standby|unassigned)\b", re.IGNORECASE)
_NOBODY_YET = re.compile(r"(tbd|tba|to be determined)\b", re.IGNORECASE)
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
    # Of a plan: when it lapses, as a timestamp.
    until: float | None = None
    # Its status is only what arriving implies, so a plan in force outranks it.
    is_implied: bool = False
    note: str = ""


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
        said.details, said.is_arrival, said.is_implied = _details(row), True, not assignment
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
    status, place = _status(values), source.text("location")
    status_at, place_at = source.when_set("status"), source.when_set("location")
    if status and status != last[0]:
        known = place if place_at <= status_at else ""
        yield Said(name, status_at, "report", status, known, written=max(status_at, source.written))
    if place and place != last[1] and not (status and status != last[0] and place_at <= status_at):
        yield Said(name, place_at, "report", "", place, written=max(place_at, source.written))


def _planned(source: Source, table: str, place: str = "") -> Iterator[Said]:
    begins, end = source.period
    for row, _, written in source.rows(table):
        name, job = text_of(row, "resource"), text_of(row, "assignment") or place
        start = (source.at_clock(row.get("start"), source.at) if end else None) or begins
        # A line written in the middle of its period does not reach back over earlier reports.
        listed = min(source.at, written) if written == source.written else written
        at = max(start or source.at, listed)
        at = (start or at) if end and at >= end else at
        said = Said(name, at, "plan", _status_for(job) if job else "assigned", job, _details(row))
        said.is_ahead, said.written = at > written, written
        # A standard string names no period, and none is longer than a day.
        said.until = (end or at + DAY).timestamp()
        if not _NOBODY_YET.match(name):
            yield said


def _assignments(source: Source) -> Iterator[Said]:
    return _planned(source, "resources", source.text("division", "branch"))


def _aircraft(source: Source) -> Iterator[Said]:
    return _planned(source, "aircraft", "Air operations")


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
    name, written = source.text("resource"), source.revisions[-1].occurred_at
    if at := source.stated(source.values.get("released_at")):
        yield _report(name, at, written, "released", source.text("destination"))
    else:
        # Until they have left, they are on the incident and must be counted.
        yield Said(name, source.at, "listing", note="Check-out begun, on a 221.")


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
    return [
        Said(
            _PHONE_NUMBER.sub("", transmission.station),
            min(transmission.occurred_at, transmission.server_time),
            "heard",
        )
    ]
