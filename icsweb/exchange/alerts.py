"""An incident from a CAP alert. The API and the admin both call `import_alert`."""

from dataclasses import replace

from django.db import IntegrityError, transaction
from django.db.models import Q

from forms.exchange import cap
from forms.exchange.errors import ExchangeError
from forms.exchange.particulars import Particulars
from icsweb.exchange.incidents import fields_of, incident_from
from icsweb.exchange.models import Alert, Outcome, ReceivedFile
from icsweb.exchange.results import Imported, Result
from icsweb.exchange.storing import note_result, store_file
from icsweb.incidents.actions import close_incident, edit_incident
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident, Role
from icsweb.records.filing import sha256_of
from icsweb.sharing import take_turn

HELD = "The alert that it cancels is not here. It is kept, and takes effect if that comes."
SUPERSEDED = "A later alert has superseded it, so the incident stays as it is."
IN_USE = (
    "The alert is cancelled. The incident is in use, so it stays open until an admin closes it."
)
CLOSED = "The alert is cancelled, and nobody has worked in the incident, so it is closed."

LANGUAGE = r"^[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8}){0,2}\Z"

Known = dict[Alert, cap.Alert]


def import_alert(
    content: bytes, by: str, name: str = "", *, time_zone: str = "", language: str = "en"
) -> Imported:
    """Safe to repeat. `time_zone` and `language` count only for an incident that is new."""
    file = store_file(content, name, by, None)
    try:
        alert = cap.read_alert(content, language)
        digest = sha256_of(
            f"{alert.sender} {alert.identifier} {alert.sent.timestamp()} {alert.mode}"
        )
        with transaction.atomic():
            # An alert and its update, taken at once, would not see each other: two incidents.
            take_turn("alerts")
            row = _claim(alert, digest, file, language)
            result = _take(row, alert, time_zone) if row else _repeat(digest)
    except ExchangeError as error:
        result = Result(Outcome.REFUSED, [str(error)])
    note_result(file, result)
    return Imported(file, "cap", result)


def _claim(alert: cap.Alert, digest: str, file: ReceivedFile, language: str) -> Alert | None:
    # Of two processes given the same alert, the unique digest lets one through.
    try:
        with transaction.atomic():
            return Alert.objects.create(
                file=file,
                digest=digest,
                identifier=alert.identifier,
                references=" ".join(each.identifier for each in alert.references),
                language=language,
            )
    except IntegrityError:
        return None


def _repeat(digest: str) -> Result:
    return Result(Outcome.REPEAT, incident=_incident_of(Alert.objects.get(digest=digest)))


def _incident_of(row: Alert) -> Incident | None:
    incident = row.incident
    while incident and incident.merged_into:
        incident = incident.merged_into
    return incident


def _related(row: Alert, alert: cap.Alert) -> Known:
    """Those that it names, that name it or that name the same, and so on; itself too."""
    found, waiting = {row: alert}, [alert]
    while waiting:
        one = waiting.pop()
        names = [one.reference, *one.references]
        near = Q()
        for each in names:
            near |= Q(identifier=each.identifier) | Q(references__contains=each.identifier)
        for other in Alert.objects.filter(near).exclude(pk__in=[each.pk for each in found]):
            read = cap.read_alert(bytes(other.file.content), other.language)
            theirs = [read.reference, *read.references]
            if read.mode == one.mode and any(a.names(b) for a in names for b in theirs):
                found[other] = read
                waiting.append(read)
    return found


def _latest(alerts: list[cap.Alert]) -> cap.Alert:
    def rank(alert: cap.Alert) -> tuple[object, ...]:
        later = (each for other in alerts if other is not alert for each in other.references)
        is_superseded = any(each.names(alert.reference) for each in later)
        return not is_superseded, alert.sent, alert.kind == "Cancel", alert.identifier

    return max(alerts, key=rank)


def _standing(alerts: list[cap.Alert]) -> Particulars | None:
    """The latest word on the incident, which still began when it was first said to."""
    holding = [each for each in alerts if each.kind != "Cancel"]
    found = _latest(holding).particulars if holding else None
    if found is None:
        return None
    starts = [each.particulars.started_at or each.sent for each in holding if each.particulars]
    if (last := _latest(alerts)).kind == "Cancel":
        found = replace(found, description=f"{_cancellation(last)}\n\n{found.description}")
    return replace(found, started_at=min(starts))


def _cancellation(cancel: cap.Alert) -> str:
    when = f"{cancel.sent:%Y-%m-%d %H:%M %z}"
    return f"Alert cancelled by {cancel.sender}, {when}. {cancel.note}".strip()


def _take(row: Alert, alert: cap.Alert, time_zone: str) -> Result:
    related = _related(row, alert)
    homes = {each: _incident_of(each) for each in sorted(related, key=lambda each: each.pk)}
    incidents = list(dict.fromkeys(filter(None, homes.values())))
    result = Result(Outcome.NOTED, list(alert.warnings))
    if not incidents and (particulars := _standing(list(related.values()))):
        incidents = [incident_from(particulars, time_zone)]
        result.outcome = Outcome.FILED
    for incident in incidents:
        # What belongs to another incident does not speak for this one.
        known = [related[each] for each, home in homes.items() if home == incident]
        news = [related[each] for each, home in homes.items() if home is None]
        _follow(incident, known, news, result)
    if len(incidents) > 1 and alert.kind != "Cancel":
        result.notes.append(f"It links {' and '.join(map(str, incidents))}, which may be one.")
    if incidents:
        result.incident = Incident.objects.get(pk=incidents[0].pk)
        Alert.objects.filter(pk__in=[each.pk for each in related], incident=None).update(
            incident=result.incident
        )
    else:
        result.notes.append(HELD)
    return result


def _follow(found: Incident, known: list[cap.Alert], news: list[cap.Alert], result: Result) -> None:
    """Only what still stands as an earlier alert had it is changed."""
    before, after, last = _standing(known), _standing(known + news), _latest(known + news)
    with changing(found.pk) as incident:
        old, changed = fields_of(before) if before else {}, []
        for name, value in fields_of(after).items() if before and after else ():
            if value == old[name] or getattr(incident, name) == value:
                continue
            if getattr(incident, name) == old[name]:
                setattr(incident, name, value)
                changed.append(name)
            else:
                label = name.replace("_", " ")
                result.notes.append(f"The incident's {label} was edited here, and stays as it is.")
        is_in_use = incident.forms.exists() or incident.members.exclude(role=Role.ADMIN).exists()
    if changed:
        edit_incident(incident, changed)
        result.outcome = Outcome.FILED
    if last not in news:
        result.notes += [] if changed else [SUPERSEDED]
    elif last.kind == "Cancel" and incident.closed_at is None:
        result.notes.append(IN_USE if is_in_use else CLOSED)
        if not is_in_use:
            close_incident(incident, _cancellation(last)[:500])
            result.outcome = Outcome.FILED
    elif incident.closed_at and last.kind != "Cancel":
        result.notes.append("The incident is closed. An admin can reopen it.")
