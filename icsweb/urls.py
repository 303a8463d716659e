from django.contrib import admin
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.urls import include, path

from icsweb.api import api
from icsweb.gateways.views import webhook
from icsweb.incidents.models import Incident


def health(request: HttpRequest) -> JsonResponse:
    try:
        Incident.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})


urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    path("sms/<uuid:gateway_id>", webhook, name="sms-webhook"),
    path("healthz", health),
    path("feeds/", include("icsweb.feeds.urls")),
    path("", include("icsweb.lan.urls")),
]
