"""Forms follow their incident when it is merged into another."""

from typing import Any
from uuid import uuid4

from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident
from icsweb.records.filing import absorb, find_form, unite_namesakes


def move_forms(source: Incident, target: Incident, **_: Any) -> None:
    for form in source.forms.order_by("pk"):
        twin = find_form(target, form.uuid)
        if twin:
            # A device sent the one form to both incidents; its id now means the target's.
            form.uuid = uuid4()
        form.incident, form.cursor = target, next_cursor(target)
        form.save(update_fields=["uuid", "incident", "cursor"])
        if form.merged_into_id:
            continue
        if twin and twin.number == form.number:
            absorb(form, twin, target)
        else:
            unite_namesakes(form, target)
    for entry in source.set_aside.all():
        entry.incident, entry.cursor = target, next_cursor(target)
        entry.save(update_fields=["incident", "cursor"])
