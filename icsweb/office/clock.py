"""Times as the incident has them: in its zone, labelled, on the 24-hour clock."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.utils import timezone

_CLOCK = re.compile(r"([01]?[0-9]|2[0-3])[:.h]?([0-5][0-9])(?::[0-5][0-9])?")
_MOMENT = re.compile(r"(?:([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})[\sT,]+)?(\S+)")


def in_zone(zone: str, view: Callable[[], HttpResponse]) -> HttpResponse:
    with timezone.override(zone):
        response = view()
        # Left to itself, it would be rendered after the zone is put back.
        return response.render() if isinstance(response, TemplateResponse) else response


def _read_clock(text: str) -> time:
    if not (found := _CLOCK.fullmatch(text.strip())):
        raise ValidationError("Give a time from 00:00 to 23:59, such as 14:30 or 1430.")
    return time(int(found[1]), int(found[2]))


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"size": 6, "placeholder": "hh:mm", "inputmode": "numeric"}, "%H:%M")

    def to_python(self, value: Any) -> time | None:
        return _read_clock(str(value)) if value else None


class MomentField(forms.Field):
    """A date and time in the current zone. A time alone is today's."""

    widget = forms.TextInput({"size": 18, "placeholder": "yyyy-mm-dd hh:mm"})

    def prepare_value(self, value: Any) -> Any:
        return (
            f"{timezone.localtime(value):%Y-%m-%d %H:%M}" if isinstance(value, datetime) else value
        )

    def to_python(self, value: Any) -> datetime | None:
        text, now = (value or "").strip(), timezone.localtime()
        if text.lower() in ("", "now"):
            return now if text else None
        if not (found := _MOMENT.fullmatch(text)):
            raise ValidationError("Give the year first, then the time: 2026-05-01 14:30.")
        try:
            day = date(*map(int, found.groups()[:3])) if found[1] else now.date()
            moment = datetime.combine(day, _read_clock(found[4]), now.tzinfo)
            exists = timezone.localtime(moment.astimezone(UTC)).time() == moment.time()
        except (ValueError, OverflowError):
            raise ValidationError("There is no such date. Give year, month, then day.") from None
        if not exists:
            raise ValidationError(f"The clocks skip that time in {now.tzinfo}.")
        return moment.astimezone(UTC)
