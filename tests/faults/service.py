"""A real server process with data of its own, and one user's browser."""

import os
import re
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from http.cookiejar import CookieJar
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psycopg
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.helpers import PASSWORD, ROOT, upload

#: Only so that a hang ends; no test measures time.
PATIENCE = 120
MEMORY_CAP = 1_000 * 2**20


def cap_memory():
    import resource  # noqa: PLC0415 - Windows has none

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def environment(**settings):
    ours = ("GE06_", "DJANGO_", "DATABASE_URL")
    inherited = {name: text for name, text in os.environ.items() if not name.startswith(ours)}
    inherited["GE06_TERRAIN_SOURCE"] = "off"
    # Threads reserve address space that they never use, and the cap would count it.
    return inherited | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"} | settings


def eventually(attempt):
    deadline = time.monotonic() + PATIENCE
    while not (result := attempt()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


class Page(NamedTuple):
    status: int
    path: str
    text: str

    def field(self, name):
        return re.search(rf'name="{name}" value="([^"]*)"', self.text)[1]


class Service:
    def __init__(self, folder, database_url=""):
        self.folder, self.database_url = folder, database_url
        self.cookies = CookieJar()
        self.browser = build_opener(HTTPCookieProcessor(self.cookies), ProxyHandler({}))

    def __enter__(self):
        self.start()
        try:
            link = eventually(lambda: re.search(r"/setup/\S+", self.log))[0]
            self.get(link)
            account = {"name": "Owner", "email": "owner@example.org", "symbol": "SUI"}
            passwords = {"password1": PASSWORD, "password2": PASSWORD}
            assert self.post(link, **account, **passwords, examples="on").path == "/SUI/"
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_error):
        self.process.kill()
        self.process.wait()
        print(self.log)  # pytest shows it for a failure

    def start(self):
        with (self.folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "tests.faults.launcher", "serve", "--port", "0"],
                cwd=ROOT,
                env=environment(GE06_DATA_DIR=str(self.folder), DATABASE_URL=self.database_url),
                stdout=log,
                stderr=log,
            )
        self.address = eventually(self._address)[0]

    def _address(self):
        assert self.process.poll() is None, self.log
        return re.search(r"http://127\.0\.0\.1:\d+(?=/)", self.log)

    @property
    def log(self):
        return (self.folder / "log").read_text()

    def set_trap(self, action, pattern):
        (self.folder / "setting").write_text(f"{action} {pattern}")
        (self.folder / "setting").rename(self.folder / "trap")

    def get(self, path):
        return self._open(Request(self.address + path))

    def post(self, path, **form):
        token = next(cookie.value for cookie in self.cookies if "csrf" in cookie.name)
        headers = {"Content-Type": MULTIPART_CONTENT, "X-CSRFToken": token}
        return self._open(Request(self.address + path, encode_multipart(BOUNDARY, form), headers))

    def _open(self, request):
        try:
            response = self.browser.open(request, timeout=PATIENCE)
        except HTTPError as error:
            response = error
        with response:
            text = response.read().decode(errors="replace")
            return Page(response.status, urlsplit(response.url).path, text)

    def after_job(self, page):
        """The page that a progress page leads to in the end."""
        if "/jobs/" not in page.path:
            return page
        return eventually(lambda: (next_ := self.get(page.path)).path != page.path and next_)

    def preview(self, name, content):
        return self.after_job(self.post("/SUI/imports/", file=upload(name, content)))

    def sql(self, statement):
        if self.database_url:
            connection = psycopg.connect(self.database_url, autocommit=True)
        else:
            connection = sqlite3.connect(self.folder / "notices.sqlite3", isolation_level=None)
        with closing(connection):
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def stored(self):
        """Every row that a save, an import or an export writes."""
        tables = ["draft", "revision", "import", "submission", "entry"]
        return {table: self.sql(f"SELECT * FROM notices_{table} ORDER BY id") for table in tables}


def register(rows):
    lines = (f"G11,RR11.2,ADD,REF-{number},SITE\n" for number in range(rows))
    return f"t_notice_type,t_prov,t_action,t_adm_ref_id,t_site_name\n{''.join(lines)}".encode()
