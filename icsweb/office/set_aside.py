"""What devices sent that could not be filed."""

import json
from collections.abc import Iterator
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.html import format_html

from forms.exchange.times import labelled_time
from icsweb.incidents.schemas import storable
from icsweb.office.lists import RecordAdmin
from icsweb.office.readers import may_read_entry, reader_for
from icsweb.records.models import SetAside
from icsweb.sync.set_aside import awaits_admin, file_set_aside

WITHHELD = "Withheld: it may hold a person's rating."
# Filing lets the entry's device read the form.
_TO_FILE = "incidents.change_member"


class SetAsideAdmin(RecordAdmin[SetAside]):
    list_display = ["received", "cause", "member", "incident"]
    list_filter = ["incident"]
    would_fill = "If a device sends something that cannot be filed, it is kept here as it came."
    fields = ["received", "incident", "member", "cause", "as_sent"]
    change_form_template = "office/set_aside.html"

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

    def get_urls(self) -> list[URLPattern]:
        return [self.route("file", self.file, changes=False), *super().get_urls()]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        context["may_file"] = awaits_admin(context["original"]) and request.user.has_perm(_TO_FILE)
        return super().render_change_form(request, context, *args, **kwargs)

    def file(self, request: HttpRequest, entry: SetAside) -> HttpResponse:
        if not request.user.has_perm(_TO_FILE):
            raise PermissionDenied
        back = redirect("admin:records_setaside_change", entry.pk)
        if not awaits_admin(entry):
            self.message_user(request, "Nothing here waits to be filed.", messages.WARNING)
            return back
        file_set_aside(entry)
        entry.refresh_from_db()
        if entry.cause == SetAside.FILED:
            self.log_change(request, entry, "Filed.")
            self.message_user(request, "It is filed.")
        else:
            self.message_user(request, f"It could not be filed. {entry.cause}", messages.ERROR)
        return back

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
