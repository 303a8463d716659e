"""Text into transmissions, and those into forms. Takes an incident given by `changing`."""

import logging
from collections.abc import Collection
from datetime import timedelta
from uuid import UUID, uuid5

from django.db import OperationalError, transaction

from forms import limits
from forms.des import Reading, decode
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.radio.copies import provisional_form, store_copy
from icsweb.radio.doubts import doubts_about
from icsweb.radio.matching import fingerprint_of, first_hearing, pair_up
from icsweb.radio.models import Transmission
from icsweb.radio.schemas import Decision, Doubt, NewTransmission
from icsweb.records.filing import UnfileableError, namesakes, refresh
from icsweb.records.models import Revision

logger = logging.getLogger(__name__)
State = Transmission.State


def log_transmission(
    new: NewTransmission, incident: Incident, member: Member, *, clock_error: timedelta
) -> Transmission:
    """Store the text, and only then try to read it. Safe to repeat."""
    if known := incident.transmissions.filter(uuid=new.id).first():
        if known.text != new.text:
            raise UnfileableError("Another transmission already has this id.")
        return known
    transmission = incident.transmissions.create(
        uuid=new.id,
        member=member,
        operator=new.operator or member.name,
        text=new.text,
        device_time=new.device_time,
        occurred_at=new.device_time - clock_error,
        state=State.SENT if new.revision_id else State.WAITING,
        cursor=next_cursor(incident),
    )
    try:
        with transaction.atomic():
            if new.revision_id:
                _note_sending(transmission, new.revision_id, incident)
            else:
                _read(transmission, new, incident, clock_error)
    except OperationalError:
        raise
    except Exception:
        logger.exception("Transmission %s could not be read", new.id)
        transmission.refresh_from_db()
        _settle(
            transmission, incident, State(transmission.state), "The server failed to read this."
        )
    return transmission


def decide(decision: Decision, incident: Incident) -> None:
    """Safe to repeat: a decision that no longer applies changes nothing."""
    transmission = incident.transmissions.filter(uuid=decision.transmission_id).first()
    if transmission is None:
        raise UnfileableError("The transmission that this decides on is not in the log.")
    as_new = decision.action == "file_as_new"
    if transmission.state == State.WAITING and decision.action == "dismiss":
        _settle(transmission, incident, State.DISMISSED, transmission.cause)
    elif transmission.state == State.WAITING or (transmission.state == State.REPEAT and as_new):
        reading, *others = decode(transmission.text)
        if not others:
            _file(transmission, reading, incident, decision.accepted, as_new=as_new)


def _settle(transmission: Transmission, incident: Incident, state: State, cause: str = "") -> None:
    transmission.state, transmission.cause = state, cause
    transmission.cursor = next_cursor(incident)
    transmission.save()


def _note_sending(sent: Transmission, revision_id: UUID, incident: Incident) -> None:
    sent.revision = Revision.objects.filter(uuid=revision_id, form__incident=incident).first()
    reading = decode(sent.text)[0]
    copy = reading.copy
    number = sent.revision.form.number if sent.revision else None
    if copy and not reading.fault and not copy.reference and copy.form == number:
        sent.fingerprint = fingerprint_of(copy, is_altered=False)
    _settle(sent, incident, State.SENT)
    if sent.fingerprint:
        pair_up(incident, sent.fingerprint)


def _read(
    heard: Transmission, new: NewTransmission, incident: Incident, clock_error: timedelta
) -> None:
    readings = decode(heard.text)
    first = readings[0]
    if len(readings) > limits.SYNC_ENTRIES:
        _settle(
            heard, incident, State.WAITING, "The text holds more than the limit of 500 strings."
        )
    elif len(readings) > 1:
        _settle(heard, incident, State.SPLIT)
        for index, reading in enumerate(readings):
            part = new.model_copy(update={"id": uuid5(new.id, str(index)), "text": reading.text})
            log_transmission(part, incident, heard.member, clock_error=clock_error)
    elif new.action == "keep" and not first.fault:
        _settle(heard, incident, State.WAITING, "The operator kept this without filing it.")
    else:
        _file(heard, first, incident, new.accepted, as_new=new.action == "file_as_new")


def _file(
    heard: Transmission,
    reading: Reading,
    incident: Incident,
    accepted: Collection[Doubt],
    *,
    as_new: bool,
) -> None:
    copy = reading.copy
    if reading.fault or copy is None:
        return _settle(heard, incident, State.WAITING, str(reading.fault))
    heard.fingerprint = fingerprint_of(copy, is_altered=reading.is_altered)
    # A reference names one form, so a string that has one cannot be filed as another.
    if (copy.reference or not as_new) and (first := first_hearing(heard, copy)):
        heard.revision = first.revision
        return _settle(heard, incident, State.REPEAT)
    doubts = doubts_about(reading, incident)
    if unanswered := [cause for doubt, cause in doubts.items() if doubt not in accepted]:
        return _settle(heard, incident, State.WAITING, " ".join(unanswered))
    candidates = namesakes(incident, copy.form, copy.reference) if copy.reference else []
    if len(candidates) > 1:
        return _settle(heard, incident, State.WAITING, "Two forms have this reference.")
    form = candidates[0] if candidates else provisional_form(heard, copy, incident)
    flags = [cause for doubt, cause in doubts.items() if doubt != "other_incident"]
    heard.revision = store_copy(form, heard, reading, flags)
    refresh(form, incident)
    _settle(heard, incident, State.FILED)
    if not copy.reference:
        pair_up(incident, heard.fingerprint)
    return None
