"""Join codes, and the sheet of QR codes that is printed to hand them out."""

import hashlib
from collections.abc import Iterable
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import segno
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from forms.exchange.times import labelled_time
from icsweb.incidents.actions import edit_join_code
from icsweb.incidents.addresses import app_address, reach, setup_address
from icsweb.incidents.models import Incident, JoinCode, Role
from icsweb.office.clock import MomentField
from icsweb.office.editing import ChangesForm, KeptAdmin
from icsweb.office.tags import tag

_READS = {
    Role.RESPONDER.value: "Reads the plan, their own forms, and messages to or from them.",
    Role.RADIO.value: "Works the radio desk, and reads every form but people's ratings.",
    Role.COMMAND.value: "Reads everything, people's ratings too. Do not post this page.",
}


def _lapse_of(code: JoinCode) -> str:
    if code.is_withdrawn:
        return "Withdrawn"
    return "Expired" if code.is_expired else ""


def _qr(address: str) -> SafeString:
    # Holds only the squares, none of the text.
    return mark_safe(segno.make(address, error="m").svg_inline(omitsize=True, light="white"))


def _is_loopback(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.rpartition(".")[2] == "localhost"


def _fingerprints() -> dict[str, str]:
    """On paper from the command post they prove something, as on the set-up page they cannot."""
    offered = reach()
    return {
        name: hashlib.new(algorithm, offered.authority).digest().hex(" ").upper()
        for name, algorithm in (("SHA-256", "sha256"), ("On Windows", "sha1"))
        if offered and offered.authority
    }


def join_sheet(request: HttpRequest, incident: Incident, codes: Iterable[JoinCode]) -> HttpResponse:
    """A page to a code, so that posting the responders' does not give away command's."""
    app, setup = app_address(request), setup_address(request)
    pages = [
        # After the #, the code never reaches a server's log.
        {"code": code, "reads": _READS[code.role], "link": link, "qr": _qr(link)}
        for code in codes
        if not _lapse_of(code) and (link := f"{app}#/join/{code.code}")
    ]
    context = {
        **admin.site.each_context(request),
        "title": "Join sheet",
        "incident": incident,
        "pages": pages,
        "app": app,
        "is_loopback": _is_loopback(app),
        "setup": setup,
        "fingerprints": _fingerprints(),
        "setup_qr": _qr(setup) if setup else "",
    }
    return TemplateResponse(request, "office/join_sheet.html", context)


class JoinCodeForm(ChangesForm[JoinCode]):
    expires_at = MomentField(
        label="Expires",
        required=False,
        help_text="In the incident's time zone. "
        f"{JoinCode._meta.get_field('expires_at').help_text}",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if role := self.fields.get("role"):
            # The printed sheet names the role.
            role.disabled = bool(self.instance.pk)

    def has_changed(self) -> bool:
        # A new line left as it came is a code for responders.
        return not self.instance.pk or super().has_changed()


@admin.display(description="Code")
def sheet_link(code: JoinCode) -> str:
    if not code.pk:
        return "Made on saving"
    if lapse := _lapse_of(code):
        return format_html("<s><code>{}</code></s> {}", code, tag(lapse))
    page = reverse("admin:incidents_joincode_sheet", args=[code.pk])
    return format_html('<code>{}</code> <a href="{}">Show QR</a>', code, page)


class JoinCodeInline(admin.TabularInline[JoinCode, Incident]):
    model = JoinCode
    form = JoinCodeForm
    fields = ["link", "role", "label", "expires_at", "is_withdrawn"]
    readonly_fields = ["link"]
    ordering = ["pk"]
    can_delete = False
    extra = 0
    link = staticmethod(sheet_link)

    def get_formset(self, request: Any, obj: Incident | None = None, **kwargs: Any) -> Any:
        self.verbose_name_plural = (
            f"Join codes, with expiry in {timezone.get_current_timezone_name()}"
        )
        return super().get_formset(request, obj, **kwargs)


class JoinCodeAdmin(KeptAdmin[JoinCode]):
    form = JoinCodeForm
    list_display = ["role", "link", "label", "incident", "expiry"]
    list_filter = ["incident", "role"]
    list_select_related = ["incident"]
    fields = ["incident", "link", "role", "label", "expires_at", "is_withdrawn"]
    link = staticmethod(sheet_link)

    def get_readonly_fields(self, request: HttpRequest, obj: JoinCode | None = None) -> list[str]:
        return ["incident", "link"] if obj else ["link"]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(queryset=Incident.objects.filter(merged_into=None))

    def zone_of(self, request: HttpRequest, row: JoinCode | None) -> str:
        if row:
            return row.incident.time_zone
        chosen = self.admin_site.get_model_admin(Incident).get_object(
            request, request.POST.get("incident", "")
        )
        return chosen.time_zone if chosen else "UTC"

    def get_urls(self) -> list[URLPattern]:
        return [self.route("sheet", self.sheet, "GET", changes=False), *super().get_urls()]

    def sheet(self, request: HttpRequest, code: JoinCode) -> HttpResponse:
        return join_sheet(request, code.incident, [code])

    def save_model(self, request: HttpRequest, obj: JoinCode, form: Any, change: bool) -> None:
        edit_join_code(obj, form.changed_data)

    @admin.display(description="Expires", ordering="expires_at")
    def expiry(self, code: JoinCode) -> str:
        return labelled_time(code.expires_at, code.incident.time_zone) or "Never"
