from django.urls import path, re_path

from icsweb.board.live import IncidentSocket

_socket = IncidentSocket.as_asgi()

# Any other address is refused by the same code, rather than logged as an error.
sockets = [path("api/v1/incidents/<uuid:incident_id>/socket", _socket), re_path("", _socket)]
