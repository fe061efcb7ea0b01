import re
import shutil
import socket
import sqlite3
import subprocess
from contextlib import closing, contextmanager
from io import StringIO
from threading import Timer
from urllib.request import ProxyHandler, build_opener

import pytest
from django.core.management import CommandError, call_command

from tests.helpers import ROOT
from tests.site.processes import GE06, environment, ge06


@contextmanager
def serving(folder):
    """Gives what a server without accounts prints, down to its setup link."""
    options = {"env": environment(folder), "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*GE06, "serve", "--port=0"], **options) as server:
        watchdog = Timer(120, server.kill)
        watchdog.start()
        try:
            output = ""
            while "/setup/" not in output and (line := server.stdout.readline()):
                output += line
            yield output
        finally:
            watchdog.cancel()
            server.kill()


def query(database, sql):
    with closing(sqlite3.connect(database)) as connection, connection:
        return connection.execute(sql).fetchall()


def test_serve_starts_afresh_and_copies_the_database_only_before_an_upgrade(tmp_path):
    with serving(tmp_path) as output:
        link = re.search(r"http://127.0.0.1:\d+/setup/\S+", output)[0]
        with build_opener(ProxyHandler({})).open(link) as page:
            assert b"Create the first account" in page.read()
    with serving(tmp_path) as output:
        assert "runs at" in output
    assert not list(tmp_path.glob("*before*"))

    assert ge06(tmp_path, "migrate", "sessions", "zero").returncode == 0
    with serving(tmp_path) as output:
        (copy,) = tmp_path.glob("*before*")
        assert f"Copied the database to {copy}" in output
    applied = "SELECT DISTINCT app FROM django_migrations WHERE app IN ('notices', 'sessions')"
    assert query(copy, applied) == [("notices",)]
    assert len(query(tmp_path / "notices.sqlite3", applied)) == 2


def test_serve_refuses_a_port_that_is_taken(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        result = ge06(tmp_path, "serve", f"--port={other.getsockname()[1]}")
    assert (result.returncode, "Try another --port" in result.stderr) == (2, True)


def test_serve_refuses_a_later_releases_database(tmp_path):
    database = shutil.copy(ROOT / "tests/data/releases/1.0.0.sqlite3", tmp_path / "notices.sqlite3")
    query(database, "INSERT INTO django_migrations VALUES (999, 'notices', '9999_x', '2030-01-01')")
    result = ge06(tmp_path, "serve", "--port=0")
    assert (result.returncode, "later release" in result.stderr) == (2, True)


def test_the_setup_link_is_printed_until_there_is_an_account(client, db, enrol):
    call_command("setuplink", stdout=(output := StringIO()))
    assert client.get(output.getvalue().split()[-1], SERVER_NAME="localhost").status_code == 200
    enrol("Owner", 4)
    with pytest.raises(CommandError, match="exists already"):
        call_command("setuplink")


@pytest.mark.skipif(not shutil.which("xgettext"), reason="makemessages needs GNU gettext")
def test_makemessages_finds_the_texts_of_every_layer(tmp_path, settings, monkeypatch):
    for name in ["notices", "ge06site", "templates"]:
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    settings.LOCALE_PATHS = [tmp_path / "ge06site/locale"]
    monkeypatch.chdir(tmp_path)

    call_command("makemessages", locale=["fr"], no_wrap=True, verbosity=0)
    call_command("compilemessages", locale=["fr"], verbosity=0)

    catalogue = tmp_path / "ge06site/locale/fr/LC_MESSAGES/django.po"
    text = catalogue.read_text("utf-8")
    assert {"ge06", "content", "sheets", "radio", "commandline", "views"} <= set(
        re.findall(r" notices/(\w+)/", text)
    )
    for message in ["Switzerland", "There is no such page", "Latitude"]:
        assert f'msgid "{message}"' in text
    assert catalogue.with_suffix(".mo").exists()
    assert not list(tmp_path.glob("*.py"))
