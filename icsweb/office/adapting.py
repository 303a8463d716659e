"""An agency's own fields on a form: their codes, and the admin's page for them."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import ManyToManyField
from django.http import HttpRequest

from forms.catalogue import AGENCY_CODES, catalogue
from icsweb.incidents.actions import announce_change
from icsweb.incidents.models import Adaptation, AddedField, Incident


class AddedFields(forms.BaseInlineFormSet[AddedField, Adaptation, Any]):
    def clean(self) -> None:
        definition = catalogue().get(self.instance.form)
        if definition is None or any(self.errors):
            return
        filled = [form for form in self.forms if form.instance.pk or form.has_changed()]
        # A code means one thing on a form, whichever agency added it.
        others = AddedField.objects.filter(adaptation__form=definition.form)
        taken = set(
            others.exclude(pk__in=[form.instance.pk or 0 for form in filled]).values_list(
                "code", flat=True
            )
        )
        for form in sorted(filled, key=lambda each: (not each.instance.code, not each.instance.pk)):
            added = form.instance
            added.code = added.code or next(
                (code for code in AGENCY_CODES if code not in taken), None
            )
            if added.code is None or added.code in taken:
                form.add_error(
                    "code", f"This code, or every code, is taken on the {definition.form}."
                )
            taken.add(added.code)
            if added.type == AddedField.Type.CHOICE and len(added.choice_list()) < 2:
                form.add_error("choices", "Give at least two choices, one a line.")
            numbers = [block.number for block in definition.blocks if block.number]
            if added.after_block and added.after_block not in numbers:
                form.add_error("after_block", f"The blocks are {', '.join(numbers)}.")

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        # Forms and strings that hold the field rely on these.
        for name in ("code", "type") if form.instance.pk and "code" in form.fields else ():
            form.fields[name].disabled = True


class AddedFieldInline(admin.StackedInline[AddedField, Adaptation]):
    model = AddedField
    formset = AddedFields
    fields = [
        ("label", "type"),
        "choices",
        "help",
        ("after_block", "code"),
        ("is_required", "is_retired"),
    ]
    can_delete = False
    extra = 0
    min_num = 1


class AdaptationAdmin(admin.ModelAdmin[Adaptation]):
    list_display = ["form", "agency"]
    list_filter = ["incidents"]
    formfield_overrides = {ManyToManyField: {"widget": forms.CheckboxSelectMultiple}}
    inlines = [AddedFieldInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Adaptation | None = None) -> list[str]:
        return ["form"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Adaptation | None = None) -> bool:
        return False

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        announce_adaptations()


def announce_adaptations() -> None:
    """Devices get the fields with their next pull. This makes that now."""
    for incident_id in Incident.objects.filter(merged_into=None).values_list("pk", flat=True):
        announce_change(incident_id)
