"""What changed in an incident after a cursor."""

from typing import Any
from uuid import UUID

from django.db.models import Prefetch, prefetch_related_objects
from django.utils import timezone

from icsweb.incidents.models import Member
from icsweb.radio.readers import as_shown, listed_for
from icsweb.records.models import Revision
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
    pages: dict[str, list[Any]] = {"forms": [], "transmissions": []}
    for name in pages if cursor < end else ():
        allowed = reader.forms if name == "forms" else listed_for(member, reader)
        changed = getattr(incident, name).filter(allowed, cursor__gt=cursor, cursor__lte=end)
        pages[name] = list(changed.order_by("cursor")[:limit])
        if len(pages[name]) == limit:
            end = pages[name][-1].cursor
    # Not joined: most pulls find nothing here, and a join takes longer to write than to run.
    prefetch_related_objects(
        [each for each in pages["forms"] if each.merged_into_id], "merged_into"
    )
    if pages["transmissions"]:
        carried = Revision.objects.select_related("form").defer("cells", "form__values")
        prefetch_related_objects(pages["transmissions"], "member", Prefetch("revision", carried))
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
