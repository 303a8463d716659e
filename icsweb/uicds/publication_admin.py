"""The admin's pages for an incident on a core."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.forms import ModelChoiceField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from forms.catalogue import catalogue
from forms.exchange.times import labelled_time
from icsweb.incidents.models import Incident
from icsweb.uicds import outbox
from icsweb.uicds.models import Publication, first_forms
from icsweb.uicds.standing import standing_of
from icsweb.uicds.troubles import TroubleError
from icsweb.uicds.wanted import attachable, wanted_of

_TITLES = {
    "retry": "Retry",
    "share": "Share with another core",
    "anew": "Publish anew",
    "archive": "Archive on the core",
    "keep": "Call off the archiving",
}


def _warn_if_incomplete(request: HttpRequest, publication: Publication) -> None:
    """The job would find it out only after the admin has left."""
    try:
        wanted_of(publication)
    except TroubleError as trouble:
        page = reverse("admin:incidents_incident_change", args=[publication.incident_id])
        words = 'Nothing can be published yet. {} <a href="{}">Complete the incident</a>'
        messages.warning(request, format_html(words, trouble.reason, page))


class PublicationForm(forms.ModelForm[Publication]):
    forms = forms.MultipleChoiceField(
        label="Forms to attach",
        required=False,
        choices=lambda: [(each, f"{each} {catalogue()[each].title}") for each in attachable()],
        widget=forms.CheckboxSelectMultiple,
        initial=first_forms,
        help_text="Everyone who can see the incident on the core can read them. The entries of a "
        "201's or 214's log also go as observations. The latest 209's figures go in any case.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if isinstance(field := self.fields.get("incident"), ModelChoiceField):
            field.queryset = Incident.objects.filter(merged_into=None)


class ShareForm(forms.Form):
    core_name = forms.CharField(
        label="The other core",
        max_length=255,
        help_text="Its name as this core knows it, such as uicds@core.example.org.",
    )


class ConfirmationForm(forms.Form):
    is_sure = forms.BooleanField(initial=True, widget=forms.HiddenInput)


class PublicationAdmin(admin.ModelAdmin[Publication]):
    form = PublicationForm
    list_display = ["incident", "core", "standing", "cause", "last_in_step"]
    list_filter = ["core", "is_on"]
    list_select_related = ["incident", "core"]
    search_fields = ["incident__name"]
    ordering = ["-pk"]

    def get_fields(self, request: HttpRequest, obj: Publication | None = None) -> list[Any]:
        if obj is None:
            return ["incident", "core", "forms"]
        return [
            *("incident", "core", "standing"),
            *["cause"] * bool(self.cause(obj)),
            *["next_try"] * bool(obj.failures),
            *("last_in_step", "is_on", "forms"),
            *["shared"] * bool(obj.shared_with),
            *["identifier", "group", "version"] * bool(obj.identifier),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Publication | None = None) -> Any:
        shown = self.get_fields(request, obj) if obj else []
        return [name for name in shown if name not in ("is_on", "forms")]

    def has_delete_permission(self, request: HttpRequest, obj: Publication | None = None) -> bool:
        return False

    @admin.display(description="State")
    def standing(self, publication: Publication) -> str:
        standing = standing_of(publication)
        return standing.label + " (being tried now)" * standing.is_retrying

    @admin.display(description="Reason")
    def cause(self, publication: Publication) -> str:
        return standing_of(publication).reason

    @admin.display(description="Next try")
    def next_try(self, publication: Publication) -> str:
        return labelled_time(publication.due_at, publication.incident.time_zone)

    @admin.display(ordering="in_step_at")
    def last_in_step(self, publication: Publication) -> str:
        return labelled_time(publication.in_step_at, publication.incident.time_zone) or "Never"

    @admin.display(description="Shared with")
    def shared(self, publication: Publication) -> str:
        return ", ".join(publication.shared_with)

    def save_model(self, request: HttpRequest, obj: Publication, form: Any, change: bool) -> None:
        outbox.save_publication(obj, form.changed_data if change else None)
        if obj.is_on:
            _warn_if_incomplete(request, obj)

    def response_post_save_add(self, request: HttpRequest, obj: Publication) -> Any:
        return redirect("admin:uicds_publication_change", obj.pk)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.act)
        return [
            path(f"<int:pk>/{deed}/", view, {"deed": deed}, name=f"uicds_publication_{deed}")
            for deed in _TITLES
        ] + super().get_urls()

    def act(self, request: HttpRequest, pk: int, deed: str) -> HttpResponse:
        """Each deed but a retry asks first, on a page of its own."""
        if not self.has_change_permission(request):
            raise PermissionDenied
        publication = get_object_or_404(Publication, pk=pk)
        back = redirect("admin:uicds_publication_change", pk)
        if deed in ("share", "anew") and not publication.is_on:
            messages.error(request, "Turn publishing on first.")
            return back
        form = (ShareForm if deed == "share" else ConfirmationForm)(request.POST or None)
        if not form.is_valid():
            context = {"publication": publication, "form": form, "opts": self.opts, "deed": deed}
            context |= {"title": _TITLES[deed], **self.admin_site.each_context(request)}
            return TemplateResponse(request, "admin/uicds/publication/act.html", context)
        asked = _TITLES[deed]
        match deed:
            case "share":
                outbox.share(publication, form.cleaned_data["core_name"])
                asked = f"Share with {form.cleaned_data['core_name']}"
            case "anew":
                outbox.publish_anew(publication)
            case "archive":
                outbox.archive(publication)
            case "keep":
                outbox.call_off_archiving(publication)
            case _:
                outbox.retry(publication)
        self.log_change(request, publication, f"{asked}.")
        messages.success(request, f"{asked}: in the outbox. Reload this page to see the outcome.")
        return back
