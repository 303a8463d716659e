import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.conf import settings
from django.core.asgi import get_asgi_application
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "icsweb.settings")
http = get_asgi_application()

from icsweb.board.precedence import after_screens  # noqa: E402  (needs the apps loaded)
from icsweb.board.routing import sockets  # noqa: E402
from icsweb.guards.bodies import bounded  # noqa: E402
from icsweb.guards.sockets import is_from_own_page, only_if  # noqa: E402
from icsweb.lan.fan_out import tune_the_interpreter  # noqa: E402
from icsweb.lan.plain import is_private_enough  # noqa: E402
from icsweb.sqlite.base import keep_connections  # noqa: E402

websocket = only_if(is_from_own_page, only_if(is_private_enough, URLRouter(sockets)))
application = ProxyHeadersMiddleware(
    ProtocolTypeRouter({"http": bounded(after_screens(http)), "websocket": websocket}),
    settings.PROXIES,
)
tune_the_interpreter()
keep_connections()
