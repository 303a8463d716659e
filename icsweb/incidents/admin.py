from typing import Any

import segno
from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html

from icsweb.incidents import actions
from icsweb.incidents.adapting import AdaptationAdmin
from icsweb.incidents.models import Adaptation, Incident, JoinCode, Member, OperationalPeriod

admin.site.register(Adaptation, AdaptationAdmin)


class PeriodInline(admin.TabularInline[OperationalPeriod, Incident]):
    model = OperationalPeriod
    extra = 0


class JoinCodeInline(admin.TabularInline[JoinCode, Incident]):
    model = JoinCode
    fields = ["link", "label", "expires_at"]
    readonly_fields = ["link"]
    extra = 0

    @admin.display(description="Code")
    def link(self, code: JoinCode) -> str:
        if not code.pk:
            return "Made on saving"
        page = reverse("admin:incidents_joincode_change", args=[code.pk])
        return format_html('<a href="{}">{} (show QR)</a>', page, code)


class MemberInline(admin.TabularInline[Member, Incident]):
    model = Member
    fields = ["name", "position", "device", "joined_at", "is_revoked"]
    readonly_fields = ["name", "position", "device", "joined_at"]
    can_delete = False
    extra = max_num = 0


class MergeForm(forms.Form):
    into = forms.ModelChoiceField(Incident.objects.filter(standing=Incident.Standing.CONFIRMED))


@admin.register(Incident)
class IncidentAdmin(admin.ModelAdmin[Incident]):
    list_display = ["name", "number", "mode", "standing", "created_at"]
    list_filter = ["standing", "mode"]
    search_fields = ["name", "number"]
    fields = ["name", "number", "mode", "time_zone", "standing"]
    readonly_fields = ["standing"]
    inlines = [PeriodInline, JoinCodeInline, MemberInline]
    actions = ["confirm", "merge"]

    def has_delete_permission(self, request: HttpRequest, obj: Incident | None = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Incident | None = None) -> bool:
        return not (obj and obj.merged_into_id) and super().has_change_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: Incident, form: Any, change: bool) -> None:
        if change:
            actions.edit_incident(obj, form.changed_data)
        else:
            obj.save()

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if not change and not form.instance.join_codes.exists():
            form.instance.join_codes.create(role="command")

    @admin.action(description="Confirm as an incident of its own", permissions=["change"])
    def confirm(self, request: HttpRequest, queryset: QuerySet[Incident]) -> None:
        for incident in queryset.filter(standing=Incident.Standing.REPORTED):
            actions.confirm_incident(incident)
            self.log_change(request, incident, "Confirmed.")
            self.message_user(request, f"{incident} is confirmed.")

    @admin.action(description="Merge into another incident", permissions=["change"])
    def merge(self, request: HttpRequest, queryset: QuerySet[Incident]) -> HttpResponse | None:
        if queryset.exclude(standing=Incident.Standing.REPORTED).exists():
            message = "Only incidents reported from the field can be merged into another."
            self.message_user(request, message, messages.ERROR)
            return None
        form = MergeForm(request.POST if "into" in request.POST else None)
        if not form.is_valid():
            context = {"title": "Merge into another incident", "form": form, "reported": queryset}
            context |= self.admin_site.each_context(request)
            return TemplateResponse(request, "admin/incidents/merge.html", context)
        target = form.cleaned_data["into"]
        for incident in queryset:
            try:
                actions.merge_incident(incident, into=target)
            except ValidationError as error:
                self.message_user(request, f"{incident}: {error.message}", messages.ERROR)
            else:
                self.log_change(request, incident, f"Merged into {target}.")
                self.message_user(request, f"{incident} is now part of {target}.")
        return None


@admin.register(JoinCode)
class JoinCodeAdmin(admin.ModelAdmin[JoinCode]):
    list_display = ["__str__", "incident", "label", "expires_at"]
    list_filter = ["incident"]
    list_select_related = ["incident"]
    change_form_template = "admin/incidents/join_code.html"

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if code := context["original"]:
            # After the #, the code never reaches a server's log.
            link = request.build_absolute_uri("/") + f"#/join/{code.code}"
            picture = segno.make(link, error="m").svg_data_uri(scale=8, light="white")
            context |= {"join_link": link, "join_picture": picture}
        return super().render_change_form(request, context, *args, **kwargs)
