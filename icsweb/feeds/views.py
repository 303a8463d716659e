from base64 import b64decode
from datetime import timedelta
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from icsweb.feeds import geojson, georss, kml
from icsweb.feeds.entries import marked, section_of
from icsweb.feeds.models import Credential
from icsweb.incidents.access import hash_of

TITLE = "icsweb incidents"
FORMATS = {"kml": kml, "rss": georss, "geojson": geojson}

_USED_EVERY = timedelta(minutes=1)


def _credential_in(request: HttpRequest) -> Credential | None:
    scheme, _, encoded = request.headers.get("Authorization", "").partition(" ")
    try:
        user_name, _, password = b64decode(encoded).decode().partition(":")
    except ValueError:
        return None
    # Both are pasted, often with a space.
    found = Credential.objects.filter(password_hash=hash_of(password.strip())).first()
    if scheme.lower() != "basic" or not found or found.user_name != user_name.strip().lower():
        return None
    return None if found.revoked_at or found.is_expired else found


def _refusal(status: int, words: str) -> HttpResponse:
    return HttpResponse(f"{words}\n", "text/plain; charset=utf-8", status)


@csrf_exempt
@require_safe
@never_cache
def feed(request: HttpRequest, suffix: str, incident_id: UUID | None = None) -> HttpResponse:
    if not (credential := _credential_in(request)):
        response = _refusal(401, "Give the user name and password of a feed credential in force.")
        response["WWW-Authenticate"] = 'Basic realm="icsweb feeds"'
        return response
    now = timezone.now()
    if not credential.last_used_at or now - credential.last_used_at > _USED_EVERY:
        Credential.objects.filter(pk=credential.pk).update(last_used_at=now)
    incidents = credential.opened().filter(pk=incident_id) if incident_id else credential.opened()
    if incident_id and not incidents:
        return _refusal(404, "This credential opens no such incident.")
    sections = [
        # Years of closed incidents' forms would bury today's.
        section_of(
            each,
            has_forms=bool(incident_id) or not each.closed_at,
            has_labels=credential.has_labels,
        )
        for each in incidents
    ]
    title = marked(incidents[0].name if incident_id else TITLE, (each.mode for each in incidents))
    writer = FORMATS[suffix]
    content = writer.write(title, request.build_absolute_uri("/"), sections)
    return HttpResponse(content, writer.MEDIA_TYPE)
