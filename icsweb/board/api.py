from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Router, Schema

from icsweb.incidents.access import asking
from icsweb.radio.schemas import TransmissionState
from icsweb.records.filing import wanted_form
from icsweb.records.models import Revision

router = Router(tags=["board"])


class RevisionState(Schema):
    id: UUID = Field(validation_alias="uuid")
    route: str
    author: str = Field(description="Empty for a radio copy: see its transmission's operator.")
    device: UUID = Field(validation_alias="member.device_id")
    tag: str
    number: int
    cells: dict[str, Any] = Field(description="What changed; for a radio copy, all it carried.")
    flags: list[str]
    device_time: datetime
    server_time: datetime
    transmissions: list[TransmissionState]


@router.get(
    "/incidents/{uuid:incident_id}/forms/{uuid:form_id}/history", response=list[RevisionState]
)
def form_history(request: HttpRequest, incident_id: UUID, form_id: UUID) -> QuerySet[Revision]:
    """The form's revisions in the order in which they reached the server."""
    form = wanted_form(asking(request, incident_id), form_id)
    return form.revisions.select_related("member").prefetch_related("transmissions").order_by("pk")
