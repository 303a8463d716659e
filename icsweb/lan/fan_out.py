"""Settings of the web server's process that matter once it has a thousand sockets."""

import gc
import sys
from typing import Any

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.extensions import Extension
from websockets.frames import Frame

# Bytes. A shorter event fits a few packets anyway, and would be compressed once for each socket.
_WORTH_COMPRESSING = 4096


class _WhenLong(Extension):
    """RFC 7692 lets a sender choose, message by message."""

    def __init__(self, deflate: Extension) -> None:
        self.name, self._deflate = deflate.name, deflate

    def decode(self, frame: Frame, *, max_size: int | None = None) -> Frame:
        return self._deflate.decode(frame, max_size=max_size)

    def encode(self, frame: Frame) -> Frame:
        return frame if len(frame.data) < _WORTH_COMPRESSING else self._deflate.encode(frame)


class SocketProtocol(WebSocketsSansIOProtocol):
    def handle_connect(self, event: Any) -> None:
        super().handle_connect(event)
        self.conn.extensions = [_WhenLong(each) for each in self.conn.extensions]


def tune_the_interpreter() -> None:
    # A full collection walks Django and every socket, and stops all of them while it does.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)
    # After each query a thread waits this long for a busy one to give way: by default, 5 ms.
    sys.setswitchinterval(0.0005)
