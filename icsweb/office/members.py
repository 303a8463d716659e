"""Who has joined, and shutting out a lost device."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.timesince import timesince

from forms.exchange.times import labelled_time
from icsweb.gateways.models import Gateway
from icsweb.incidents import actions
from icsweb.incidents.access import memberships_of
from icsweb.incidents.models import CODE_ROLES, Member, Role
from icsweb.office.editing import ChangesForm, KeptAdmin
from icsweb.office.tags import tag


def _gateway_of(member: Member) -> object:
    return getattr(member, "gateway_id", None)


class MemberForm(ChangesForm[Member]):
    class Meta:
        help_texts = {"role": "The device follows at once. Joining again gives it its code's role."}


class MemberAdmin(KeptAdmin[Member]):
    form = MemberForm
    list_display = ["who", "place", "last_seen", "status"]
    list_filter = ["incident", "role", "is_revoked"]
    search_fields = ["name", "position"]
    ordering = ["name"]
    actions = None
    readonly_fields = ["incident", "name", "position", "status", "last_seen", "joined", "device"]
    fields = [*readonly_fields, "role"]
    change_form_template = "office/member.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Member]:
        # A merged incident's members are in the other one, where revoking them counts.
        members = super().get_queryset(request).filter(incident__merged_into=None)
        gateway = Gateway.objects.filter(member__device=OuterRef("device")).values("pk")[:1]
        related = members.select_related("incident", "join_code", "device")
        return related.annotate(gateway_id=Subquery(gateway))

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return [*self.list_display, *["button"] * self.has_change_permission(request)]

    def get_readonly_fields(self, request: HttpRequest, obj: Member | None = None) -> list[Any]:
        return [*self.readonly_fields, *["role"] * bool(obj and obj.role == Role.ADMIN)]

    def formfield_for_choice_field(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(choices=CODE_ROLES)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Member | None = None) -> bool:
        return not (obj and _gateway_of(obj)) and super().has_change_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: Member, form: Any, change: bool) -> None:
        actions.edit_member(obj, form.changed_data)

    def get_urls(self) -> list[URLPattern]:
        buttons = [self.route("revoke", self.revoke), self.route("reinstate", self.reinstate)]
        return [*buttons, *super().get_urls()]

    def revoke(self, request: HttpRequest, member: Member) -> HttpResponse:
        was_admin = member.device.admin_id is not None
        actions.revoke_member(member)
        self.log_change(request, member, "Revoked.")
        self.message_user(request, f"{member} is revoked. The device keeps what it has not sent.")
        warnings = ["An admin was signed in on it, and is now signed out."] * was_admin
        if member.join_code and not member.join_code.is_withdrawn:
            warnings.append(
                "Whoever has the device may know a join code. If it is lost, withdraw the "
                f"{member.join_code.get_role_display().lower()} code that it joined with."
            )
        if others := memberships_of(member.device).filter(incident__merged_into=None):
            names = ", ".join(str(each.incident) for each in others)
            warnings.append(f"The device is still a member of {names}.")
        for warning in warnings:
            self.message_user(request, warning, messages.WARNING)
        return _back(request)

    def reinstate(self, request: HttpRequest, member: Member) -> HttpResponse:
        member.is_revoked = False
        actions.edit_member(member, ["is_revoked"])
        self.log_change(request, member, "Reinstated.")
        self.message_user(request, f"{member} is reinstated.")
        return _back(request)

    @admin.display(description="Name", ordering="name")
    def who(self, member: Member) -> str:
        return format_html("<bdi>{}</bdi> <small>{}</small>", member, member.incident)

    @admin.display(description="Role", ordering="role")
    def place(self, member: Member) -> str:
        return "SMS gateway" if _gateway_of(member) else member.get_role_display()

    @admin.display(description="Last seen", ordering="last_seen_at")
    def last_seen(self, member: Member) -> str:
        if member.last_seen_at is None:
            return self.get_empty_value_display()
        at = labelled_time(member.last_seen_at, member.incident.time_zone)
        age = timesince(member.last_seen_at, depth=1)
        return format_html(
            "{} <small>{}</small>", at, "Just now" if age[0] == "0" else f"{age} ago"
        )

    @admin.display(description="Joined")
    def joined(self, member: Member) -> str:
        label = member.join_code.label if member.join_code else ""
        at = labelled_time(member.joined_at, member.incident.time_zone)
        return f"{at}, with the code for {label}" if label else at

    @admin.display(description="Status")
    def status(self, member: Member) -> str:
        if _gateway_of(member):
            return self.get_empty_value_display()
        if member.is_revoked:
            return tag("Revoked", "problem")
        if member.role == Role.ADMIN and not member.device.admin_id:
            return tag("Signed out")
        return tag("Code expired", "waiting") if member.is_expired else tag("Admitted", "good")

    @admin.display(description="Access")
    def button(self, member: Member) -> str:
        """For use within a form that has the CSRF token."""
        if gateway_id := _gateway_of(member):
            page = reverse("admin:gateways_gateway_change", args=[gateway_id])
            return format_html('<a href="{}">Gateway settings</a>', page)
        step = "reinstate" if member.is_revoked else "revoke"
        return format_html(
            '<button class="button {0}" formaction="{1}" aria-label="{2} {3}">{2}</button>',
            step,
            reverse(f"admin:incidents_member_{step}", args=[member.pk]),
            step.capitalize(),
            member,
        )


def _back(request: HttpRequest) -> HttpResponse:
    page = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(page, request.get_host())
    return redirect(page if is_ours and "/" in page else "admin:incidents_member_changelist")
