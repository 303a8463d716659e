"""A status in a word and a colour."""

from django.utils.html import format_html
from django.utils.safestring import SafeString

from icsweb.incidents.models import Incident


def tag(word: str, tone: str = "plain") -> SafeString:
    return format_html('<span class="tag {}">{}</span>', tone, word)


def mode_tag(incident: Incident) -> SafeString:
    is_actual = incident.mode == Incident.Mode.ACTUAL
    return tag(incident.get_mode_display(), "plain" if is_actual else "mode")


def standing_tag(incident: Incident) -> SafeString:
    if incident.standing != Incident.Standing.CONFIRMED:
        return tag(
            incident.get_standing_display(), "plain" if incident.merged_into_id else "waiting"
        )
    return tag("Closed") if incident.closed_at else tag("Open", "good")
