from django.urls import path, re_path

from icsweb.board.live import BoardSocket, IncidentSocket

sockets = [
    path("api/v1/incidents/<uuid:incident_id>/socket", IncidentSocket.as_asgi()),
    path("api/v1/incidents/<uuid:incident_id>/board/socket", BoardSocket.as_asgi()),
    # Any other address is refused by the same code, rather than logged as an error.
    re_path("", IncidentSocket.as_asgi()),
]
