"""A form as the document that goes with its incident."""

from contextlib import suppress

from forms.catalogue import catalogue
from forms.des import Copy
from forms.exchange.documents import file_name
from forms.exchange.errors import ExchangeError
from forms.exchange.times import timestamp
from forms.exchange.uicds.page import page_of
from forms.exchange.uicds.payload import marked
from forms.exchange.uicds.requests import IcsForm
from forms.limits import MEGABYTE
from forms.values import unknown_key
from icsweb.exchange.messages import message_of
from icsweb.incidents.models import AddedField
from icsweb.records.models import Form
from icsweb.uicds.wanted import dated, particulars_of

# In base64, a larger one would be past the limit on an answer, and could not be read back.
_LARGEST = 7 * MEGABYTE


def document_of(form: Form, source: str) -> IcsForm:
    incident, definition = form.incident, catalogue()[form.number]
    mode = particulars_of(incident).mode
    title = marked(f"ICS {form.number} {definition.title} {form.reference}, {incident.name}", mode)
    message = _message(form)
    [read] = dated([form], incident)
    start, end = (timestamp(each and each.astimezone(read.zone)) for each in read.period)
    copy = Copy(form.number, {}, form.reference, mode=mode)
    return IcsForm(
        form=form.number,
        file_name=file_name(copy, ".xml" if message else ".html"),
        description=title,
        content=message or _page(form, title),
        source=source,
        created_at=form.received_at,
        changed_at=form.changed_at,
        effective=start,
        # A 209's period is the one that it reports on, which is over when it is written.
        expires="" if form.number == "209" else end,
    )


def _message(form: Form) -> bytes | None:
    """Without it, the page goes: a 201 that the message cannot hold is still worth reading."""
    with suppress(ExchangeError):
        if form.number == "201" and len(message := message_of(form)) <= _LARGEST:
            return message
    return None


def _page(form: Form, title: str) -> bytes:
    notices = [f"Times are in {form.incident.time_zone}."]
    if form.conflicts:
        notices.append("People gave different values for some entries. One of each is shown.")
    added = AddedField.objects.filter(adaptation__form=form.number)
    labels = [(unknown_key(each.code), each.label) for each in added]
    return page_of(
        catalogue()[form.number], form.values, title=title, notices=notices, added=labels
    )
