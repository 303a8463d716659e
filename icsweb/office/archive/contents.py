"""What goes into an incident's archive.

It takes no lock, so the incident can go on meanwhile. The manifest says whether anything changed
before the end.
"""

import json
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F, Q, QuerySet

from icsweb.incidents.models import Incident, Member
from icsweb.office.archive import rows
from icsweb.office.archive.batches import each_of
from icsweb.office.archive.history import history_of
from icsweb.office.archive.zipping import File
from icsweb.office.readers import (
    may_read_entry,
    may_read_file,
    may_read_notes,
    readable_transmissions,
)
from icsweb.records.models import Photo, Revision
from icsweb.records.readers import Reader
from icsweb.uicds.models import Publication


def _json(row: rows.Row, indent: int | None = None) -> bytes:
    return (
        json.dumps(row, cls=DjangoJSONEncoder, ensure_ascii=False, indent=indent) + "\n"
    ).encode()


class Contents:
    def __init__(self, incident: Incident, reader: Reader, made: datetime, made_by: str) -> None:
        self.incident, self.reader, self.made, self.made_by = incident, reader, made, made_by
        self.counts: Counter[str] = Counter()
        self.left_out = {"forms": 0, "transmissions": 0, "set_aside": 0, "imported": 0}
        self.forms = incident.forms.filter(reader.forms)
        self.transmissions = incident.transmissions.filter(readable_transmissions(reader))
        # Few enough to hold, and the index lists them.
        self.imported: list[rows.Row] = []
        self.published: list[rows.Row] = []
        self.history: list[rows.Row] = []

    def files(self) -> Iterator[File]:
        incident = self.incident
        merged = Incident.objects.filter(merged_into=incident)
        facts = {**rows.incident_row(incident), "merged_in": [*map(rows.incident_row, merged)]}
        yield "incident.json", [_json(facts, indent=2)]
        # What came from a merged incident still names that incident's members.
        members = Member.objects.filter(Q(incident=incident) | Q(incident__in=merged))
        yield self._lines("members", each_of(members), rows.member_row)
        forms = self.forms.annotate(original=F("merged_into__uuid"))
        yield self._lines("forms", each_of(forms), rows.form_row)
        yield self._lines(
            "revisions",
            self._of_forms(Revision.objects.select_related("likeness")),
            rows.revision_row,
        )
        logged = self.transmissions.annotate(revision_uuid=F("revision__uuid"))
        yield self._lines("transmissions", each_of(logged), rows.transmission_row)
        yield self._lines("set_aside", self._entries(), rows.entry_row)
        yield self._lines("namings", each_of(incident.namings.all()), rows.naming_row)
        photos = Photo.objects.defer("content")
        yield self._lines("photos", self._of_forms(photos), rows.photo_row)
        for photo in self._of_forms(photos):
            content = Photo.objects.values_list("content", flat=True).get(pk=photo.pk)
            yield rows.photo_file(photo), [bytes(content)]
        yield from self._imported_files()
        yield self._lines("imported", self.imported, dict)
        published = Publication.objects.filter(Q(incident=incident) | Q(incident__in=merged))
        self.published = [*map(rows.publication_row, published.order_by("pk"))]
        yield self._lines("uicds", self.published, dict)
        self.history = [*map(rows.history_row, history_of([incident, *merged]))]
        yield self._lines("history", self.history, dict)
        if not self.reader.reads_ratings:
            withheld = incident.forms.exclude(self.reader.forms).filter(merged_into=None)
            self.left_out["forms"] = withheld.count()
            unheard = incident.transmissions.exclude(readable_transmissions(self.reader))
            self.left_out["transmissions"] = unheard.count()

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
        for entry in each_of(self.incident.set_aside.all(), 5):
            if may_read_entry(entry, self.reader):
                yield entry
            else:
                self.left_out["set_aside"] += 1

    def _imported_files(self) -> Iterator[File]:
        for file in each_of(self.incident.received_files.all(), 1):
            row = rows.imported_row(file)
            if may_read_file(file, self.reader):
                yield row["file"], [bytes(file.content)]
            else:
                row["file"] = None
                self.left_out["imported"] += 1
            if not may_read_notes(file, self.reader):
                row["notes"] = row["answer"] = None
            self.imported.append(row)
