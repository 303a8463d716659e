from uuid import UUID

from django.http import HttpRequest
from ninja import Router

from icsweb.incidents.access import asking
from icsweb.incidents.models import Incident, Role
from icsweb.uicds import outbox
from icsweb.uicds.models import Publication, State
from icsweb.uicds.standing import Publishing, standing_of

router = Router(tags=["uicds"])


def _published(incident: Incident) -> list[tuple[Publication, Publishing]]:
    publications = incident.publications.select_related("core").order_by("core__name")
    standings = ((each, standing_of(each)) for each in publications)
    return [each for each in standings if each[1].state not in (State.OFF, State.ARCHIVED)]


@router.get("/incidents/{uuid:incident_id}/publishing", response=list[Publishing])
def publishing(request: HttpRequest, incident_id: UUID) -> list[Publishing]:
    """How the incident stands on each core that it is published to. For the radio role and up."""
    incident = asking(request, incident_id, at_least=Role.RADIO).incident
    return [standing for _, standing in _published(incident)]


@router.post("/incidents/{uuid:incident_id}/publishing/retry", response=list[Publishing])
def retry_publishing(request: HttpRequest, incident_id: UUID) -> list[Publishing]:
    """Try each core that is in trouble again, without waiting. For command and up."""
    incident = asking(request, incident_id, at_least=Role.COMMAND).incident
    for publication, standing in _published(incident):
        if not (standing.is_sound or standing.is_retrying):
            outbox.retry(publication)
    return publishing(request, incident_id)
