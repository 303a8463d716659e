"""What devices sent that could not be filed."""

import json
from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from forms.exchange.times import labelled_time
from icsweb.incidents.schemas import storable
from icsweb.office.lists import RecordAdmin
from icsweb.office.readers import may_read_entry, reader_for
from icsweb.records.models import SetAside

WITHHELD = "Withheld: it may hold a person's rating."


class SetAsideAdmin(RecordAdmin[SetAside]):
    list_display = ["received", "cause", "member", "incident"]
    list_filter = ["incident"]
    would_fill = "If a device sends something that cannot be filed, it is kept here as it came."
    fields = ["received", "incident", "member", "cause", "as_sent"]
    change_form_template = "office/entry.html"

    def as_listed(self, request: HttpRequest, rows: QuerySet[SetAside]) -> Iterator[SetAside]:
        reader, related = reader_for(request), rows.select_related("incident", "member")
        for entry in related.defer("content") if reader.reads_ratings else related.iterator(5):
            if not may_read_entry(entry, reader):
                entry.cause = WITHHELD
            entry.content = ""
            yield entry

    def get_object(self, request: HttpRequest, *args: Any, **kwargs: Any) -> SetAside | None:
        entry = super().get_object(request, *args, **kwargs)
        if entry and not may_read_entry(entry, reader_for(request)):
            entry.cause, entry.content = WITHHELD, ""
        return entry

    @admin.display(description="Received")
    def received(self, entry: SetAside) -> str:
        return labelled_time(entry.received_at, entry.incident.time_zone)

    @admin.display(description="As it came")
    def as_sent(self, entry: SetAside) -> str:
        try:
            text = storable(json.dumps(json.loads(entry.content), indent=2, ensure_ascii=False))
        except (ValueError, RecursionError):
            text = entry.content
        return format_html('<span class="string whole">{}</span>', text)
