"""A server on the loopback with made-up tiles, laid out like Copernicus GLO-90.

Tests take the `terrain_source` fixture, or use `with TerrainSource() as source:` and give
`source.address` to a process as GE06_TERRAIN_SOURCE.
"""

from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from urllib.parse import urlsplit

import numpy as np
from rasterio import Affine

from tests.radio.terrain_files import tiff

LIST = "tileList.txt"
TILES = ("N42E002", "N42E003", "N43E002", "N43E003", "N43E004", "N44E003", "N44E004", "N46E007")


@cache
def copernicus_tile(name, metres=100, side=120):
    """A plain. As in the real tiles, the south row and the east column are left out."""
    south = int(name[1:3]) * (-1 if name[0] == "S" else 1)
    west = int(name[4:7]) * (-1 if name[3] == "W" else 1)
    cell = 1 / side
    return tiff(
        np.full((side, side), metres, "float32"),
        tags={"AREA_OR_POINT": "Point"},
        width=side,
        height=side,
        crs="EPSG:4326",
        transform=Affine(cell, 0, west - cell / 2, 0, -cell, south + 1 + cell / 2),
        compress="deflate",
        predictor=3,
    )


def _key(name):
    return f"Copernicus_DSM_COG_30_{name[:3]}_00_{name[3:]}_00_DEM"


class TerrainSource(ThreadingHTTPServer):
    def __init__(self, names=TILES):
        super().__init__(("127.0.0.1", 0), Answer)
        self.address = f"http://127.0.0.1:{self.server_port}"
        #: The content of each listed tile.
        self.tiles = {name: copernicus_tile(name) for name in names}
        #: For a tile's name or LIST, a method of `Answer`, such as `Answer.cut_off`.
        self.faults = {}
        #: The names asked for, in order.
        self.asked = []
        self.is_closing = Event()

    def __enter__(self):
        Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_error):
        self.is_closing.set()
        self.shutdown()
        self.server_close()


class Answer(BaseHTTPRequestHandler):
    def do_GET(self):
        tiles = self.server.tiles
        files = {f"/{_key(n)}/{_key(n)}.tif": (n, content) for n, content in tiles.items()}
        files[f"/{LIST}"] = LIST, "".join(f"{_key(name)}\r\n" for name in tiles).encode()
        # A whole address comes when the server stands in as a proxy.
        name, self.content = files.get(urlsplit(self.path).path, (self.path, None))
        self.server.asked.append(name)
        with suppress(ConnectionError):
            if self.content is None:
                self.send(404)
            else:
                self.server.faults.get(name, Answer.whole)(self)

    def log_message(self, *_arguments):
        """Keeps the tests' output clean."""

    def send(self, status, content=b"", headers=None):
        self.send_response(status)
        for name, value in ({"Content-Length": len(content)} | (headers or {})).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    def whole(self):
        self.send(200, self.content)

    def cut_off(self):
        self.send(200, self.content[:42], {"Content-Length": len(self.content)})

    def cut_off_without_a_length(self):
        self.send(200, self.content[:-20], {"Content-Length": None})

    def refused(self):
        self.send(403)

    def web_page(self):
        self.send(200, b"<html>Log in to use this network</html>")

    def another_place(self):
        self.send(200, copernicus_tile("S10W070"))

    def too_large(self):
        self.send(200, b"", {"Content-Length": 10**10})

    def endless(self):
        self.send(200, b"", {"Content-Length": None})
        while not self.server.is_closing.is_set():
            self.wfile.write(bytes(1_000_000))

    def silent(self):
        self.server.is_closing.wait()

    def slow(self):
        self.send(200, b"", {"Content-Length": 10**6})
        self._trickle()

    def slow_headers(self):
        self.wfile.write(b"HTTP/1.0 200 OK\r\nServer: ")
        self._trickle()

    def _trickle(self):
        while not self.server.is_closing.wait(0.02):
            self.wfile.write(b"a")

    def redirected_in_a_circle(self):
        self.send(302, headers={"Location": self.path})

    def redirected_away(self):
        """To this same server under another name."""
        self.send(302, headers={"Location": f"http://localhost:{self.server.server_port}/away"})

    def redirected_once(self):
        if self.path.endswith("?moved"):
            self.whole()
        else:
            self.send(302, headers={"Location": f"{self.path}?moved"})
