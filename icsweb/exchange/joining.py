"""A form from a file, joined to the one that it is a copy of, a page of or a reply to."""

import re
from contextlib import suppress

from forms.catalogue import catalogue
from forms.catalogue.definition import by_key
from forms.exchange import formats, pages
from forms.exchange.digests import digest_of
from forms.exchange.documents import Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.texts import text_of
from forms.exchange.winlink import replies
from forms.exchange.winlink.variables import meaning
from forms.values import KEPT, content_of, is_blank
from icsweb.exchange.exporting import document_of
from icsweb.exchange.models import Outcome
from icsweb.exchange.results import Result
from icsweb.exchange.revisions import attach_photos, file_changes, id_from
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.records.cells import Cells, is_order, to_cells
from icsweb.records.filing import find_form
from icsweb.records.models import Form
from icsweb.records.readers import reader_of

JOINED = "The reply was added to its 213."
CONTESTED = "The form already had other values. It shows both until someone chooses."
UNASKED = "This reply is filed with its own copy of the 213, since no one 213 here has its words."
DIFFERS = "This began as form {} here, and the two now differ, so it is filed beside it."

_PAGE_ROW = re.compile(r"/p([0-9]+)x")
_ROWS_A_PAGE = 1000


def take_document(document: Document, incident: Incident, member: Member) -> Result:
    """For a form with an `identity`."""
    copy, form_id = document.copy, id_from(document.identity)
    readable = incident.forms.filter(reader_of(member).forms, number=copy.form, merged_into=None)
    source = readable.filter(reference=document.origin).first() if document.origin else None
    if source and _is_export_of(source, document):
        return Result(Outcome.REPEAT, forms=[source])
    own, cells, notes = find_form(incident, form_id), _cells_of(document), list(document.warnings)
    asking = None
    if question := replies.question_of(copy.values) if copy.form == "213" else []:
        # The database narrows them by the day, and only the values are fetched.
        day = copy.values.get("date")
        near = readable.filter(values__date=day) if day else readable
        alike = [
            pk
            for pk, values in near.values_list("pk", "values").iterator()
            if replies.question_of(values) == question and not values.get("void")
        ]
        if own and own.pk in alike and "reply" in copy.values:
            alike.remove(own.pk)
        asking = readable.get(pk=alike[0]) if len(alike) == 1 else None
    form = asking or own
    if form is None:
        notes += [UNASKED] * ("reply" in copy.values)
        notes += [DIFFERS.format(source.reference)] if source else []
    elif asking:
        cells = {path: value for path, value in cells.items() if path not in replies.ASKED}
    said = list(form.revisions.values_list("cells", flat=True)) if form else []
    news = _news(cells, form, said) if form else cells
    if document.page:
        paths = (path for each in (*said, cells) for path in each)
        here = {int(row[1]) for path in paths if (row := _PAGE_ROW.search(path))}
        notes += pages.missing(here, document.page.total)
    if form and not news:
        return Result(Outcome.REPEAT, notes, [form])
    held = to_cells(form.values) if form else {}
    is_rival = any(not is_blank(held.get(path)) for path in news.keys() - {KEPT})
    form = file_changes(
        news,
        copy.form,
        form.uuid if form else form_id,
        incident,
        member,
        cause=digest_of(news),
        author=document.author[:200],
        seen=form.seen if form else None,
        doubts=notes,
        is_rival=is_rival,
    )
    attach_photos(form, copy.values, document.files, member)
    notes += [JOINED] * bool(asking and "reply" in news) + [CONTESTED] * is_rival
    return Result(Outcome.FILED, notes, [form])


def _is_export_of(form: Form, document: Document) -> bool:
    for name in ("winlink", "flmsg"):
        # A form that a format cannot write was not the source of one of its files.
        with suppress(ExchangeError):
            for file in formats.write(document_of(form), name, Options()):
                ours = formats.read(file.content, Options()).documents
                if any(each.identity == document.identity for each in ours):
                    return True
    return False


def _cells_of(document: Document) -> Cells:
    """A page's rows have ids and places of their own, so pages can come in any order."""
    values = content_of(storable(document.copy.values))
    number = document.page.number if document.page else 1
    photos = [row | {"id": row["photo"]} for row in values.pop("photos", [])]
    cells = to_cells(values | {"photos": photos} if photos else values, tag=f"p{number}x")
    before = (number - 1) * _ROWS_A_PAGE
    return {path: before + value if is_order(path) else value for path, value in cells.items()}


def _news(cells: Cells, form: Form, said: list[Cells]) -> Cells:
    """Not what a revision has said before: someone here may have corrected that since."""
    fields = by_key(catalogue()[form.number].fields)
    news = {}
    for path, value in cells.items():
        earlier = [each[path] for each in said if path in each]
        if path == KEPT:
            known = {line for each in earlier for line in text_of(each).split("\n")}
            if lines := [line for line in value.split("\n") if line not in known]:
                news[path] = "\n".join([text_of(form.values.get(path)), *lines]).strip()
        elif meaning(value, fields.get(path)) not in (
            meaning(e, fields.get(path)) for e in earlier
        ):
            news[path] = value
    return news
