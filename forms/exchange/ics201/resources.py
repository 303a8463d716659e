"""The resources summary. A form's ETA is a time of day, and a message's has its date."""

from datetime import datetime, timedelta, tzinfo

from forms.exchange.ics201.message import Elements
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.exchange.times import local_of, moment_of, read_moment, timestamp
from forms.validation import quote
from forms.values import Values, filled

_ARRIVED = ("true", "1", "yes", "y")
_NOT_ARRIVED = ("false", "0", "no", "n", "")
# An ETA further than this before the form's own time is tomorrow's.
_OVERDUE = timedelta(hours=6)


def _label(row: Values) -> str:
    return text_of(row.get("resource")) or text_of(row.get("kind"))


def _likely_eta(row: Values, prepared: datetime) -> datetime | None:
    assert prepared.tzinfo
    ordered = moment_of(row.get("ordered_at"), prepared.tzinfo)
    eta = moment_of(f"{ordered or prepared:%Y-%m-%d}T{row.get('eta')}", prepared.tzinfo)
    if eta is None or (not ordered and row.get("is_on_scene") is True):
        return eta
    return eta + timedelta(days=eta < (ordered or prepared - _OVERDUE))


def write_resources(values: Values, prepared: datetime, warnings: list[str]) -> list[Elements]:
    assert prepared.tzinfo
    arrivals = [
        (_label(row), eta)
        for row in rows_in(values, "arrivals", "resource")
        if (eta := moment_of(row.get("eta"), prepared.tzinfo))
    ]
    resources = []
    for row in rows_in(values, "resources", "kind"):
        eta = _likely_eta(row, prepared)
        for label, arrival in arrivals:
            if label == _label(row) and row.get("eta") in (None, f"{arrival:%H:%M}"):
                arrivals.remove((label, eta := arrival))
                break
        if eta is None and text_of(row.get("eta")):
            warnings.append(f"The ETA of {_label(row)}, {quote(row['eta'])}, is not a time.")
        resources.append(
            texts_of(
                resourceDesc=row.get("kind"),
                resourceID=row.get("resource"),
                resourceETA=eta and timestamp(eta),
                resourceOnScene=row.get("is_on_scene") is True,
                assignedLoc=row.get("assignment"),
            )
        )
    for label, eta in arrivals:
        warnings.append(f"The arrival of {label} at {eta:%H:%M} matches no row of block 10.")
    return resources


def read_resources(
    resources: list[Elements], prepared: datetime, zone: tzinfo, warnings: list[str]
) -> Values:
    rows, dated = [], []
    for each in resources:
        eta, arrived = read_moment(each.get("resourceETA", "")), each.get("resourceOnScene", "")
        local = local_of(eta, zone) if eta else ""
        row = filled(
            {
                "kind": each.get("resourceDesc"),
                "resource": each.get("resourceID"),
                "eta": local[11:] or each.get("resourceETA"),
                "is_on_scene": arrived.lower() in _ARRIVED or None,
                "assignment": each.get("assignedLoc"),
            }
        )
        if arrived.lower() not in _ARRIVED + _NOT_ARRIVED:
            warnings.append(
                f"Whether {_label(row)} is on scene is given as {quote(arrived)}. It is not ticked."
            )
        rows.append(row)
        if likely := eta and _likely_eta(row, prepared):
            dated.append((_label(row), local, local != local_of(likely, zone)))
    # Rows that are alike are told apart only by their order, so all of them are listed.
    unlikely = {(label, local[11:]) for label, local, is_unlikely in dated if is_unlikely}
    arrivals = [
        filled({"resource": label, "eta": local})
        for label, local, _ in dated
        if (label, local[11:]) in unlikely
    ]
    return {"resources": rows, "arrivals": arrivals}
