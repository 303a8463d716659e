"""A form's revisions, each with what it changed."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Prefetch, Q
from ninja import Field, Schema

from forms.values import is_blank
from icsweb.radio.models import Transmission
from icsweb.radio.schemas import TransmissionState
from icsweb.records.cells import is_order
from icsweb.records.merge import renamed
from icsweb.records.models import Form, Revision
from icsweb.records.readers import ratings
from icsweb.records.state import entries_of


class Difference(Schema):
    path: str
    before: Any
    after: Any


class RevisionState(Schema):
    id: UUID = Field(validation_alias="uuid")
    route: str
    author: str = Field(description="Empty for a radio copy: see its transmission's operator.")
    device: UUID = Field(validation_alias="member.device_id")
    tag: str
    number: int
    cells: dict[str, Any] = Field(description="What changed; for a radio copy, all it carried.")
    differences: list[Difference] = Field(
        description="From the revisions that its author had seen."
    )
    flags: list[str]
    is_late: bool
    device_time: datetime
    server_time: datetime
    transmissions: list[TransmissionState]


def history_of(form: Form) -> list[Revision]:
    # A rating may have come in the same text as another form's string.
    logged = Transmission.objects.filter(Q() if form.number in ratings() else Q(is_rating=False))
    related = form.revisions.select_related("member", "likeness").prefetch_related(
        Prefetch("transmissions", logged)
    )
    revisions = list(related.order_by("pk"))
    entries = entries_of(revisions)
    row_paths = {old: new for entry in entries for old, new in entry.row_paths.items()}
    writes: dict[str, list[tuple[Revision, Any]]] = {}
    # A revision's number exceeds all that it has seen, so this order puts causes first.
    for revision in sorted(revisions, key=lambda each: each.number):
        differences = []
        for path, value in renamed(revision.cells, row_paths).items():
            earlier = writes.setdefault(path, [])
            seen = (
                old for by, old in reversed(earlier) if revision.lineage.covers(by.lineage.stamp)
            )
            before, after = next(seen, None), None if is_blank(value) else value
            if before != after and not is_order(path):
                differences.append({"path": path, "before": before, "after": after})
            earlier.append((revision, after))
        revision.differences = differences  # type: ignore[attr-defined]
    return revisions
