"""What goes into an incident's archive.

It takes no lock, so the incident can go on meanwhile. Rows are read a few at a time in the order
of their ids, and the manifest says whether anything changed before the end.
"""

import json
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from importlib.resources import files
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F, Q, QuerySet
from django.db.models.fields.json import KT
from django.template.loader import render_to_string

from icsweb.incidents.models import Incident, Member
from icsweb.office.archive import rows
from icsweb.office.archive.zipping import File
from icsweb.office.clock import local
from icsweb.office.form_page import FormPage, adaptations_of, with_history
from icsweb.office.headlines import with_headlines
from icsweb.office.place import spell_area
from icsweb.office.readers import may_read_entry, readable_transmissions
from icsweb.office.reading.display import grouped
from icsweb.records.models import Photo, Revision
from icsweb.records.readers import Reader

_ROWS_MARK = "<!-- rows -->"


def _batches(query: QuerySet[Any], size: int = 50) -> Iterator[list[Any]]:
    batch = list(query.order_by("pk")[:size])
    while batch:
        yield batch
        batch = list(query.filter(pk__gt=batch[-1].pk).order_by("pk")[:size])


def _each(query: QuerySet[Any], size: int = 50) -> Iterator[Any]:
    return (row for batch in _batches(query, size) for row in batch)


def _json(row: rows.Row, indent: int | None = None) -> bytes:
    return (
        json.dumps(row, cls=DjangoJSONEncoder, ensure_ascii=False, indent=indent) + "\n"
    ).encode()


class Contents:
    def __init__(self, incident: Incident, reader: Reader, made: datetime, made_by: str) -> None:
        self.incident, self.reader, self.made, self.made_by = incident, reader, made, made_by
        self.counts: Counter[str] = Counter()
        self.left_out = {"forms": 0, "transmissions": 0, "set_aside": 0}
        self.forms = incident.forms.filter(reader.forms)
        self.transmissions = incident.transmissions.filter(readable_transmissions(reader))

    def files(self) -> Iterator[File]:
        incident = self.incident
        merged = Incident.objects.filter(merged_into=incident)
        facts = {**rows.incident_row(incident), "merged_in": [*map(rows.incident_row, merged)]}
        yield "incident.json", [_json(facts, indent=2)]
        # What came from a merged incident still names that incident's members.
        members = Member.objects.filter(Q(incident=incident) | Q(incident__in=merged))
        yield self._lines("members", _each(members), rows.member_row)
        forms = self.forms.annotate(original=F("merged_into__uuid"))
        yield self._lines("forms", _each(forms), rows.form_row)
        yield self._lines(
            "revisions",
            self._of_forms(Revision.objects.select_related("likeness")),
            rows.revision_row,
        )
        logged = self.transmissions.annotate(revision_uuid=F("revision__uuid"))
        yield self._lines("transmissions", _each(logged), rows.transmission_row)
        yield self._lines("set_aside", self._entries(), rows.entry_row)
        yield self._lines("namings", _each(incident.namings.all()), rows.naming_row)
        photos = Photo.objects.defer("content")
        yield self._lines("photos", self._of_forms(photos), rows.photo_row)
        for photo in self._of_forms(photos):
            content = Photo.objects.values_list("content", flat=True).get(pk=photo.pk)
            yield rows.photo_file(photo), [bytes(content)]
        if not self.reader.reads_ratings:
            withheld = incident.forms.exclude(self.reader.forms).filter(merged_into=None)
            self.left_out["forms"] = withheld.count()
            unheard = incident.transmissions.exclude(readable_transmissions(self.reader))
            self.left_out["transmissions"] = unheard.count()
        yield from self._pages()

    def manifest(self) -> dict[str, Any]:
        incident = self.incident
        cursor = Incident.objects.values_list("cursor", flat=True).get(pk=incident.pk)
        return {
            "format": "icsweb archive 1",
            "incident": {"id": str(incident.pk), "name": incident.name, "number": incident.number},
            "mode": incident.mode,
            "made_at": self.made.isoformat(timespec="seconds"),
            "made_by": self.made_by,
            "changed_while_made": cursor != incident.cursor,
            "includes_ratings": self.reader.reads_ratings,
            "left_out_as_ratings": self.left_out,
            "counts": self.counts,
        }

    def particulars(self) -> list[tuple[str, object]]:
        incident, zone = self.incident, self.incident.time_zone
        return [
            ("Number", incident.number),
            ("Kind", incident.kind),
            ("Started", local(incident.started_at, zone)),
            ("Closed", local(incident.closed_at, zone)),
            ("How it ended", incident.disposition),
            ("Lead organization", incident.lead_organization),
            ("Part of", incident.parent),
            ("Address", incident.address),
            ("On the map", spell_area(incident.shapes)),
            ("Description", incident.description),
            ("Reason", incident.reason),
            ("Operational periods", "\n".join(map(str, incident.periods.all()))),
        ]

    def _lines(self, name: str, found: Iterable[Any], as_row: Callable[[Any], rows.Row]) -> File:
        def lines() -> Iterator[bytes]:
            self.counts[name] = 0
            for each in found:
                self.counts[name] += 1
                yield _json(as_row(each))

        return f"{name}.jsonl", lines()

    def _of_forms(self, query: QuerySet[Any]) -> Iterator[Any]:
        """By their own ids and not form by form: two forms may become one meanwhile."""
        ids = query.filter(form__in=self.forms).order_by("pk").values_list("pk", flat=True)
        listed = array("q", ids.iterator())
        for start in range(0, len(listed), 50):
            batch = query.filter(pk__in=listed[start : start + 50].tolist())
            yield from batch.annotate(form_uuid=F("form__uuid")).order_by("pk")

    def _entries(self) -> Iterator[Any]:
        for entry in _each(self.incident.set_aside.all(), 5):
            if may_read_entry(entry, self.reader):
                yield entry
            else:
                self.left_out["set_aside"] += 1

    def _pages(self) -> Iterator[File]:
        styles = files("icsweb.office") / "static/office"
        sheets = ("tokens.css", "record.css", "archive.css")
        yield "record.css", [(styles / name).read_bytes() for name in sheets]
        adaptations, standing = adaptations_of(self.incident), self.forms.filter(merged_into=None)
        last = 0
        for form in _each(standing.prefetch_related(*with_history(self.reader)), 20):
            page = FormPage(form, adaptations, lambda photo: f"../{rows.photo_file(photo)}")
            last = form.pk
            yield rows.form_file(form), [self._render("form", page=page, root="../").encode()]
        logged = ({"rows": batch} for batch in _batches(self.transmissions))
        yield "transmissions.html", self._table("transmissions", logged)
        light = standing.filter(pk__lte=last).defer("values", "conflicts", "seen", "readers")
        listed = (
            {"rows": [(form, rows.form_file(form), grouped(form.reference)) for form in batch]}
            for batch in _batches(with_headlines(light).annotate(void=KT("values__void")), 500)
        )
        yield "index.html", self._table("index", listed)

    def _table(self, name: str, batches: Iterable[dict[str, Any]]) -> Iterator[bytes]:
        members = self.incident.members.order_by("name")
        head, foot = self._render(name, contents=self, members=members).split(_ROWS_MARK)
        yield head.encode()
        for batch in batches:
            yield self._render(f"{name}_rows", **batch).encode()
        yield foot.encode()

    def _render(self, name: str, **context: Any) -> str:
        return render_to_string(
            f"office/archive/{name}.html", {"incident": self.incident, **context}
        )
