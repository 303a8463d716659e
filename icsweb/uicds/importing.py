"""One of a core's incidents as one of ours."""

from dataclasses import asdict, replace
from zoneinfo import ZoneInfo

from django.db import transaction

from forms.exchange.uicds import payload
from forms.exchange.uicds.merging import Sent, outline_of
from forms.values import Mode
from icsweb.exchange.incidents import incident_from
from icsweb.uicds.client import Client
from icsweb.uicds.models import Core, Publication, State
from icsweb.uicds.troubles import TroubleError
from icsweb.uicds.wanted import particulars_of


def import_incident(
    core: Core, identifier: str, mode: Mode, time_zone: str
) -> tuple[Publication, list[str]]:
    """With publishing off. Turned on, it updates the core's incident, and makes no second one."""
    with Client(core) as client:
        product = client.find(identifier)
    if product is None or product.payload is None:
        raise TroubleError(State.ENDED, "The core no longer has that incident.")
    particulars, warnings = payload.particulars_of(product.payload, ZoneInfo(time_zone))
    if mode == "actual" != particulars.mode:
        reason = f"The core marks it {particulars.mode.upper()}, so it cannot be an actual one."
        raise TroubleError(State.REJECTED, reason)
    with transaction.atomic():
        # Holding the core's row keeps a second click from making a second incident.
        Core.objects.select_for_update().get(pk=core.pk)
        if linked := core.publications.filter(identifier=identifier).first():
            return linked, ["It was here already, and has not been changed."]
        named = replace(particulars, name=particulars.name or identifier, mode=mode)
        incident = incident_from(named, time_zone)
        # As we would have sent it: whatever differs on the core then counts as another's edit.
        as_found = replace(particulars_of(incident), mode=particulars.mode)
        ancestor = outline_of(payload.unchecked_payload_of(as_found, None, payload.Record()))
        publication = core.publications.create(
            incident=incident,
            is_on=False,
            state=State.OFF,
            identifier=identifier,
            group=product.group,
            version=product.identification.version,
            sent=asdict(Sent(ancestor)),
        )
    return publication, warnings
