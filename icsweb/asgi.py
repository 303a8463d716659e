import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import path, re_path

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "icsweb.settings")
http = get_asgi_application()

from icsweb.board.live import IncidentSocket  # noqa: E402  (needs the apps loaded)

socket = IncidentSocket.as_asgi()
sockets = [path("api/v1/incidents/<uuid:incident_id>/socket", socket), re_path("", socket)]
application = ProtocolTypeRouter({"http": http, "websocket": URLRouter(sockets)})
