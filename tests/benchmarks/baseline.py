"""The bare baseline: a django-ninja view that commits one row and sends it to a Channels group.

It has the product's database settings and web server, and no middleware or access control.
"""

import json
import socket
import sys

import django
import uvicorn
from asgiref.sync import async_to_sync
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.layers import get_channel_layer
from channels.routing import ProtocolTypeRouter
from django.conf import settings
from django.core.asgi import get_asgi_application
from django.db import connection, models
from django.urls import path

urlpatterns = []


class Screen(AsyncJsonWebsocketConsumer):
    groups = ["screens"]

    async def row(self, event):
        await self.send_json(event["content"])


def serve(database):
    options = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
    settings.configure(
        SECRET_KEY="benchmark",
        ALLOWED_HOSTS=["127.0.0.1"],
        ROOT_URLCONF=__name__,
        DATABASES={
            "default": {
                "ENGINE": "django.db.backends.sqlite3",
                "NAME": database,
                "OPTIONS": options,
            }
        },
        CHANNEL_LAYERS={"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}},
    )
    django.setup()
    from ninja import NinjaAPI

    class Row(models.Model):
        content = models.JSONField()

        class Meta:
            app_label = "baseline"

        def __str__(self):
            return str(self.pk)

    with connection.schema_editor() as editor:
        editor.create_model(Row)
    api = NinjaAPI()

    @api.post("/rows")
    def add_row(request):
        content = json.loads(request.body)
        row = Row.objects.create(content=content)
        async_to_sync(get_channel_layer().group_send)(
            "screens", {"type": "row", "content": content}
        )
        return {"id": row.pk}

    urlpatterns.append(path("", api.urls))
    application = ProtocolTypeRouter(
        {"http": get_asgi_application(), "websocket": Screen.as_asgi()}
    )
    listener = socket.create_server(("127.0.0.1", 0), backlog=2048)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    print(listener.getsockname()[1], flush=True)
    config = uvicorn.Config(
        application, ws="websockets-sansio", lifespan="off", log_level="warning"
    )
    uvicorn.Server(config).run(sockets=[listener])


if __name__ == "__main__":
    serve(sys.argv[1])
