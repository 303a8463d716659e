"""What lies between a tablet and the server: a link that may be down or poor, and releases."""

import re
import threading
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

APP = Path(__file__).parents[2] / "static" / "app"


def next_release():
    """The built app as a new release is: each script and style sheet has a new name."""
    files = {f"/{path.relative_to(APP)}": path for path in APP.rglob("*") if path.is_file()}
    names = [path.name for path in (APP / "assets").iterdir() if path.suffix in (".js", ".css")]
    old = re.compile("|".join(map(re.escape, names)).encode())

    def renamed(content):
        return old.sub(rb"next-\g<0>", content)

    changed = {
        name: renamed(path.read_bytes())
        for name, path in files.items()
        if path.suffix in (".js", ".css", ".html")
    }
    release = {f"/assets/{name}": None for name in names}
    release |= {renamed(name.encode()).decode(): content for name, content in changed.items()}
    release["/sw.js"] = re.sub(rb'(revision"?:\s*")', rb"\1next", release["/sw.js"])
    return release | {"/": release["/index.html"]}


class Between(ThreadingHTTPServer):
    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), _Carrier)
        self.port, self.url = server.port, f"http://127.0.0.1:{self.server_port}"
        # Files that stand in for the server's; None is one that is missing.
        self.files = {}
        # An API request or answer with more bytes than this never arrives.
        self.most = float("inf")
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *_):
        """A browser may hang up whenever it likes."""


class _Carrier(BaseHTTPRequestHandler):
    def carry(self):
        body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        path = self.path.partition("?")[0]
        most = self.server.most if path.startswith("/api/") else float("inf")
        if path.endswith("/socket") or len(body) > most:
            return
        if path in self.server.files:
            content = self.server.files[path]
            kind = {".js": "javascript", ".css": "css"}.get(Path(path).suffix, "html")
            status, headers = 200 if content else 404, [("Content-Type", f"text/{kind}")]
        else:
            onward = HTTPConnection("127.0.0.1", self.server.port, timeout=60)
            onward.request(self.command, self.path, body, dict(self.headers))
            with onward.getresponse() as answer:
                status, headers, content = answer.status, answer.getheaders(), answer.read()
            onward.close()
            if len(content) > most:
                return
        self.send_response_only(status)
        for name, value in headers:
            if name.lower() != "transfer-encoding":
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content or b"")

    do_GET = do_POST = do_PUT = carry  # noqa: N815
