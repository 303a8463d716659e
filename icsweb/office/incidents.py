"""The page from which an admin runs an incident."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern

from forms.exchange.times import labelled_time
from icsweb.incidents import actions
from icsweb.incidents.models import Incident, JoinCode, Member, time_zones
from icsweb.office import standing
from icsweb.office.archive.download import download, may_export
from icsweb.office.editing import KeptAdmin
from icsweb.office.incident_form import IncidentForm, PeriodInline
from icsweb.office.join_codes import JoinCodeInline, join_sheet
from icsweb.office.links import amount_of, links_of
from icsweb.office.members import MemberAdmin
from icsweb.office.place import spell_area
from icsweb.office.readers import forms_for, reader_for
from icsweb.office.tags import mode_tag, standing_tag
from icsweb.records.models import Form

_MEMBERS_SHOWN = 20
_FOR_UICDS = "To be published to UICDS, it also needs a kind, a start, a place and a description."


class StandingFilter(admin.SimpleListFilter):
    title, parameter_name = "status", "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("open", "Open"),
            ("reported", "Reported from the field"),
            ("closed", "Closed"),
            ("merged", "Merged"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if self.value() in ("open", "closed"):
            return queryset.filter(merged_into=None, closed_at__isnull=self.value() == "open")
        return queryset.filter(standing=self.value()) if self.value() else queryset


class IncidentAdmin(KeptAdmin[Incident]):
    form = IncidentForm
    list_display = ["name", "number", "marked", "status", "began"]
    list_filter = [StandingFilter, "mode"]
    search_fields = ["name", "number", "kind", "address"]
    actions = [standing.confirm, standing.merge, standing.close, standing.reopen]
    change_form_template = "office/incident.html"

    class Media:
        js = ["office/incident.js"]

    def get_fieldsets(self, request: HttpRequest, obj: Incident | None = None) -> Any:
        ending = ["disposition"] if obj and obj.closed_at else []
        first = ["name", "mode", "time_zone", "number", "kind", "started_at", *ending]
        more = ["quiet_minutes", "lead_organization", "parent", "description", "reason"]
        area = "area" if not obj or self.has_change_permission(request, obj) else "shapes"
        return [
            ("The incident", {"fields": first, "description": _FOR_UICDS}),
            ("Place", {"fields": ["address", area]}),
            ("Particulars", {"fields": more}),
        ]

    def get_inlines(self, request: HttpRequest, obj: Incident | None) -> Any:
        return [PeriodInline, JoinCodeInline] if obj else [PeriodInline]

    def has_change_permission(self, request: HttpRequest, obj: Incident | None = None) -> bool:
        return not (obj and obj.merged_into_id) and super().has_change_permission(request, obj)

    def zone_of(self, request: HttpRequest, row: Incident | None) -> str:
        chosen = request.POST.get("time_zone", "")
        return chosen if chosen in dict(time_zones()) else row.time_zone if row else "UTC"

    def save_model(self, request: HttpRequest, obj: Incident, form: Any, change: bool) -> None:
        if change:
            # This also announces the periods and codes, which are saved in the same transaction.
            actions.edit_incident(obj, form.changed_data)
        else:
            actions.create_incident(obj)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        if formset.model is not JoinCode:
            formset.save()
            return
        formset.save(commit=False)
        for code, fields in [*formset.changed_objects, *((new, []) for new in formset.new_objects)]:
            actions.edit_join_code(code, fields)

    def construct_change_message(self, *args: Any, **kwargs: Any) -> list[dict[str, Any]]:
        # The history is open to those who may not see the codes.
        message: list[dict[str, Any]] = super().construct_change_message(*args, **kwargs)
        for change in (change for entry in message for change in entry.values()):
            if change.get("name") == JoinCode._meta.verbose_name:
                change["object"] = f"…{change['object'][-2:]}"
        return message

    def response_add(
        self, request: HttpRequest, obj: Incident, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if "_popup" in request.POST:
            return super().response_add(request, obj, *args, **kwargs)
        self.message_user(request, f"{obj} is ready. Print its join sheet to bring devices in.")
        return redirect("admin:incidents_incident_change", obj.pk)

    def response_post_save_change(self, request: HttpRequest, obj: Incident) -> Any:
        return redirect("admin:incidents_incident_change", obj.pk)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if incident := context["original"]:
            # After a mistake, the original holds what was typed.
            incident = Incident.objects.get(pk=incident.pk)
            late = forms_for(request).filter(incident=incident, is_late=True)
            context |= {
                "title": incident.name,
                "subtitle": None,
                "incident": incident,
                "links": links_of(request, incident),
                "late": amount_of(late) if self._may_view(request, Form) else "0",
                "may_print": self._may_view(request, JoinCode),
                "may_export": may_export(request),
                "reads_ratings": reader_for(request).reads_ratings,
                "members": self._members(request, incident),
            }
        else:
            context["title"] = "Start an incident"
        context["show_save_and_add_another"] = context["show_save_and_continue"] = False
        return super().render_change_form(request, context, *args, **kwargs)

    def _may_view(self, request: HttpRequest, model: Any) -> bool:
        return self.admin_site.get_model_admin(model).has_view_permission(request)

    def _members(self, request: HttpRequest, incident: Incident) -> list[tuple[Member, list[str]]]:
        page = MemberAdmin(Member, self.admin_site)
        if not page.has_view_permission(request):
            return []
        columns = [page.place, page.last_seen, page.status]
        columns += [page.button] * page.has_change_permission(request)
        members = page.get_queryset(request).filter(incident=incident)
        latest = members.order_by(F("last_seen_at").desc(nulls_last=True))[:_MEMBERS_SHOWN]
        return [(member, [column(member) for column in columns]) for member in latest]

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("confirm", partial(self.step, standing.confirm)),
            self.route("merge", partial(self.step, standing.merge)),
            self.route("close", partial(self.step, standing.close)),
            self.route("reopen", partial(self.step, standing.reopen)),
            self.route("sheet", self.sheet, "GET", changes=False),
            self.route("export", self.export, changes=False),
            *super().get_urls(),
        ]

    def step(
        self, take: Callable[..., Any], request: HttpRequest, incident: Incident
    ) -> HttpResponse:
        question = take(self, request, [incident])
        incident.refresh_from_db()
        return question or redirect(
            "admin:incidents_incident_change", incident.merged_into_id or incident.pk
        )

    def sheet(self, request: HttpRequest, incident: Incident) -> HttpResponse:
        if not self._may_view(request, JoinCode):
            raise PermissionDenied
        return join_sheet(request, incident, incident.join_codes.order_by("pk"))

    def export(self, request: HttpRequest, incident: Incident) -> HttpResponseBase:
        if not may_export(request):
            raise PermissionDenied
        self.log_change(request, incident, "Asked for the archive.")
        return download(request, incident)

    def get_readonly_fields(self, request: HttpRequest, obj: Incident | None = None) -> list[str]:
        return ["shapes"]

    @admin.display(description="On the map")
    def shapes(self, incident: Incident) -> str:
        return spell_area(incident.shapes)

    @admin.display(description="Mode", ordering="mode")
    def marked(self, incident: Incident) -> str:
        return mode_tag(incident)

    @admin.display(description="Status")
    def status(self, incident: Incident) -> str:
        return standing_tag(incident)

    @admin.display(description="Entered", ordering="created_at")
    def began(self, incident: Incident) -> str:
        return labelled_time(incident.created_at, incident.time_zone)
