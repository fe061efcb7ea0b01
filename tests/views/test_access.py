import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from notices import urls
from notices.models import Draft, Role
from tests.views.routes import POSTED, ROUTES, furnish, url_of

OPEN_TO_ALL = {
    "language",
    "sign-on",
    "signed-on",
    "login-link",
    "setup",
    "login",
    "join",
    "password_reset",
    "password_reset_confirm",
}
PERSONAL = {"home", "logout", "password", "administrations", "new-administration"}
MAP = {"map-areas", "map-tile"}


@pytest.fixture
def objects(owner):
    return furnish(owner)


def statuses(client, member, objects):
    """The answer to each method of each route. What one request changes, the next does not see."""
    answers = {}
    for name, route in ROUTES.items():
        for method in [method for method in ("get", "post") if getattr(route, method)]:
            with transaction.atomic():
                data = POSTED if method == "post" else None
                response = getattr(client, method)(url_of(name, member, objects), data)
                transaction.set_rollback(True)
            answers[name, method] = response
    return answers


def test_the_table_names_every_route():
    assert {pattern.name for pattern in urls.in_administration} == set(ROUTES)
    outside = {getattr(pattern, "name", None) for pattern in urls.urlpatterns}
    assert outside == {*OPEN_TO_ALL, *PERSONAL, *MAP, None}


def test_nobody_is_sent_to_log_in(client, owner, objects):
    responses = [*statuses(client, owner, objects).values()]
    responses += [client.get(url) for url in map(reverse, PERSONAL - {"logout"})]
    assert {(r.status_code, r.url.partition("?")[0]) for r in responses} == {(302, "/login/")}


def test_an_outsider_finds_nothing(visit, owner, outsider, objects):
    answers = statuses(visit(outsider), owner, objects)
    assert {response.status_code for response in answers.values()} == {404}


def test_an_outsider_cannot_reach_in_through_their_own_administration(visit, outsider, objects):
    client = visit(outsider)
    for (name, _method), response in statuses(client, outsider, objects).items():
        if set(ROUTES[name].arguments) - {"type"}:
            assert response.status_code == 404, name
        assert b"EXAMPLE-G12" not in response.getvalue(), name
    client.post(url_of("delete", outsider, objects))
    assert not Draft.objects.filter(is_deleted=True)


@pytest.mark.parametrize("role", Role)
def test_each_role_reaches_just_its_routes(visit, enrol, owner, objects, role):
    answers = statuses(visit(enrol("Colleague", role)), owner, objects)
    for (name, method), response in answers.items():
        allowed = role >= getattr(ROUTES[name], method)
        assert response.status_code in ({200, 302} if allowed else {403}), (name, method)


def test_no_get_request_writes(web, owner, objects):
    with CaptureQueriesContext(connection) as queries:
        for name, route in ROUTES.items():
            status = web.get(url_of(name, owner, objects)).status_code
            assert status in ({200, 302} if route.get else {405}), name
    # DECLARE is how PostgreSQL reads through a cursor.
    verbs = {query["sql"].split()[0].lstrip("(") for query in queries}
    assert verbs - {"DECLARE"} == {"SELECT"}


def test_every_post_needs_a_csrf_token(visit, owner, objects):
    client = visit(owner, enforce_csrf_checks=True)
    inside = [url_of(name, owner, objects) for name, route in ROUTES.items() if route.post]
    for url in [*inside, "/login/", "/logout/", "/password/"]:
        assert client.post(url, POSTED).status_code == 403, url
