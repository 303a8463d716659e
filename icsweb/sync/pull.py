"""What changed in an incident after a cursor."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from icsweb.incidents.models import Member
from icsweb.radio.readers import as_shown, listed_for
from icsweb.records.readers import reader_of

PAGE = 200


def pull(
    member: Member, *, cursor: int, epoch: UUID | None, limit: int, view: str | None = None
) -> dict[str, Any]:
    incident, reader = member.incident, reader_of(member)
    # A cursor from the future means a database file put back by hand, in the old epoch.
    is_from_start = epoch not in (None, incident.epoch) or cursor > incident.cursor
    is_new_view = view not in (None, reader.view)
    if is_from_start or is_new_view:
        cursor = 0
    # The incident was read first. Whatever commits from now on is past `end`, and comes next time.
    end = incident.cursor
    listed = listed_for(member, reader)
    sources: dict[str, QuerySet[Any]] = {
        "forms": incident.forms.filter(reader.forms).select_related("merged_into"),
        "transmissions": incident.transmissions.filter(listed)
        .select_related("member", "revision__form")
        .defer("revision__cells", "revision__form__values"),
        "set_aside": incident.set_aside.filter(listed).select_related("member").defer("content"),
    }
    pages: dict[str, list[Any]] = {name: [] for name in sources}
    for name, source in sources.items():
        if cursor < end:
            changed = source.filter(cursor__gt=cursor, cursor__lte=end)
            pages[name] = list(changed.order_by("cursor")[:limit])
        if len(pages[name]) == limit:
            end = pages[name][-1].cursor
    for transmission in pages["transmissions"]:
        as_shown(transmission, member, reader)
    return {
        "role": reader.role,
        "reads_ratings": reader.reads_ratings,
        "view": reader.view,
        "is_new_view": is_new_view,
        "incident": incident,
        "epoch": incident.epoch,
        "cursor": end,
        "is_from_start": is_from_start,
        "has_more": end < incident.cursor,
        "server_time": timezone.now(),
        **{name: [each for each in page if each.cursor <= end] for name, page in pages.items()},
    }
