from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse

from icsweb.gateways.models import Gateway, Sender
from icsweb.incidents.actions import announce_change

KANNEL_QUERY = "?secret=YOUR-SECRET&id=%I&from=%p&text=%b&coding=%c&charset=%C"


class GatewayForm(forms.ModelForm[Gateway]):
    secret = forms.CharField(
        min_length=8,
        max_length=200,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="Twilio's auth token, the Android app's signing key, or for Kannel a long "
        "password of letters and digits. It is never shown again; leave it empty to keep it.",
    )
    public_address = forms.URLField(
        required=False,
        assume_scheme="https",
        help_text=Gateway._meta.get_field("public_address").help_text,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["secret"].required = self.instance._state.adding

    def clean_secret(self) -> str:
        return self.cleaned_data["secret"] or self.instance.secret


class SenderInline(admin.TabularInline[Sender, Gateway]):
    model = Sender
    extra = 1


@admin.register(Gateway)
class GatewayAdmin(admin.ModelAdmin[Gateway]):
    form = GatewayForm
    list_display = ["name", "kind", "incident", "is_enabled"]
    list_filter = ["incident"]
    inlines = [SenderInline]

    def save_model(self, request: HttpRequest, obj: Gateway, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        # A gateway is one of the incident's members, which screens list.
        announce_change(obj.incident_id)

    def response_post_save_add(self, request: HttpRequest, obj: Gateway) -> Any:
        # Its own page has the webhook's address.
        return redirect("admin:gateways_gateway_change", obj.pk)

    def get_fields(self, request: HttpRequest, obj: Gateway | None = None) -> list[Any]:
        if not self.has_change_permission(request, obj) and obj:
            # Someone who may only look would be shown the field's value.
            return ["name", "kind", "incident", "is_enabled"]
        return [
            "name",
            "kind",
            "incident",
            "secret",
            "public_address",
            "is_enabled",
            *["path"] * bool(obj),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Gateway | None = None) -> list[str]:
        return ["incident", "path"] if obj else []

    @admin.display(description="Webhook, after this server's address")
    def path(self, gateway: Gateway) -> str:
        query = KANNEL_QUERY if gateway.kind == Gateway.Kind.KANNEL else ""
        return reverse("sms-webhook", args=[gateway.pk]) + query
