"""An open editor, for the crowd. It shares the cores with the server, so it does little."""

import gzip
import re
import time
from http.client import HTTPConnection, HTTPException
from itertools import count
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from django.test import Client
from django.utils.crypto import get_random_string

from .service import hidden

FAILURES = (OSError, HTTPException, AssertionError)
_SCRIPT = (Path(__file__).parents[2] / "static/ge06/editor.js").read_text()
BUSY_SECONDS, BUSY_POLL_SECONDS = (
    int(re.search(rf"const {name} = (\d+)", _SCRIPT)[1]) / 1000
    for name in ("BUSY_MS", "BUSY_POLL_MS")
)


def _digests(page):
    """As `service.digests`, but without trying a pattern at every id."""
    found = {}
    for digest in re.finditer(r'data-digest="(\w+)"', page):
        tag = page[page.rfind("<", 0, digest.start()) : digest.start()]
        found[tag.partition(' id="')[2].partition('"')[0]] = digest[1]
    return found


class EditorTab:
    def __init__(self, address, member, draft, field):
        self.draft, self.field, self.url = draft, field, draft.get_absolute_url()
        self.connection = HTTPConnection(urlsplit(address).netloc, timeout=120)
        self.batches, self.drawn, self.typed, self.redraws = count(1), {}, [], 0
        self.shown, self.saved_at, self.polled_at = draft.notice.get(field), 0, 0
        # Without a password, whose hash takes as long as twenty saves.
        client, token = Client(), get_random_string(32)
        client.force_login(member.user, "django.contrib.auth.backends.ModelBackend")
        self.headers = {
            "Cookie": f"sessionid={client.session.session_key}; csrftoken={token}",
            "X-CSRFToken": token,
            "Accept-Encoding": "gzip",
        }

    def _ask(self, path, fields=None):
        method, body, headers = "GET", None, self.headers
        if fields is not None:
            method, body = "POST", urlencode(fields).encode()
            kind = "application/x-www-form-urlencoded"
            headers = headers | {"Content-Type": kind, "HX-Request": "true"}
        try:
            self.connection.request(method, path, body, headers)
            response = self.connection.getresponse()
            content = response.read()
        except FAILURES:
            self.close()
            raise
        assert response.status == 200, f"status {response.status}"
        if response.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        return response, content.decode("latin-1")

    def _show(self, page):
        assert "data-conflict" not in page, "a conflict"
        self.version = hidden("version", page)
        self.stamp = re.search(r'data-stamp="([^"]*)"', page)[1]
        self.drawn |= _digests(page)

    def _post(self, edits):
        fields = {"version": self.version, "drawn": " ".join(self.drawn.values())}
        fields |= {"page": str(id(self)), "batch": next(self.batches)}
        self._show(self._ask(self.url, fields | edits)[1])

    def open(self):
        page = self._ask(self.url)[1]
        self._show(page)
        self.poll_seconds = int(re.search(r'id="presence".* every (\d+)s', page)[1])

    def change(self):
        self.typed.append(f"CHANGE {len(self.typed)}")
        self._post({self.field: self.typed[-1], f"was:{self.field}": self.shown})
        self.shown, self.saved_at = self.typed[-1], time.monotonic()

    def tick(self):
        """What the page's script does each time that its poll is due."""
        is_busy = time.monotonic() - self.saved_at < BUSY_SECONDS
        if not is_busy or time.monotonic() - self.polled_at >= BUSY_POLL_SECONDS:
            self.polled_at = time.monotonic()
            if self.poll() and not is_busy:
                self.redraw()

    def poll(self):
        """Says whether a colleague has changed the draft. The page then asks for a redraw."""
        return self._ask(f"{self.url}presence/", {})[0].getheader("GE06-Stamp") != self.stamp

    def redraw(self):
        self.redraws += 1
        self._post({})

    def close(self):
        self.connection.close()
