import sqlite3
from contextlib import contextmanager

import pytest
from django.db import OperationalError, connection

from ge06site.errors import REQUEST_BYTES
from notices.models import Role
from tests.helpers import PASSWORD, text_of


@contextmanager
def failing(error, start=""):
    """Each query that begins with `start` raises the error."""

    def fail(execute, sql, *arguments):
        if sql.startswith(start):
            raise error
        return execute(sql, *arguments)

    with connection.execute_wrapper(fail):
        yield


@pytest.fixture
def web(visit, owner):
    return visit(owner, raise_request_exception=False)


def test_a_probe_needs_no_login_no_known_host_and_no_tls(client, db, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/health/", headers={"Host": "probe.invalid"})
    assert (response.status_code, response.text) == (200, "ok\n")
    assert client.get("/login/", headers={"Host": "probe.invalid"}).status_code == 400
    assert client.post("/health/").status_code == 405


def test_a_probe_learns_of_an_outage_but_not_its_details(client, db):
    with failing(OperationalError("no route to the server")):
        response = client.get("/health/")
    assert (response.status_code, response.text) == (503, "database unavailable\n")
    assert client.get("/health/").status_code == 200


@pytest.mark.parametrize("path", ["/SUI/", "/login/", "/nowhere/"])
def test_an_outage_is_explained_on_any_page_and_passes(web, path):
    before = web.get(path).status_code
    with failing(OperationalError("down")):
        response = web.get(path)
    assert (response.status_code, response["Retry-After"]) == (503, "5")
    assert "The database is not available" in text_of(response)
    assert web.get(path).status_code == before


def test_an_outage_while_the_session_is_stored_is_no_bad_request(client, owner):
    client.raise_request_exception = False
    with failing(OperationalError("database is locked"), 'UPDATE "django_session"'):
        response = client.post("/login/", {"username": owner.user.email, "password": PASSWORD})
    assert response.status_code == 503


def faulty_sql():
    error = OperationalError("private detail")
    with pytest.raises(sqlite3.OperationalError) as caught:
        sqlite3.connect(":memory:").execute("NONSENSE")
    error.__cause__ = caught.value
    return error


@pytest.mark.parametrize("error", [ValueError("private detail"), faulty_sql()])
def test_another_fault_gets_a_page_without_its_details(web, error):
    with failing(error):
        response = web.get("/SUI/")
    assert response.status_code == 500
    assert "The service ran into a fault" in text_of(response)
    assert "private detail" not in response.text


def test_each_refusal_says_what_to_do_in_the_sites_style(web, visit, enrol, owner):
    viewer, strict = visit(enrol("Viewer", Role.VIEWER)), visit(owner, enforce_csrf_checks=True)
    for response, status, advice in [
        (web.get("/", headers={"Host": "other.invalid"}), 400, "GE06_URL"),
        (viewer.get(owner.url("settings")), 403, "Your role here is: Viewer"),
        (strict.post("/password/"), 403, "The form has expired"),
        (web.get("/F/"), 404, "There is no such page"),
        (web.post("/password/", {"old_password": "x" * 3_000_000}), 413, "in parts"),
        (web.post("/password/", CONTENT_LENGTH=str(REQUEST_BYTES + 1)), 413, "100 MB"),
        (web.get("/too-large/"), 413, "100 MB"),
    ]:
        assert response.status_code == status, advice
        assert advice in text_of(response)
        assert "ge06/site.css" in response.text
