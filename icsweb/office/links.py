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


def _name_of(key: Any, *, is_one: bool) -> str:
    if key.model is Incident:
        return "Sub-incident" if is_one else "Sub-incidents"
    meta = key.model._meta
    # Of many-to-many, others may apply to every incident.
    ending = " of its own" * bool(key.many_to_many)
    return f"{capfirst(meta.verbose_name if is_one else meta.verbose_name_plural)}{ending}"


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
            amount = amount_of(page.get_queryset(request).filter(**{key.name: incident}))
            name = _name_of(key, is_one=amount == "1")
            if model is not Incident and key.name != "incident" and len(keys) > 1:
                name += f", as {key.verbose_name}"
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
