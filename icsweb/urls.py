from django.contrib import admin
from django.urls import include, path

from icsweb.api import api
from icsweb.gateways.views import webhook
from icsweb.health import health

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    path("sms/<uuid:gateway_id>", webhook, name="sms-webhook"),
    path("healthz", health),
    path("feeds/", include("icsweb.feeds.urls")),
    path("", include("icsweb.lan.urls")),
]
