"""Who may read the radio log. Text that carries a rating is for command alone, as the form is."""

import re

from django.db.models import Q

from forms.des import decode
from icsweb.incidents.models import Member, Role
from icsweb.radio.models import Transmission
from icsweb.records.readers import Reader, ratings

State = Transmission.State

WITHHELD = "A rating, which only command can read."


def listed_for(member: Member, reader: Reader) -> Q:
    """A responder's log holds only what their own device sent or heard."""
    return Q(member__device=member.device_id) if reader.role == Role.RESPONDER else Q()


def may_read_text(transmission: Transmission, member: Member, reader: Reader) -> bool:
    if reader.reads_ratings:
        return True
    if transmission.state == State.SPLIT:
        # It may hold the packed parts of a rating. Each piece is in the log on its own.
        return False
    is_own = transmission.member.device_id == member.device_id
    if transmission.is_rating:
        # Whoever heard it must be able to finish filing it.
        return is_own and transmission.state in (State.SENT, State.WAITING, State.PART)
    return is_own or reader.role != Role.RESPONDER


def as_shown(transmission: Transmission, member: Member, reader: Reader) -> Transmission:
    """Not to be saved afterwards."""
    if not may_read_text(transmission, member, reader):
        transmission.text, transmission.cause, transmission.revision = WITHHELD, "", None
    return transmission


def holds_rating(text: str) -> bool:
    """Also a string that is too damaged to read, or the first part of a readable one."""
    numbers = "|".join(r"\s*".join(number) for number in sorted(ratings()))
    if not re.search(numbers, text):
        return False
    readings = decode(text)
    if any(each.copy and each.copy.form in ratings() for each in readings):
        return True
    # What lies within a sound string of another form, such as "Engine 225 (north)", is its text.
    edges = [0, *(edge for each in readings if not each.fault for edge in each.span), len(text)]
    text = "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    # A radio operator may have typed another bracket, or none.
    return bool(re.search(rf"(?:{numbers})\s*(?:[{{(\[]|[0-9]+\s*~)", text))
