"""What changed in an incident after a cursor."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from icsweb.incidents.models import Incident

PAGE = 200


def pull(incident: Incident, *, cursor: int, epoch: UUID | None, limit: int) -> dict[str, Any]:
    # A cursor from the future means a database file put back by hand, in the old epoch.
    is_from_start = epoch not in (None, incident.epoch) or cursor > incident.cursor
    if is_from_start:
        cursor = 0
    # The incident was read first. Whatever commits from now on is past `end`, and comes next time.
    end = incident.cursor
    sources: dict[str, QuerySet[Any]] = {
        "forms": incident.forms.select_related("merged_into"),
        "transmissions": incident.transmissions.select_related("revision__form").defer(
            "revision__cells", "revision__form__values"
        ),
        "set_aside": incident.set_aside.select_related("member").defer("content"),
    }
    pages: dict[str, list[Any]] = {name: [] for name in sources}
    for name, source in sources.items():
        if cursor < end:
            changed = source.filter(cursor__gt=cursor, cursor__lte=end)
            pages[name] = list(changed.order_by("cursor")[:limit])
        if len(pages[name]) == limit:
            end = pages[name][-1].cursor
    return {
        "incident": incident,
        "epoch": incident.epoch,
        "cursor": end,
        "is_from_start": is_from_start,
        "has_more": end < incident.cursor,
        "server_time": timezone.now(),
        **{name: [each for each in page if each.cursor <= end] for name, page in pages.items()},
    }
