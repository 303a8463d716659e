from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Router

from forms.reference import as_spelled
from icsweb.guards.join_codes import count_code
from icsweb.incidents import joining
from icsweb.incidents.access import asking, device_of, incidents_of
from icsweb.incidents.actions import edit_member
from icsweb.incidents.models import Incident
from icsweb.incidents.schemas import (
    Admission,
    IncidentState,
    Joining,
    NewIncident,
    Person,
    SigningIn,
)

router = Router(tags=["incidents"])


def _token_held(request: HttpRequest) -> str:
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


@router.post("/join", auth=None, response=Admission)
def join(request: HttpRequest, body: Joining) -> dict[str, Any]:
    """A device that sends the token it has keeps it, and with it its other incidents."""
    count_code(request, as_spelled(body.code), is_right=joining.is_a_code(body.code))
    enrolled, member = joining.join(
        body.code, name=body.name, position=body.position, token=_token_held(request)
    )
    return {"token": enrolled.token, "incidents": [member.incident]}


@router.post("/sign-in", auth=None, response=Admission)
def sign_in(request: HttpRequest, body: SigningIn) -> dict[str, Any]:
    """An admin's password opens every incident to the device, until it signs out."""
    enrolled = joining.sign_in(request, body.username, body.password, token=_token_held(request))
    return {"token": enrolled.token, "incidents": incidents_of(enrolled.device)}


@router.post("/sign-out", response=list[IncidentState])
def sign_out(request: HttpRequest) -> QuerySet[Incident]:
    """Gives the incidents that the device still belongs to."""
    joining.sign_out(device_of(request))
    return incidents_of(device_of(request))


@router.get("/incidents", response=list[IncidentState])
def list_incidents(request: HttpRequest) -> QuerySet[Incident]:
    return incidents_of(device_of(request))


@router.put("/incidents/{uuid:incident_id}/holder", response=Person)
def name_holder(request: HttpRequest, incident_id: UUID, body: Person) -> Person:
    """Say who now holds the device. A responder reads the messages to that name or position."""
    member = asking(request, incident_id)
    if (member.name, member.position) != (body.name, body.position):
        member.name, member.position = body.name, body.position
        edit_member(member, ["name", "position"])
    return body


@router.put("/incidents/{uuid:incident_id}", response=IncidentState)
def report_incident(request: HttpRequest, incident_id: UUID, body: NewIncident) -> Incident:
    """Report an incident started in the field. It waits for an admin to confirm or merge it."""
    return joining.report_incident(
        incident_id,
        body.model_dump(exclude={"reported_by"}),
        device=device_of(request),
        name=body.reported_by.name,
        position=body.reported_by.position,
    ).incident
