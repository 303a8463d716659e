import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "icsweb.settings")
http = get_asgi_application()

from icsweb.board.routing import sockets  # noqa: E402  (needs the apps loaded)

application = ProtocolTypeRouter({"http": http, "websocket": URLRouter(sockets)})
