"""What of the record a user of the admin may read. This app's pages and the archive ask here."""

import json
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest

from forms.catalogue import catalogue
from icsweb.exchange.models import ReceivedFile
from icsweb.exchange.readers import may_hold_rating, may_quote_rating
from icsweb.incidents.models import Role
from icsweb.radio.models import Transmission
from icsweb.radio.readers import holds_rating
from icsweb.records.models import Form, SetAside
from icsweb.records.readers import RATINGS_PERMISSION, Reader, ratings


def reader_for(request: HttpRequest) -> Reader:
    return Reader(Role.ADMIN, request.user.has_perm(RATINGS_PERMISSION), keys=())


def forms_for(request: HttpRequest) -> QuerySet[Form]:
    """Without those that proved to be copies: their revisions are the original's."""
    return Form.objects.filter(reader_for(request).forms, merged_into=None)


def readable_transmissions(reader: Reader) -> Q:
    return (
        Q()
        if reader.reads_ratings
        else Q(is_rating=False)
        & ~Q(revision__form__number__in=ratings())
        # It may hold a rating's packed parts. Each of its pieces is in the log too.
        & ~Q(state=Transmission.State.SPLIT)
    )


def transmissions_for(request: HttpRequest) -> QuerySet[Transmission]:
    return Transmission.objects.filter(readable_transmissions(reader_for(request)))


def may_read_file(file: ReceivedFile, reader: Reader) -> bool:
    return reader.reads_ratings or not may_hold_rating(file)


def may_read_notes(file: ReceivedFile, reader: Reader) -> bool:
    return reader.reads_ratings or not may_quote_rating(file)


def may_read_entry(entry: SetAside, reader: Reader) -> bool:
    return reader.reads_ratings or not _may_be_rating(entry)


def _may_be_rating(entry: SetAside) -> bool:
    """It is malformed, so it may, unless it is plainly some other form or plain radio text."""
    try:
        sent = json.loads(entry.content)
        texts = list(_texts(sent))
    except (ValueError, RecursionError):
        return True
    if not isinstance(sent, dict) or any(text in ratings() or holds_rating(text) for text in texts):
        return True
    is_other_form = isinstance(sent.get("form"), str) and sent["form"] in catalogue()
    is_text = isinstance(sent.get("text"), str) and not any(
        isinstance(each, dict | list) for each in sent.values()
    )
    if not (is_other_form or is_text):
        return True
    rated = Form.objects.filter(incident=entry.incident_id, number__in=ratings())
    named = (
        Q(uuid=_id(sent.get("form_id")))
        if is_other_form
        else Q(revisions__uuid=_id(sent.get("revision_id")))
    )
    return rated.filter(named).exists()


def _id(value: Any) -> UUID:
    try:
        return UUID(str(value))
    except ValueError:
        return UUID(int=0)


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
