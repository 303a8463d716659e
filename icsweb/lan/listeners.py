"""uvicorn: as several workers, or with HTTP and HTTPS on the in-memory layer's one event loop."""

import multiprocessing
import signal
import socket
import ssl
from typing import Any

import uvicorn
from uvicorn.supervisors import Multiprocess


def _config(**others: Any) -> uvicorn.Config:
    return uvicorn.Config(
        "icsweb.asgi:application",
        ws="icsweb.lan.fan_out:SocketProtocol",
        lifespan="off",
        log_config=None,
        access_log=False,
        # The application decides which proxies to believe. This would believe any on loopback.
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=5,
        **others,
    )


async def _leave_with_the_parent() -> None:
    """Left behind by a parent that was killed, a worker would keep the port from the next."""
    if (parent := multiprocessing.parent_process()) and not parent.is_alive():
        signal.raise_signal(signal.SIGTERM)


def run_workers(count: int, plain: list[socket.socket]) -> None:
    """Until told to stop. One that dies is replaced."""
    config = _config(
        workers=count,
        callback_notify=_leave_with_the_parent,
        timeout_notify=0,
        timeout_worker_healthcheck=30,
    )
    Multiprocess(config, sockets=plain).run()


class Server(uvicorn.Server):
    def __init__(self, plain: list[socket.socket]) -> None:
        config = _config()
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
