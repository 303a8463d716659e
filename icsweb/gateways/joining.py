"""Parts that came by SMS, into their string. A desk joins its own, so its operator sees them."""

from forms.relay import Part, join, pieces_of
from icsweb.incidents.cursor import changing
from icsweb.radio.desk import log_transmission, within
from icsweb.radio.models import Transmission
from icsweb.radio.schemas import NewTransmission

State = Transmission.State


def pieces_logged(heard: Transmission) -> list[Transmission]:
    """What became of a text: itself, or one transmission for each thing in it."""
    if heard.state != State.SPLIT:
        return [heard]
    ids = [within(heard, str(index)) for index in range(len(pieces_of(heard.text)))]
    return list(heard.incident.transmissions.filter(uuid__in=ids).order_by("pk"))


def join_what_is_whole(heard: Transmission) -> None:
    """Outside any transaction: unpacking can take seconds, and must hold up nobody's save.

    Only known senders' parts are used, or anyone with a phone could keep the server busy, or spoil
    another's message. The desk joins the rest.
    """
    if not heard.is_trusted:
        return
    parts = (each for each in pieces_logged(heard) if each.state == State.PART)
    for last in {each.message: each for each in parts}.values():
        waiting = heard.incident.transmissions.filter(message=last.message, state=State.PART)
        held = list(waiting.filter(is_trusted=True).order_by("pk"))
        if len(held) < int(last.message.partition("/")[2]):
            continue
        items = (pieces_of(each.text)[0].item for each in held)
        [message] = join(item for item in items if isinstance(item, Part))
        if message.string is None:
            continue
        joined = NewTransmission(
            id=within(last, "joined"),
            text=message.string,
            part_ids=[each.uuid for each in held],
            station=last.station,
            device_time=last.device_time,
        )
        with changing(last.incident_id) as incident:
            # A spare part that came at the same moment may have completed the message too.
            if incident.transmissions.filter(pk=held[0].pk, state=State.PART).exists():
                log_transmission(joined, incident, last.member, route=last.route)
