"""The archive's pages, for a person to read with no server."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import Any

from django.db.models.fields.json import KT
from django.template.loader import render_to_string

from forms.exchange.times import labelled_time
from icsweb.incidents.models import Incident
from icsweb.office.archive import rows
from icsweb.office.archive.batches import batches, each_of
from icsweb.office.archive.contents import Contents
from icsweb.office.archive.zipping import File
from icsweb.office.form_page import FormPage, adaptations_of, with_history
from icsweb.office.headlines import with_headlines
from icsweb.office.place import spell_area
from icsweb.office.reading.display import grouped

_ROWS_MARK = "<!-- rows -->"


def pages_of(contents: Contents) -> Iterator[File]:
    """After `contents.files()`, whose findings the index gives."""
    incident, styles = contents.incident, files("icsweb.office") / "static/office"
    sheets = ("tokens.css", "record.css", "archive.css")
    yield "record.css", [(styles / name).read_bytes() for name in sheets]
    adaptations, standing = adaptations_of(incident), contents.forms.filter(merged_into=None)
    last = 0
    for form in each_of(standing.prefetch_related(*with_history(contents.reader)), 20):
        page = FormPage(form, adaptations, lambda photo: f"../{rows.photo_file(photo)}")
        last = form.pk
        yield rows.form_file(form), [_render("form", incident, page=page, root="../")]
    logged = batches(contents.transmissions)
    yield "transmissions.html", _table("transmissions", incident, logged)
    light = standing.filter(pk__lte=last).defer("values", "conflicts", "seen", "readers")
    listed = (
        [(form, rows.form_file(form), grouped(form.reference)) for form in batch]
        for batch in batches(with_headlines(light).annotate(void=KT("values__void")), 500)
    )
    more = {"particulars": _particulars(incident), "members": incident.members.order_by("name")}
    yield "index.html", _table("index", incident, listed, contents=contents, **more)


def _particulars(incident: Incident) -> list[tuple[str, object]]:
    zone = incident.time_zone
    return [
        ("Number", incident.number),
        ("Kind", incident.kind),
        ("Started", labelled_time(incident.started_at, zone)),
        ("Closed", labelled_time(incident.closed_at, zone)),
        ("How it ended", incident.disposition),
        ("Lead organization", incident.lead_organization),
        ("Part of", incident.parent),
        ("Address", incident.address),
        ("On the map", spell_area(incident.shapes)),
        ("Description", incident.description),
        ("Reason", incident.reason),
        ("Operational periods", "\n".join(map(str, incident.periods.all()))),
    ]


def _table(
    name: str, incident: Incident, batched: Iterable[list[Any]], **context: Any
) -> Iterator[bytes]:
    head, foot = _render(name, incident, **context).split(_ROWS_MARK.encode())
    yield head
    for batch in batched:
        yield _render(f"{name}_rows", incident, rows=batch)
    yield foot


def _render(name: str, incident: Incident, **context: Any) -> bytes:
    template = f"office/archive/{name}.html"
    return render_to_string(template, {"incident": incident, **context}).encode()
