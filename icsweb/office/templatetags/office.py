from typing import Any

from django import template
from django.contrib import admin
from django.http import HttpRequest

from forms.exchange.times import labelled_time
from icsweb.incidents.models import Incident
from icsweb.office.index import grouped_pages
from icsweb.office.tags import mode_tag, standing_tag

register = template.Library()
register.filter(labelled_time)
register.filter(mode_tag)
register.filter(standing_tag)
register.filter(grouped_pages)


@register.simple_tag
def open_incidents(request: HttpRequest) -> Any:
    """Those reported from the field first, as they wait for an admin."""
    if not any(request.user.has_perm(f"incidents.{each}_incident") for each in ("view", "change")):
        return None
    return Incident.objects.filter(merged_into=None, closed_at=None).order_by(
        "-standing", "-created_at"
    )[:12]


@register.simple_tag
def incident_in_view(request: HttpRequest, row: object) -> Incident | None:
    """The one that the page's row belongs to, or that its address names."""
    page = admin.site.get_model_admin(Incident)
    if not page.has_view_or_change_permission(request):
        return None
    named = (request.GET.get(key) for key in ("incident", "incident__id__exact"))
    return getattr(row, "incident", None) or page.get_object(request, next(filter(None, named), ""))
