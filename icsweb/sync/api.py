import logging
import re
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.db import OperationalError
from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.access import asking, note_seen
from icsweb.sync.pull import PAGE, pull
from icsweb.sync.push import push
from icsweb.sync.schemas import Changes, Push, Receipts
from icsweb.sync.slices import gather, pull_within

logger = logging.getLogger(__name__)
router = Router(tags=["sync"])

FULL_DISK = "Its disk is full or failing: tell whoever runs it."


class Place(BaseModel):
    cursor: int = Field(0, ge=0)
    epoch: UUID | None = None
    view: str | None = None
    limit: int = Field(PAGE, ge=1, le=PAGE, description="Of forms, and of transmissions.")
    size: int | None = Field(None, ge=1000, description="On a poor link: characters in a page.")
    check: str = ""
    start: int = Field(0, ge=0, le=2**31)


@router.post("/incidents/{uuid:incident_id}/push", response=Receipts)
def push_outbox(request: HttpRequest, incident_id: UUID, body: Push) -> Receipts:
    """Every entry is stored, even one that is not valid, and gets a receipt. Safe to repeat."""
    member = asking(request, incident_id)
    epoch = member.incident.epoch
    # Filed ahead of those that a restore lost, a revision would say that they had all come.
    if body.epoch not in (None, epoch):
        return Receipts(receipts=[], epoch=epoch)
    whole = gather(body, body.slice, member) if body.slice else body
    if isinstance(whole, int):
        return Receipts(receipts=[], epoch=epoch, held=whole)
    try:
        return push(whole, member)
    except OperationalError as error:
        # In SQLite's words, and in PostgreSQL's.
        if not re.search("disk|No space left", str(error)):
            raise
        logger.error("The database failed: %s", error)
        raise RefusedError(Refusal.CANNOT_STORE, FULL_DISK) from None


@router.get("/incidents/{uuid:incident_id}/changes", response=Changes)
def pull_changes(request: HttpRequest, incident_id: UUID, place: Query[Place]) -> dict[str, Any]:
    """The present state of each form and transmission that changed after the cursor,
    of those that the member's role lets them read."""
    member = asking(request, incident_id)
    # With a full disk, what is stored can still be read.
    with suppress(OperationalError):
        note_seen(member)
    if place.size:
        return pull_within(member, **dict(place))
    return pull(member, cursor=place.cursor, epoch=place.epoch, limit=place.limit, view=place.view)
