"""MBTiles files and a tile server, whose tiles say which they are."""

import io
import sqlite3
import threading
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image, ImageDraw


def picture(zoom, x, y, kind="PNG"):
    image = Image.new("RGB", (256, 256), (200, 225, 190) if (x + y) % 2 else (170, 205, 230))
    ImageDraw.Draw(image).text((8, 8), f"{zoom}/{x}/{y}", "black")
    image.save(content := io.BytesIO(), kind)
    return content.getvalue()


def write_mbtiles(path, rows, script="", **metadata):
    """`rows` has each tile's content by zoom, column and row, as the file counts them."""
    path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE metadata (name text, value text)")
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        database.executemany("INSERT INTO metadata VALUES (?, ?)", metadata.items())
        tiles = [(*place, content) for place, content in rows.items()]
        database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", tiles)
        database.executescript(script)
    return path


class TileServer(ThreadingHTTPServer):
    """`answer` takes a path, and gives a status, headers and content; or None, to say nothing."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.headers, self.ended = [], [], threading.Event()
        self.answer = lambda path: (200, {}, picture(*map(int, path.split(".")[0].split("/")[1:])))
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.ended.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.server.headers.append(self.headers)
        if not (answer := self.server.answer(self.path)):
            self.server.ended.wait(20)
            return
        status, headers, content = answer
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(content)

    def log_message(self, *arguments):
        pass
