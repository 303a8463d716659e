from uuid import UUID

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from icsweb.errors import Refusal
from icsweb.gateways.dialects import DIALECTS
from icsweb.gateways.models import Gateway
from icsweb.gateways.receiving import receive
from icsweb.records.filing import UnfileableError


def _refuse(refusal: Refusal, detail: str = "") -> HttpResponse:
    return HttpResponse(f"{refusal.message} {detail}".strip(), "text/plain", refusal.status)


@csrf_exempt
@require_http_methods(["GET", "POST"])
def webhook(request: HttpRequest, gateway_id: UUID) -> HttpResponse:
    gateway = Gateway.objects.filter(
        pk=gateway_id, is_enabled=True, member__is_revoked=False
    ).first()
    if gateway is None or not DIALECTS[gateway.kind].is_genuine(request, gateway):
        return _refuse(Refusal.NOT_THE_GATEWAY)
    dialect = DIALECTS[gateway.kind]
    try:
        sms = dialect.read(request)
    except (KeyError, TypeError, ValueError) as error:
        return _refuse(Refusal.BAD_REQUEST, f"Missing or malformed: {error}.")
    try:
        return dialect.respond(receive(sms, gateway, can_reply=dialect.can_reply) if sms else "")
    except UnfileableError as error:
        return _refuse(Refusal.BAD_REQUEST, str(error))
    except OperationalError:
        return _refuse(Refusal.CANNOT_STORE)
