"""Every route against every role, an outsider, a session and nobody."""

import pytest
from django.db import transaction

from notices.api.urls import api as description
from notices.api.urls import patterns
from notices.models import Draft, Role
from notices.operations.members import set_role
from tests.api.program import Program, refusal
from tests.helpers import example_bytes, upload
from tests.views.routes import furnish

VIEWER, DRAFTER, APPROVER, MANAGER = Role
FILE, VERSION = "a file", {"version": 2}
#: The least role, and a body that gets as far as the object.
ROUTES = {
    "POST check": (VIEWER, FILE),
    "GET drafts": (VIEWER, None),
    "POST drafts": (DRAFTER, {"notice": {}}),
    "GET drafts/{id}": (VIEWER, None),
    "PATCH drafts/{id}": (DRAFTER, {**VERSION, "notice": {}}),
    "DELETE drafts/{id}": (DRAFTER, None),
    "POST drafts/{id}/undelete": (DRAFTER, VERSION),
    "POST drafts/{id}/ask-for-review": (DRAFTER, VERSION),
    "POST drafts/{id}/approve": (APPROVER, VERSION),
    "POST drafts/{id}/send-back": (APPROVER, {**VERSION, "comment": "No"}),
    "POST drafts/{id}/follow-ups": (DRAFTER, {"kind": "receive"}),
    "GET submissions": (VIEWER, None),
    "POST submissions": (
        DRAFTER,
        lambda objects: {"drafts": [{"id": objects["draft"], **VERSION}]},
    ),
    "GET submissions/{number}": (VIEWER, None),
    "GET submissions/{number}/file": (VIEWER, None),
    "POST submissions/{number}/cancel": (DRAFTER, None),
    "GET submissions/{number}/outcomes": (VIEWER, None),
    "POST submissions/{number}/outcomes": (
        DRAFTER,
        {"outcome": "sent", "outcome_date": "2026-12-01"},
    ),
    "GET mappings": (DRAFTER, None),
    "POST imports": (DRAFTER, FILE),
    "GET imports/{id}": (DRAFTER, None),
    "GET imports/{id}/rows": (DRAFTER, None),
    "POST imports/{id}/confirm": (DRAFTER, {"attempt": 1}),
    "POST imports/{id}/undo": (DRAFTER, None),
    "GET jobs/{id}": (VIEWER, None),
}


@pytest.fixture
def objects(owner):
    return furnish(owner)


def answers(program, objects):
    for route, (_role, body) in ROUTES.items():
        method, path = route.split()
        key = objects.get(path.split("/")[0].removesuffix("s"))
        path = path.format(id=key, number=key) + ("?version=2" if method == "DELETE" else "")
        with transaction.atomic():
            if route.endswith("undelete"):
                Draft.objects.filter(pk=key).update(is_deleted=True)
            if body == FILE:
                response = program.upload(path, upload("a.txt", example_bytes("G14")))
            else:
                response = program(method, path, body(objects) if callable(body) else body)
            transaction.set_rollback(True)
        yield route, response


def test_the_table_names_every_route():
    paths = description.get_openapi_schema()["paths"]
    assert set(ROUTES) == {
        f"{method.upper()} {path.removeprefix('/api/v1/{symbol}/')}"
        for path, methods in paths.items()
        for method in methods
    }
    names = {pattern.name for pattern in patterns} - {"openapi-json", "openapi-view", "api-root"}
    assert len(names) == len(ROUTES)


@pytest.mark.parametrize("role", Role)
@pytest.mark.parametrize("lowered", ["member", "token", "member afterwards"])
def test_each_role_reaches_just_its_routes(enrol, objects, role, lowered):
    member = enrol("Colleague", role if lowered == "member" else MANAGER)
    program = Program(member, role if lowered == "token" else None)
    if lowered == "member afterwards":
        set_role(member, role)
    for route, response in answers(program, objects):
        if role < ROUTES[route][0]:
            assert refusal(response) == (403, "forbidden"), route
        elif route.endswith(("send-back", "undo")):
            assert refusal(response)[1] in {"not-eligible", "refused"}, route
        else:
            assert response.status_code in {200, 201}, (route, response.json())


def test_a_token_opens_no_other_administration_even_of_its_own_member(owner, outsider, objects):
    owner.administration.members.create(user=outsider.user, role=MANAGER)
    program = Program(outsider)
    program.base = "/api/v1/SUI/"
    assert {refusal(r) for _route, r in answers(program, objects)} == {(404, "not-found")}


def test_an_outsider_cannot_reach_in_through_their_own_administration(outsider, objects):
    for route, response in answers(Program(outsider), objects):
        if "{" in route or route == "POST submissions":
            assert refusal(response) == (404, "not-found"), route
        elif route.startswith("GET"):
            assert response.json() == {"items": [], "count": 0}, route


def test_neither_nobody_nor_a_session_opens_anything(api, client, web, objects):
    for api.client in (client, web):
        assert {refusal(r) for _route, r in answers(api, objects)} == {(401, "unauthorized")}


def test_a_token_opens_no_page(api):
    assert api("GET", "/SUI/").url.startswith("/login/")
