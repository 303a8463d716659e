from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from icsweb.incidents.access import asking, note_seen
from icsweb.sync.pull import PAGE, pull
from icsweb.sync.push import push
from icsweb.sync.schemas import Changes, Push, Receipts

router = Router(tags=["sync"])


class Place(BaseModel):
    cursor: int = Field(0, ge=0)
    epoch: UUID | None = None
    view: str | None = None
    limit: int = Field(PAGE, ge=1, le=PAGE, description="Lower it on a poor link.")


@router.post("/incidents/{uuid:incident_id}/push", response=Receipts)
def push_outbox(request: HttpRequest, incident_id: UUID, body: Push) -> Receipts:
    """Every entry is stored, even one that is not valid, and gets a receipt. Safe to repeat."""
    return push(body, asking(request, incident_id))


@router.get("/incidents/{uuid:incident_id}/changes", response=Changes)
def pull_changes(request: HttpRequest, incident_id: UUID, place: Query[Place]) -> dict[str, Any]:
    """The present state of each form and transmission that changed after the cursor,
    of those that the member's role lets them read."""
    member = asking(request, incident_id)
    note_seen(member)
    return pull(member, **dict(place))
