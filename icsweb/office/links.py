"""From an incident to everything in the admin that points at it, whichever app that is in."""

from typing import Any, NamedTuple

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst

from icsweb.incidents.models import Incident
from icsweb.office.index import rank_of

_MOST_COUNTED = 999


class Link(NamedTuple):
    name: str
    amount: str
    list_url: str
    add_url: str


def amount_of(rows: QuerySet[Any]) -> str:
    """Counts no further than a glance needs."""
    count = rows.order_by().values("pk")[: _MOST_COUNTED + 1].count()
    return f"{_MOST_COUNTED}+" if count > _MOST_COUNTED else str(count)


def links_of(request: HttpRequest, incident: Incident) -> list[Link]:
    links = []
    registered = admin.site._registry.items()
    for model, page in sorted(registered, key=lambda each: (each[0] is Incident, rank_of(each[0]))):
        if not page.has_view_or_change_permission(request):
            continue
        meta = model._meta
        keys = [
            field for field in (*meta.fields, *meta.many_to_many) if field.related_model is Incident
        ]
        for key in [each for each in keys if each.editable] or keys:
            name = capfirst(str(meta.verbose_name_plural))
            if model is Incident:
                name = "Sub-incidents"
            elif key.many_to_many:
                # Others may apply to every incident.
                name += " that name it"
            elif key.name != "incident" and len(keys) > 1:
                name += f", as {key.verbose_name}"
            amount = amount_of(page.get_queryset(request).filter(**{key.name: incident}))
            route = f"admin:{meta.app_label}_{meta.model_name}"
            is_full = incident.merged_into_id or (key.unique and amount != "0")
            may_add = page.has_add_permission(request) and not is_full
            list_url, lookup = reverse(f"{route}_changelist"), f"{key.name}__id__exact"
            # Across many-to-many, Django filters only by what is in the page's `list_filter`.
            if page.lookup_allowed(lookup, str(incident.pk), request):
                list_url += f"?{lookup}={incident.pk}"
            add_url = f"{reverse(f'{route}_add')}?{key.name}={incident.pk}" if may_add else ""
            links.append(Link(name, amount, list_url, add_url))
    return links
