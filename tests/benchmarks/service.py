"""A throwaway service, and a person who uses it over HTTP."""

import re
import socket
import subprocess
import time
from contextlib import contextmanager
from html import unescape
from http.cookiejar import CookieJar
from itertools import count
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from django.core.management import call_command
from django.db import connection
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from notices.models import Administration, Role, User
from tests.helpers import PASSWORD, upload


def enrol(name, symbol="SUI", password=PASSWORD):
    if not connection.introspection.table_names():
        call_command("migrate", verbosity=0)
    user = User(name=name, email=f"{name}@example.org")
    user.set_password(password)
    user.save()
    administration, _ = Administration.objects.get_or_create(symbol=symbol)
    return administration.members.create(user=user, role=Role.MANAGER)


@contextmanager
def running(command_for):
    """Starts the command that `command_for` gives for a port; yields its address and process."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen(command_for(port), stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}", server
        finally:
            server.terminate()


def hidden(name, page):
    return unescape(re.search(f'name="{name}" value="([^"]*)"', page)[1])


def digests(page):
    return dict(re.findall(r' id="([^"]*)"[^>]* data-digest="(\w+)"', page))


class Person:
    def __init__(self, address, member):
        self.address, self.cookies = address, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.batches = count(1)
        self.ask("/login/")
        self.ask("/login/", {"username": member.user.email, "password": PASSWORD})

    def ask(self, path, fields=None, file=None, headers=()):
        """The path at which the request ends, and the page there."""
        headers, body = dict(headers), None
        if fields is not None:
            headers["X-CSRFToken"] = next(c.value for c in self.cookies if c.name == "csrftoken")
            body = urlencode(fields).encode()
        if file:
            headers["Content-Type"] = MULTIPART_CONTENT
            body = encode_multipart(BOUNDARY, {"file": upload(*file)})
        with self.opener.open(Request(self.address + path, body, headers)) as response:
            return response.url.removeprefix(self.address), response.read().decode("latin-1")

    def open(self, draft):
        self.url = draft.get_absolute_url()
        page = self.ask(self.url)[1]
        self.version, self.drawn, self.typed = hidden("version", page), digests(page), {}

    def type(self, path, text):
        """Posts as the editor's script does. Returns the seconds until the answer."""
        fields = {"version": self.version, path: text, "drawn": " ".join(self.drawn.values())}
        fields |= {"page": str(id(self)), "batch": next(self.batches)}
        if path in self.typed:
            fields[f"was:{path}"] = self.typed[path]
        start = time.perf_counter()
        page = self.ask(self.url, fields, headers={"HX-Request": "true"})[1]
        waited = time.perf_counter() - start
        assert "data-conflict" not in page
        self.version, self.typed[path] = hidden("version", page), text
        self.drawn |= digests(page)
        return waited
