"""A file of ICS-DES strings is radio traffic, which the desk matches to forms or holds."""

from django.db.models import Q
from django.utils import timezone

from forms import limits
from forms.exchange import lines
from forms.exchange.decoding import text_in
from forms.exchange.documents import Document, Options
from forms.exchange.errors import ExchangeError
from icsweb.exchange.models import Outcome, ReceivedFile
from icsweb.exchange.results import Result
from icsweb.exchange.revisions import id_from
from icsweb.incidents.models import Incident, Member
from icsweb.radio.desk import log_transmission
from icsweb.radio.models import Transmission
from icsweb.radio.schemas import NewTransmission


def take_strings(
    file: ReceivedFile, incident: Incident, member: Member, document: Document | None = None
) -> Result:
    """With `document`, only that form: it has a reference, so it is a copy as a string is."""
    if document:
        [string] = lines.write_string(document, Options())
        text, notes = text_in(string.content).text, string.warnings
    else:
        text, notes = text_in(bytes(file.content))
    if len(text.encode()) > limits.PASTED_BYTES:
        raise ExchangeError("The text is longer than the limit of 1 MB.")
    new = NewTransmission(
        id=id_from(text), text=text, station=file.name, device_time=timezone.now()
    )
    is_repeat = incident.transmissions.filter(uuid=new.id).exists()
    cursor = incident.cursor
    log_transmission(new, incident, member)
    logged = incident.transmissions.filter(Q(cursor__gt=cursor) | Q(uuid=new.id)).order_by("pk")
    forms = list(dict.fromkeys(each.revision.form for each in logged if each.revision))
    waiting = (each for each in logged if each.state == Transmission.State.WAITING)
    notes += (f"Waiting in the inbox: {each.cause}" for each in waiting)
    outcome = Outcome.REPEAT if is_repeat else Outcome.FILED if forms else Outcome.NOTED
    return Result(outcome, notes, forms)
