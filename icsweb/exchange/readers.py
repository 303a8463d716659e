"""What a file may touch, and who may see what came of it. records/readers.py says who reads."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from forms.exchange import formats
from forms.exchange.decoding import text_in
from forms.exchange.documents import Options
from forms.exchange.errors import ExchangeError
from forms.exchange.xml import root_name
from icsweb.exchange.models import ReceivedFile
from icsweb.incidents.models import Incident, Member, Role
from icsweb.radio.readers import holds_rating
from icsweb.records.readers import ratings, reader_of

BEYOND_ROLE = (
    "It would change a form that this device's role does not let it read."
    " Give the file to the radio desk."
)

# None of these has a 224 or a 225.
_WITHOUT_RATINGS = ("ics201", "cap", "winlink", "flmsg", "zip")


@contextmanager
def within_role(member: Member, incident: Incident) -> Iterator[None]:
    """A savepoint, undone if a responder's file reached a form that is kept from them."""
    reader, cursor, hidden = reader_of(member), incident.cursor, set[int]()
    if reader.role == Role.RESPONDER and not reader.reads_ratings:
        hidden.update(incident.forms.exclude(reader.forms).values_list("pk", flat=True))
    with transaction.atomic():
        yield
        changed = incident.forms.filter(cursor__gt=cursor).values_list("pk", flat=True)
        if hidden and not hidden.isdisjoint(changed):
            raise ExchangeError(BEYOND_ROLE)


def may_hold_rating(file: ReceivedFile) -> bool:
    """Whether its content might: any but an ICS 201 message or an alert."""
    return root_name(bytes(file.content)) not in ("ics201", "alert")


def may_quote_rating(file: ReceivedFile) -> bool:
    """Whether its notes might. In doubt, yes."""
    content = bytes(file.content)
    try:
        found = formats.format_of(content).name
        if found not in ("json", "des"):
            return found not in _WITHOUT_RATINGS
        contents = formats.read(content, Options())
        numbers = {each.copy.form for each in contents.documents}
        text = text_in(content).text
        return bool(contents.faults or numbers & ratings()) or holds_rating(text)
    except ExchangeError as error:
        # This cause names no more of the file than its first tag.
        return bool(file.notes != [str(error)])
