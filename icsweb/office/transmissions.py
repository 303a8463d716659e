"""The log of everything that was heard or sent, by radio or SMS."""

from typing import Any

from django.contrib import admin
from django.db.models import F, QuerySet
from django.db.models.functions import Left
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import Truncator

from forms.exchange.times import labelled_time
from icsweb.office.lists import RecordAdmin, when_and_where
from icsweb.office.readers import transmissions_for
from icsweb.office.reading.display import grouped
from icsweb.office.tags import tag
from icsweb.radio.models import Transmission

_OPENING = 70
State = Transmission.State
_TONES = {State.FILED.value: "good", State.WAITING.value: "waiting", State.PART.value: "waiting"}


def _form_of(rows: QuerySet[Transmission]) -> QuerySet[Transmission]:
    return rows.annotate(
        form_pk=F("revision__form"),
        form_number=F("revision__form__number"),
        form_reference=F("revision__form__reference"),
    )


class TransmissionAdmin(RecordAdmin[Transmission]):
    list_display = ["when", "outcome", "opening", "filed_as", "way"]
    list_filter = ["incident", "state", "route"]
    search_fields = ["text", "station", "operator"]
    search_help_text = "Words in the text, a station or an operator."
    would_fill = (
        "Whatever a radio desk hears or a device hands to a radio is logged here, with SMS."
    )
    fields = [
        *("when", "outcome", "cause", "filed_as", "whole_text", "way"),
        *("channel", "operator", "member", "clocks"),
    ]
    change_form_template = "office/transmission.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Transmission]:
        return _form_of(transmissions_for(request)).order_by("-pk")

    def as_listed(self, request: HttpRequest, rows: QuerySet[Transmission]) -> Any:
        light = _form_of(rows).select_related("incident").defer("text", "cause", "incident__area")
        return light.annotate(start=Left("text", _OPENING + 1))

    @admin.display(description="Time")
    def when(self, logged: Transmission) -> str:
        return when_and_where(logged.occurred_at, logged.incident)

    @admin.display(description="Clocks")
    def clocks(self, logged: Transmission) -> str:
        zone = logged.incident.time_zone
        by_device, by_server = (
            labelled_time(logged.device_time, zone),
            labelled_time(logged.server_time, zone),
        )
        return f"{by_device} by the device's. It reached the server at {by_server}."

    @admin.display(description="Route")
    def way(self, logged: Transmission) -> str:
        station = logged.station + ", not a known sender" * (not logged.is_trusted)
        return format_html("{} <small>{}</small>", logged.get_route_display(), station)

    @admin.display(description="State")
    def outcome(self, logged: Transmission) -> str:
        return tag(logged.get_state_display(), _TONES.get(logged.state, "plain"))

    @admin.display(description="Text")
    def opening(self, logged: Any) -> str:
        return format_html(
            '<span class="string">{}</span>', Truncator(logged.start).chars(_OPENING)
        )

    @admin.display(description="Text")
    def whole_text(self, logged: Transmission) -> str:
        return format_html('<span class="string whole">{}</span>', logged.text)

    @admin.display(description="Form")
    def filed_as(self, logged: Any) -> str:
        if not logged.form_pk:
            return self.get_empty_value_display()
        page = reverse("admin:records_form_change", args=[logged.form_pk])
        return format_html(
            '<a href="{}">{} {}</a>', page, logged.form_number, grouped(logged.form_reference)
        )
