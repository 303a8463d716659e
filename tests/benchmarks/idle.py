"""What an idle, synced tablet moves: a real browser, behind a relay that counts bytes."""

import socket
import socketserver
import threading
from contextlib import suppress

from playwright.sync_api import sync_playwright

from tests.browser.device import Device

MINUTES = 2


def idle_bytes_a_minute(server, folder):
    moved = []

    def carry(source, target):
        with suppress(OSError):
            while chunk := source.recv(65536):
                moved.append(len(chunk))
                target.sendall(chunk)
            target.shutdown(socket.SHUT_WR)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", server.port)) as upstream:
                threading.Thread(target=carry, args=(self.request, upstream), daemon=True).start()
                carry(upstream, self.request)

    with (
        socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay,
        sync_playwright() as playwright,
    ):
        relay.daemon_threads = True
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        tablet = Device(
            playwright, folder / "profile", f"http://127.0.0.1:{relay.server_address[1]}"
        )
        tablet.join(server.codes["responder"]).wait_until_kept_offline()
        tablet.page.wait_for_timeout(10_000)
        before = sum(moved)
        tablet.page.wait_for_timeout(MINUTES * 60_000)
        during = sum(moved) - before
        tablet.is_("Online")
        tablet.context.close()
        relay.shutdown()
    return during / MINUTES
