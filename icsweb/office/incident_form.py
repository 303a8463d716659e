"""An incident's particulars and periods, as an admin enters them."""

from itertools import pairwise
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone

from forms.area import Shape
from icsweb.incidents.models import Incident, OperationalPeriod
from icsweb.office.clock import ClockField, DayField, MomentField
from icsweb.office.editing import ChangesForm
from icsweb.office.place import read_area, spell_area


class AreaField(forms.CharField):
    widget = forms.Textarea({"rows": 4, "spellcheck": "false"})

    def prepare_value(self, value: Any) -> Any:
        is_stored = isinstance(value, list)
        return spell_area([Shape.model_validate(each) for each in value]) if is_stored else value

    def to_python(self, value: Any) -> Any:
        try:
            return [shape.model_dump(mode="json") for shape in read_area(value or "")]
        except ValueError as error:
            raise ValidationError(str(error)) from None


class IncidentForm(ChangesForm[Incident]):
    started_at = MomentField(label="Started", required=False)
    area = AreaField(
        label="On the map",
        required=False,
        help_text="<b>A point:</b> 49.2827, -123.1207 or 49°16'58\"N 123°07'15\"W.<br>"
        "<b>A circle:</b> a point, then its radius, such as 5 km, 800 m or 2 mi.<br>"
        "<b>A polygon:</b> three corners or more, one a line.<br>"
        "For several places, leave an empty line between them.",
    )

    class Meta:
        widgets = {"description": forms.Textarea({"rows": 3})}
        help_texts = {"parent": "If this is one part of a larger incident."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        zone = (
            "the incident's time zone"
            if self.instance._state.adding
            else timezone.get_current_timezone_name()
        )
        if started := self.fields.get("started_at"):
            started.help_text = f"In {zone}. A time alone is today's, or type “now”."
        if isinstance(parent := self.fields.get("parent"), forms.ModelChoiceField):
            offered = Q(merged_into=None) | Q(pk=self.instance.parent_id)
            parent.queryset = Incident.objects.filter(offered).exclude(pk=self.instance.pk)


class PeriodForm(ChangesForm[OperationalPeriod]):
    from_date, from_time = DayField(label="From date"), ClockField(label="From time")
    to_date, to_time = DayField(label="To date"), ClockField(label="To time")


class Periods(forms.BaseInlineFormSet[OperationalPeriod, Incident, Any]):
    def clean(self) -> None:
        if any(self.errors) or not self.has_changed():
            return
        kept = (
            each.instance
            for each in self.forms
            if each.cleaned_data and not each.cleaned_data.get("DELETE")
        )
        for one, later in pairwise(sorted(kept, key=lambda each: (each.from_date, each.from_time))):
            if (later.from_date, later.from_time) < (one.to_date, one.to_time):
                raise ValidationError(f"These periods overlap: {one}, and {later}.")


class PeriodInline(admin.TabularInline[OperationalPeriod, Incident]):
    model = OperationalPeriod
    form = PeriodForm
    formset = Periods
    extra = 0

    def get_formset(self, request: Any, obj: Incident | None = None, **kwargs: Any) -> Any:
        zone = timezone.get_current_timezone_name() if obj else "the incident's time zone"
        self.verbose_name_plural = f"Operational periods, in {zone}"
        return super().get_formset(request, obj, **kwargs)
