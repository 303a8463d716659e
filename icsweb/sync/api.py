import logging
import re
import zlib
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from ninja import Query, Router
from pydantic import BaseModel, Field

from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.access import asking, note_seen
from icsweb.records.api import PHOTO
from icsweb.records.photos import wanted_photo
from icsweb.records.schemas import Receipt
from icsweb.sync.pull import PAGE, pull
from icsweb.sync.push import push
from icsweb.sync.schemas import Changes, PhotoProgress, Push, Receipts, Slice
from icsweb.sync.slices import gather_photo, gather_push, pull_within

logger = logging.getLogger(__name__)
router = Router(tags=["sync"])

FULL_DISK = "Its disk is full or failing: tell whoever runs it."

_BYTES = {
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
}
_OF_THE_WHOLE = {
    "Whole-Check": {"description": "Its CRC-32.", "schema": {"type": "integer"}},
    "Whole-Length": {"description": "In bytes.", "schema": {"type": "integer"}},
}


class Bookmark(BaseModel):
    cursor: int = Field(0, ge=0)
    epoch: UUID | None = None
    view: str | None = None
    limit: int = Field(PAGE, ge=1, le=PAGE, description="Of forms, and of transmissions.")
    size: int | None = Field(None, ge=1000, description="On a poor link: characters in a page.")
    check: str = ""
    start: int = Field(0, ge=0, le=2**31)


class Span(BaseModel):
    start: int = Field(ge=0)
    size: int = Field(ge=1, description="The most bytes to give.")


@router.post("/incidents/{uuid:incident_id}/push", response=Receipts)
def push_outbox(request: HttpRequest, incident_id: UUID, body: Push) -> Receipts:
    """Every entry is stored, even one that is not valid, and gets a receipt. Safe to repeat."""
    member = asking(request, incident_id)
    epoch = member.incident.epoch
    # Filed ahead of those that a restore lost, a revision would say that they had all come.
    if body.epoch not in (None, epoch):
        return Receipts(receipts=[], epoch=epoch)
    whole = gather_push(body, body.slice, member) if body.slice else body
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
def pull_changes(
    request: HttpRequest, incident_id: UUID, bookmark: Query[Bookmark]
) -> dict[str, Any]:
    """The present state of each form and transmission that changed after the cursor,
    of those that the member's role lets them read."""
    member = asking(request, incident_id)
    # With a full disk, what is stored can still be read.
    with suppress(OperationalError):
        note_seen(member)
    if bookmark.size:
        return pull_within(member, **dict(bookmark))
    return pull(
        member,
        cursor=bookmark.cursor,
        epoch=bookmark.epoch,
        limit=bookmark.limit,
        view=bookmark.view,
    )


@router.put(f"{PHOTO}/slices", response=PhotoProgress, openapi_extra={"requestBody": _BYTES})
def put_photo_slice(
    request: HttpRequest, incident_id: UUID, form_id: UUID, photo_id: UUID, place: Query[Slice]
) -> PhotoProgress:
    """Safe to repeat. An empty slice asks how much of the photo the server holds."""
    held = gather_photo(request.body, place, form_id, photo_id, asking(request, incident_id))
    receipt = Receipt(id=str(photo_id), outcome="stored", flags=[]) if held is None else None
    return PhotoProgress(receipt=receipt, held=held)


@router.get(
    f"{PHOTO}/slices",
    openapi_extra={
        "responses": {200: {"description": "The slice", "headers": _OF_THE_WHOLE, **_BYTES}}
    },
)
def get_photo_slice(
    request: HttpRequest, incident_id: UUID, form_id: UUID, photo_id: UUID, span: Query[Span]
) -> HttpResponse:
    photo = wanted_photo(asking(request, incident_id), form_id, photo_id)
    return HttpResponse(
        photo[span.start : span.start + span.size],
        content_type="application/octet-stream",
        headers={"Whole-Check": zlib.crc32(photo), "Whole-Length": len(photo)},
    )
