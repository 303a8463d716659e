"""Uploading a CAP alert or an ICS 201 message, and what came of each file."""

import secrets
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import Fieldset
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html_join

from forms import limits
from forms.exchange.times import labelled_time
from icsweb.exchange.alerts import LANGUAGE, import_alert
from icsweb.exchange.importing import import_file
from icsweb.exchange.models import Alert, Outcome, ReceivedFile
from icsweb.exchange.readers import may_hold_rating, may_quote_rating
from icsweb.exchange.results import Imported
from icsweb.exchange.revisions import id_from
from icsweb.exchange.transfers import download
from icsweb.incidents.access import ADMIN_PERMISSION, hash_of
from icsweb.incidents.models import Device, Incident, Member, Role, time_zones
from icsweb.records.readers import RATINGS_PERMISSION


class Upload(forms.Form):
    file = forms.FileField()

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > limits.FILE_BYTES:
            raise forms.ValidationError("The file is past the limit of 10 MB.")
        return self.cleaned_data["file"]


class FileUpload(Upload):
    title = "Import a file"
    about = "An ICS 201 message, a Winlink or flmsg form, or forms as ICS-DES strings or JSON."
    incident = forms.ModelChoiceField(Incident.objects.filter(merged_into=None))

    def take(self, user: str) -> Imported:
        file = self.cleaned_data["file"]
        return import_file(file.read(), _member(self.cleaned_data["incident"], user), file.name)


class AlertUpload(Upload):
    title = "Make an incident from a CAP alert"
    about = "CAP 1.1 or 1.2. An Update or a Cancel goes to the incident of the alert that it names."
    time_zone = forms.ChoiceField(
        choices=lambda: [("", "The alert's offset from UTC"), *time_zones()],
        required=False,
        help_text="Every time on the incident's forms is in this zone.",
    )
    language = forms.RegexField(
        LANGUAGE, initial="en", help_text="Which to name the incident in, if the alert has several."
    )

    def take(self, user: str) -> Imported:
        file, zone, language = (self.cleaned_data[key] for key in ("file", "time_zone", "language"))
        return import_alert(file.read(), user, file.name, time_zone=zone, language=language)


def _member(incident: Incident, user: str) -> Member:
    """Whom the record names as having brought the file. Nobody holds its device's token."""
    device, _ = Device.objects.get_or_create(
        pk=id_from(f"admin {user}"), defaults={"token_hash": hash_of(secrets.token_urlsafe(32))}
    )
    defaults = {"name": user, "role": Role.ADMIN}
    return incident.members.get_or_create(device=device, defaults=defaults)[0]


def _may_read_notes(request: HttpRequest, file: ReceivedFile) -> bool:
    return request.user.has_perm(RATINGS_PERMISSION) or not may_quote_rating(file)


def _received(file: ReceivedFile, incident: Incident | None) -> str:
    return labelled_time(file.received_at, incident.time_zone if incident else "UTC")


class UploadAdmin(admin.ModelAdmin[Any]):
    upload: type[FileUpload | AlertUpload]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(ADMIN_PERMISSION)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_add_permission(request)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_add_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    # In place of Django's, whose one transaction would lose the file if reading it failed.
    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
        form = self.upload(data, files, initial=request.GET.dict())
        if form.is_valid():
            file, _, result = form.take(request.user.get_username())
            level = messages.WARNING if result.notes else messages.SUCCESS
            level = messages.ERROR if result.outcome == Outcome.REFUSED else level
            notes = result.notes[:1] if _may_read_notes(request, file) else []
            self.message_user(request, " ".join([f"{result.outcome.label}.", *notes]), level)
            return redirect("admin:exchange_receivedfile_change", file.pk)
        fields = Fieldset(form, fields=list(form.fields))  # type: ignore[arg-type]
        context = {"title": form.title, "about": form.about, "fieldset": fields, "opts": self.opts}
        context |= self.admin_site.each_context(request)
        return TemplateResponse(request, "admin/exchange/upload.html", context)


@admin.register(Alert)
class AlertAdmin(UploadAdmin):
    upload = AlertUpload
    list_display = ["identifier", "incident", "received"]
    fields = ["identifier", "references", "incident", "file"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Alert]:
        return (
            super().get_queryset(request).select_related("incident", "file").defer("file__content")
        )

    @admin.display(ordering="file__received_at")
    def received(self, alert: Alert) -> str:
        return _received(alert.file, alert.incident)


@admin.register(ReceivedFile)
class ReceivedFileAdmin(UploadAdmin):
    upload = FileUpload
    list_display = ["__str__", "incident", "outcome", "brought_by", "received"]
    list_filter = ["outcome", "incident"]
    list_select_related = ["incident"]
    fields = ["name", "incident", "outcome", "to_know", "downloads", "brought_by", "received"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[ReceivedFile]:
        return super().get_queryset(request).defer("content")

    def get_fields(self, request: HttpRequest, obj: ReceivedFile | None = None) -> list[Any]:
        is_withheld = obj and obj.notes and not _may_read_notes(request, obj)
        return ["withheld" if is_withheld and each == "to_know" else each for each in self.fields]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download_view)
        return [path("<int:pk>/get/<part>", view, name="exchange_download"), *super().get_urls()]

    def download_view(self, request: HttpRequest, pk: int, part: str) -> HttpResponse:
        file = self.get_object(request, str(pk))
        if file is None or not self.has_view_permission(request):
            raise Http404
        if part == "answer":
            return download(file.answer.encode(), f"answer-{pk}.xml", "application/xml")
        if may_hold_rating(file) and not request.user.has_perm(RATINGS_PERMISSION):
            raise PermissionDenied
        return download(bytes(file.content), str(file))

    @admin.display(ordering="received_at")
    def received(self, file: ReceivedFile) -> str:
        return _received(file, file.incident)

    @admin.display(description="Notes")
    def to_know(self, file: ReceivedFile) -> str:
        return format_html_join("", "<p>{}</p>", ([note] for note in file.notes)) or "None"

    @admin.display(description="Notes")
    def withheld(self, file: ReceivedFile) -> str:
        return "The file may hold a rating, so only command can read its notes."

    @admin.display(description="Download")
    def downloads(self, file: ReceivedFile) -> str:
        kind = "Error" if file.outcome == Outcome.REFUSED else "Ack"
        parts = {
            "file": "The file as it came",
            "answer": file.answer and f"The {kind} to send back",
        }
        links = (
            (reverse("admin:exchange_download", args=[file.pk, part]), words)
            for part, words in parts.items()
            if words
        )
        return format_html_join("", '<p><a href="{}">{}</a></p>', links)
