import pytest

from notices.models import Draft, Membership, Role
from notices.operations.first_account import setup_token
from tests.helpers import PASSWORD, text_of

FIRST = {
    "symbol": "KEN",
    "name": "First",
    "email": "First@Example.org",
    "password1": PASSWORD,
    "password2": PASSWORD,
}
pytestmark = pytest.mark.django_db


def test_the_setup_link_works_once(client):
    link = f"/setup/{setup_token()}/"
    assert client.get("/setup/0123456789abcdef/").status_code == 404

    page = client.post(link, FIRST, follow=True)

    member = Membership.objects.get()
    assert (member.symbol, member.role, member.user.is_operator) == ("KEN", Role.MANAGER, True)
    assert "Begin with “New notice”" in text_of(page)
    assert client.post(link, FIRST | {"email": "second@example.org"}).status_code == 404


def test_setup_offers_a_ready_example_of_each_type(client):
    client.post(f"/setup/{setup_token()}/", FIRST | {"examples": "on"})
    drafts = Draft.objects.order_by("pk")
    counts = drafts.values_list("notice_type", "error_count", "warning_count")
    assert list(counts) == [("G11", 0, 0), ("G12", 0, 0), ("G13", 0, 0), ("G14", 0, 0)]
    areas = {draft.notice.get("t_ctry") or draft.notice.get("t_zone_id") for draft in drafts}
    assert areas == {"KEN"}


def test_the_address_logs_in_in_any_letter_case(client, owner):
    client.post("/login/", {"username": "OWNER@example.org", "password": PASSWORD})
    assert client.get("/").url == "/SUI/today/"
    client.post("/logout/")
    assert client.get("/").url.startswith("/login/")


def test_a_changed_password_ends_other_logins_only(visit, web, owner):
    elsewhere, new = visit(owner), "another long phrase"
    web.post("/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    assert web.get("/SUI/").status_code == 200
    assert elsewhere.get("/SUI/").status_code == 302
