from collections.abc import Iterator
from uuid import uuid5

from django.utils import timezone

from forms.des import decode
from forms.relay import signals
from icsweb.gateways.dialects import Sms
from icsweb.gateways.joining import join_what_is_whole, pieces_logged
from icsweb.gateways.models import Gateway, digits_of
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident
from icsweb.incidents.schemas import storable
from icsweb.radio.desk import log_transmission, within
from icsweb.radio.matching import is_same_message
from icsweb.radio.models import Transmission
from icsweb.radio.schemas import NewTransmission
from icsweb.records.models import Route

State = Transmission.State

# As many as one text message holds.
MOST_ANSWERS = 12


def receive(sms: Sms, gateway: Gateway, *, can_reply: bool) -> str:
    """Gives what to text back, after commit. A retry changes nothing, and gets the same."""
    known = [
        each for each in gateway.senders.all() if digits_of(each.number) == digits_of(sms.sender)
    ]
    new = NewTransmission(
        id=uuid5(gateway.id, storable(sms.key)),
        text=storable(sms.text),
        station=f"{known[0].name} {sms.sender}".strip() if known else sms.sender,
        device_time=timezone.now(),
    )
    with changing(gateway.incident_id) as incident:
        heard = log_transmission(
            new, incident, gateway.member, route=Route.SMS, is_trusted=bool(known)
        )
    join_what_is_whole(heard)
    with changing(gateway.incident_id) as incident:
        heard.refresh_from_db()
        if sent := incident.transmissions.filter(uuid=within(heard, "reply")).first():
            return sent.text
        reply = " ".join([*dict.fromkeys(_answers(heard, incident))][:MOST_ANSWERS])
        if not reply or not can_reply or not known:
            return ""
        answer = {
            "id": within(heard, "reply"),
            "text": reply,
            "is_outgoing": True,
            "channel": "SMS",
        }
        log_transmission(new.model_copy(update=answer), incident, gateway.member, route=Route.SMS)
        return reply


def _answers(heard: Transmission, incident: Incident) -> Iterator[str]:
    logged = incident.transmissions
    if heard.state == State.SPLIT:
        for piece in pieces_logged(heard):
            yield from _answers(piece, incident)
    elif heard.state in (State.PART, State.JOINED):
        # Also for a part that comes after the rest: the first receipt may have been lost.
        whole = logged.filter(
            message=heard.message, state__in=[State.FILED, State.REPEAT, State.WAITING]
        )
        if (joined := whole.order_by("pk").last()) and is_same_message(heard, joined):
            yield from _answers(joined, incident)
    elif heard.state == State.WAITING and heard.awaits:
        yield signals.request_whole(heard.awaits)
    elif heard.state in (State.FILED, State.REPEAT):
        reading = decode(heard.text)[0]
        if not reading.is_altered:
            yield signals.receipt(reading.digest)
