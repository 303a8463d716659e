"""The admin's pages for a core: its address, a test, and its incidents to import."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.decorators import method_decorator
from django.utils.html import format_html_join
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from forms.exchange.uicds.payload import mode_of
from icsweb.incidents.models import Incident, time_zones
from icsweb.uicds import outbox
from icsweb.uicds.client import Client
from icsweb.uicds.core_form import CoreForm, certificates_in
from icsweb.uicds.importing import import_incident
from icsweb.uicds.models import Core
from icsweb.uicds.troubles import TroubleError


class ImportForm(forms.Form):
    identifier = forms.CharField(max_length=255, widget=forms.HiddenInput)
    mode = forms.ChoiceField(
        choices=[("", "Choose"), *Incident.Mode.choices],
        help_text="A core does not say whether an incident is an actual one.",
    )
    time_zone = forms.ChoiceField(
        choices=lambda: [("", "Choose"), *time_zones()],
        help_text="For its forms, and for its start if the core gives that without a zone.",
    )


class CoreAdmin(admin.ModelAdmin[Core]):
    form = CoreForm
    list_display = ["name", "address", "username"]
    readonly_fields = ["trusted"]

    def get_fields(self, request: HttpRequest, obj: Core | None = None) -> list[Any]:
        if obj and not self.has_change_permission(request, obj):
            return ["name", "address", "username", "trusted", "timeout"]
        trust = ["trusted", "ca_file", "forget_ca"] if obj and obj.certificates else ["ca_file"]
        return ["name", "address", "allow_http", "username", "new_password", *trust, "timeout"]

    @admin.display(description="Trusted")
    def trusted(self, core: Core) -> str:
        if not core.certificates:
            return "The authorities that this machine trusts"
        described = (
            (each.subject.rfc4514_string(), f"{each.not_valid_after_utc:%Y-%m-%d}")
            for each in certificates_in(core.certificates.encode())
        )
        return format_html_join("", "<div>{}, until {}</div>", described)

    @method_decorator(sensitive_post_parameters())
    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().changeform_view(request, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Core, form: Any, change: bool) -> None:
        outbox.save_core(obj)

    def response_post_save_add(self, request: HttpRequest, obj: Core) -> Any:
        return redirect("admin:uicds_core_change", obj.pk)

    def get_urls(self) -> list[URLPattern]:
        # Apart from the change form, whose transaction must not stay open while a core answers.
        views = {
            "test": require_POST(self.test),
            "incidents": self.incidents,
            "import": self.import_one,
        }
        return [
            path(f"<int:pk>/{name}/", self.admin_site.admin_view(view), name=f"uicds_core_{name}")
            for name, view in views.items()
        ] + super().get_urls()

    def _core(self, request: HttpRequest, pk: int) -> Core:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return get_object_or_404(Core, pk=pk)

    def _page(self, request: HttpRequest, template: str, **context: object) -> HttpResponse:
        context = {**self.admin_site.each_context(request), "opts": self.opts, **context}
        return TemplateResponse(request, f"admin/uicds/core/{template}.html", context)

    def test(self, request: HttpRequest, pk: int) -> HttpResponse:
        core = self._core(request, pk)
        try:
            with Client(core) as client:
                count = len(client.incidents())
        except TroubleError as trouble:
            messages.error(request, trouble.reason)
        else:
            listed = "1 incident" if count == 1 else f"{count} incidents"
            messages.success(request, f"The connection works. {core} lists {listed}.")
        return redirect("admin:uicds_core_change", pk)

    def incidents(self, request: HttpRequest, pk: int) -> HttpResponse:
        core, query = self._core(request, pk), request.GET.get("q", "").strip()
        try:
            with Client(core) as client:
                products = client.incidents()
        except TroubleError as trouble:
            messages.error(request, trouble.reason)
            return redirect("admin:uicds_core_change", pk)
        linked = {each.identifier: each for each in core.publications.select_related("incident")}
        products.sort(key=lambda each: (each.is_active, each.created), reverse=True)
        rows = [
            (each, linked.get(each.identifier))
            for each in products
            if query.casefold() in f"{each.name} {each.kind} {each.description}".casefold()
        ]
        page = Paginator(rows, 100).get_page(request.GET.get("page"))
        title = f"Incidents on {core}"
        return self._page(request, "incidents", title=title, core=core, page=page, query=query)

    def import_one(self, request: HttpRequest, pk: int) -> HttpResponse:
        core, name = self._core(request, pk), request.GET.get("name", "")
        if not request.user.has_perms(["incidents.add_incident", "uicds.add_publication"]):
            raise PermissionDenied
        initial = {"identifier": request.GET.get("identifier"), "mode": mode_of(name)}
        if initial["mode"] == "actual":
            del initial["mode"]
        form = ImportForm(request.POST or None, initial=initial)
        if form.is_valid():
            try:
                publication, warnings = import_incident(core, **form.cleaned_data)
            except TroubleError as trouble:
                form.add_error(None, trouble.reason)
            else:
                self.log_change(request, core, f"Imported {publication.incident}.")
                messages.success(request, f"{publication.incident} is imported from {core}.")
                for warning in warnings:
                    messages.warning(request, warning)
                page = reverse("admin:incidents_incident_change", args=[publication.incident_id])
                return redirect(page)
        return self._page(request, "import", title=f"Import {name}", core=core, form=form)
