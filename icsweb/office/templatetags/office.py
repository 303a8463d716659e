from typing import Any

from django import template
from django.http import HttpRequest

from icsweb.incidents.models import Incident
from icsweb.office.clock import local
from icsweb.office.index import grouped_pages
from icsweb.office.tags import mode_tag, standing_tag

register = template.Library()
register.filter(local)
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
