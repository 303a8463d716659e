"""Plain HTTP and HTTPS on one event loop, which the in-memory channel layer needs."""

import socket
import ssl

import uvicorn


class Server(uvicorn.Server):
    def __init__(self, plain: list[socket.socket]) -> None:
        config = uvicorn.Config(
            "icsweb.asgi:application",
            ws="websockets-sansio",
            lifespan="off",
            log_config=None,
            access_log=False,
            # The application decides which proxies to believe. This would believe any on loopback.
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        config.load()
        super().__init__(config)
        self._listeners: dict[ssl.SSLContext | None, list[socket.socket]] = {None: plain}

    def add_https(self, context: ssl.SSLContext, secure: list[socket.socket]) -> None:
        self._listeners[context] = secure

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        started = []
        for context, listeners in self._listeners.items():
            self.config.ssl = context
            await super().startup(listeners)
            started += self.servers
        self.servers = started
