"""Text into transmissions, and each to its place. Takes an incident given by `changing`."""

import logging
import re
from datetime import timedelta
from uuid import UUID, uuid5

from django.db import OperationalError, transaction

from forms import limits
from forms.des import Reading, decode
from forms.relay import Part, Signal, pieces_of
from forms.relay.finding import find
from forms.relay.parts import message_name
from forms.relay.pieces import Piece
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.radio.matching import fingerprint_of, pair_up
from icsweb.radio.models import Transmission
from icsweb.radio.readers import holds_rating, may_read_text
from icsweb.radio.schemas import Decision, NewTransmission
from icsweb.radio.strings import file_string
from icsweb.records.filing import UnfileableError, add_reader
from icsweb.records.models import Revision, Route
from icsweb.records.readers import ratings, reader_of

logger = logging.getLogger(__name__)
State = Transmission.State


def log_transmission(
    new: NewTransmission,
    incident: Incident,
    member: Member,
    *,
    clock_error: timedelta = timedelta(),
    route: str = Route.RADIO,
    is_trusted: bool = True,
) -> Transmission:
    """Store the text, and only then try to read it. Safe to repeat."""
    if known := incident.transmissions.filter(uuid=new.id).first():
        if known.text != new.text:
            raise UnfileableError("Another transmission already has this id.")
        if new.part_ids and not known.message and known.state != State.SENT:
            # A decision brought the string back after a restore, ahead of its parts.
            _take_over_parts(known, new.part_ids, incident)
            known.settle(incident, State(known.state), known.cause)
        is_heard = known.state in (State.FILED, State.REPEAT) and not known.is_rating
        if is_heard and known.revision and known.member_id != member.pk:
            # Another device brought it first, from a file. The one that heard it still reads it.
            add_reader(known.revision.form, member, incident)
        return known
    transmission = incident.transmissions.create(
        uuid=new.id,
        member=member,
        operator=new.operator or member.name,
        route=route,
        station=new.station,
        channel=new.channel,
        is_trusted=is_trusted,
        text=new.text,
        is_rating=holds_rating(new.text),
        accepted=new.accepted,
        device_time=new.device_time,
        occurred_at=new.device_time - clock_error,
        state=State.SENT if new.revision_id or new.is_outgoing else State.WAITING,
        cursor=next_cursor(incident),
    )
    try:
        with transaction.atomic():
            if new.revision_id:
                _note_sending(transmission, new.revision_id, incident)
            elif new.action == "note":
                transmission.settle(incident, State.NOTED)
            elif not new.is_outgoing:
                _take_over_parts(transmission, new.part_ids, incident)
                _read(transmission, new, incident)
    except OperationalError:
        raise
    except Exception:
        logger.exception("Transmission %s could not be read", new.id)
        transmission.refresh_from_db()
        transmission.settle(incident, State(transmission.state), "The server failed to read this.")
    return transmission


def decide(decision: Decision, incident: Incident, member: Member) -> None:
    """Safe to repeat: a decision that no longer applies changes nothing."""
    transmission = incident.transmissions.filter(uuid=decision.transmission_id).first()
    if transmission is None and (heard := decision.heard):
        kept = NewTransmission(
            id=decision.transmission_id,
            action="keep",
            device_time=heard.at,
            **heard.model_dump(exclude={"at"}),
        )
        transmission = log_transmission(kept, incident, member)
    if transmission is None:
        raise UnfileableError("The transmission that this decides on is not in the log.")
    if not may_read_text(transmission, member, reader_of(member)):
        raise UnfileableError("This device's role does not let it decide on that transmission.")
    as_new = decision.action == "file_as_new"
    if decision.action == "dismiss":
        if transmission.state in (State.WAITING, State.PART):
            transmission.settle(incident, State.DISMISSED, transmission.cause)
    elif transmission.state == State.WAITING or (transmission.state == State.REPEAT and as_new):
        (_, reading), *others = pieces_of(transmission.text)
        if isinstance(reading, Reading) and not others:
            transmission.is_trusted, transmission.accepted = True, decision.accepted
            file_string(transmission, reading, incident, as_new=as_new)


def _note_sending(sent: Transmission, revision_id: UUID, incident: Incident) -> None:
    sent.revision = Revision.objects.filter(uuid=revision_id, form__incident=incident).first()
    reading = decode(sent.text)[0]
    copy = reading.copy
    number = sent.revision.form.number if sent.revision else None
    sent.is_rating |= number in ratings()
    if copy and not reading.fault and not copy.reference and copy.form == number:
        sent.fingerprint = fingerprint_of(copy, is_altered=False)
    sent.settle(incident, State.SENT)
    if sent.fingerprint:
        pair_up(incident, sent.fingerprint)


def _read(heard: Transmission, new: NewTransmission, incident: Incident) -> None:
    pieces = pieces_of(heard.text)
    item = pieces[0].item
    if len(pieces) > limits.PARTS:
        heard.settle(
            incident, State.WAITING, "The text holds more than the limit of 999 strings or parts."
        )
    elif len(pieces) > 1:
        heard.settle(incident, State.SPLIT)
        for index, piece in enumerate(pieces):
            _log_within(
                heard,
                str(index),
                new.model_copy(update={"text": piece.text, "part_ids": []}),
                incident,
            )
    elif isinstance(item, Signal):
        heard.settle(incident, State.NOTED)
    elif isinstance(item, Part):
        heard.message = f"{message_name(item.message)}/{item.total}"
        alike = incident.transmissions.filter(message=heard.message, is_rating=True)
        heard.is_rating = heard.is_rating or alike.exists()
        heard.settle(incident, State.PART)
    elif new.action == "keep" and not item.fault:
        heard.settle(incident, State.WAITING, "The operator kept this without filing it.")
    else:
        file_string(heard, item, incident, as_new=new.action == "file_as_new")
    # No operator reads a text message, so words beside what it carries go to the inbox.
    if heard.route == Route.SMS and len(pieces) == 1 and (words := _words_beside(pieces[0])):
        update = {"text": words, "part_ids": []}
        _log_within(heard, "words", new.model_copy(update=update), incident)


def _words_beside(piece: Piece) -> str:
    text, item = piece
    if isinstance(item, Reading) and item.fault:
        return ""
    start, end = item.span if isinstance(item, Reading) else next(find(text))[:2]
    words = f"{text[:start]} {text[end:]}".strip()
    return words if set(re.findall(r"\w+", words.lower())) - {"exercise", "test"} else ""


def within(heard: Transmission, name: str) -> UUID:
    """The id of a transmission that came of another: one of its pieces, or what it completed."""
    return uuid5(heard.uuid, name)


def _log_within(heard: Transmission, name: str, new: NewTransmission, incident: Incident) -> None:
    log_transmission(
        new.model_copy(update={"id": within(heard, name)}),
        incident,
        heard.member,
        clock_error=heard.device_time - heard.occurred_at,
        route=heard.route,
        is_trusted=heard.is_trusted,
    )


def _take_over_parts(joined: Transmission, part_ids: list[UUID], incident: Incident) -> None:
    for part in incident.transmissions.filter(uuid__in=part_ids).exclude(message=""):
        joined.message = part.message
        if part.state == State.PART or joined.is_rating > part.is_rating:
            part.is_rating |= joined.is_rating
            part.settle(incident, State.JOINED if part.state == State.PART else State(part.state))
