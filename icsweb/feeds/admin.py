from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils import timezone

from icsweb.feeds import kml
from icsweb.feeds.entries import marked
from icsweb.feeds.models import Credential
from icsweb.feeds.views import FORMATS, TITLE


class CredentialForm(forms.ModelForm[Credential]):
    def clean(self) -> None:
        super().clean()
        if bool(self.cleaned_data.get("incidents")) == self.cleaned_data["is_for_all"]:
            self.add_error("incidents", "Either choose incidents, or tick “Every incident”.")


def _addresses(request: HttpRequest) -> list[str]:
    return [request.build_absolute_uri(reverse(f"feed-{suffix}")) for suffix in FORMATS]


@admin.register(Credential)
class CredentialAdmin(admin.ModelAdmin[Credential]):
    list_filter = ["incidents"]
    form = CredentialForm
    change_form_template = "admin/feeds/credential.html"
    list_display = ["name", "user_name", "opens", "has_labels", "state", "last_used_at"]
    filter_horizontal = ["incidents"]
    actions = ["revoke"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Credential]:
        return super().get_queryset(request).prefetch_related("incidents")

    def get_readonly_fields(self, request: HttpRequest, obj: Credential | None = None) -> list[str]:
        return ["state", "last_used_at"] if obj else []

    def opens(self, credential: Credential) -> str:
        chosen = ", ".join(map(str, credential.incidents.all()))
        return "Every incident" if credential.is_for_all else chosen

    def state(self, credential: Credential) -> str:
        if credential.revoked_at:
            return "Revoked"
        return "Expired" if credential.is_expired else "In force"

    @admin.action(description="Revoke for good", permissions=["change"])
    def revoke(self, request: HttpRequest, queryset: QuerySet[Credential]) -> None:
        for credential in queryset.filter(revoked_at=None):
            Credential.objects.filter(pk=credential.pk).update(revoked_at=timezone.now())
            self.log_change(request, credential, "Revoked.")
            self.message_user(request, f"{credential} is revoked.")

    def save_model(self, request: HttpRequest, obj: Credential, form: Any, change: bool) -> None:
        if change:
            # Not the whole row, which would undo a revocation made meanwhile.
            obj.save(update_fields=[name for name in form.changed_data if name != "incidents"])
        else:
            request.feed_password = obj.new_password()  # type: ignore[attr-defined]
            obj.save()

    def response_add(
        self, request: HttpRequest, obj: Credential, post_url_continue: str | None = None
    ) -> HttpResponse:
        # A page and no redirect: a message would carry the password in a cookie.
        context = {
            **self.admin_site.each_context(request),
            "title": f"Feed credential for {obj}",
            "original": obj,
            "password": request.feed_password,  # type: ignore[attr-defined]
            "addresses": _addresses(request),
        }
        return TemplateResponse(request, "admin/feeds/made.html", context)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        context["addresses"] = _addresses(request)
        return super().render_change_form(request, context, *args, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.network_link)
        return [path("<int:pk>/link.kml", view, name="feeds_credential_link"), *super().get_urls()]

    def network_link(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        credential = get_object_or_404(Credential, pk=pk)
        # The file outlives today's incidents: an actual one may join those that it opens.
        modes = [] if credential.is_for_all else [each.mode for each in credential.opened()]
        address = request.build_absolute_uri(reverse("feed-kml"))
        return HttpResponse(
            kml.network_link(marked(TITLE, modes), address),
            kml.MEDIA_TYPE,
            headers={"Content-Disposition": 'attachment; filename="icsweb.kml"'},
        )
