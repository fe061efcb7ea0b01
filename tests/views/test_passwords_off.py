"""A site without passwords, and the operator's way back in."""

import re
from datetime import timedelta
from unittest import mock

import pytest
from django.core.management import CommandError
from django.test import Client
from django.utils import timezone

from notices.models import User
from notices.operations.first_account import setup_token
from tests.helpers import PASSWORD
from tests.views.test_people import NEW_PASSWORD, NEWCOMER, command, invite, link_in, log_in


@pytest.fixture(autouse=True)
def passwords_off(settings):
    settings.GE06_OIDC_ISSUER, settings.GE06_PASSWORDS = "https://login.example.org", False


def login_link():
    return re.search(r"/login/link/\S+", command("loginlink", "Owner@example.org"))[0]


def test_every_use_of_a_password_is_closed(web, owner, client, settings, mailoutbox):
    join = link_in(invite(web).text)
    settings.GE06_PASSWORDS = True
    reset = client.get(link_in(command("resetpassword", owner.user.email))).url
    settings.GE06_PASSWORDS, settings.GE06_MAIL_URL = False, "smtp://localhost"

    assert log_in(client, "owner") == 403
    refused = [
        client.put("/login/"),
        client.post("/password/reset/", {"email": owner.user.email}),
        client.post(reset, NEW_PASSWORD),
        client.post(join, NEWCOMER),
        web.post("/password/", NEW_PASSWORD | {"old_password": PASSWORD}),
    ]
    assert {page.status_code for page in refused} == {403}
    assert User.objects.get().check_password(PASSWORD)
    assert not mailoutbox
    for page in [client.get("/login/"), client.get(join), web.get("/SUI/")]:
        assert page.status_code == 200
        assert "password" not in page.text.lower()
    with pytest.raises(CommandError, match="loginlink"):
        command("resetpassword", owner.user.email)


def test_the_first_account_is_made_without_a_password(db, client):
    data = {"symbol": "SUI", "name": "First", "email": "First@example.org"}
    assert client.post(f"/setup/{setup_token()}/", data).url == "/SUI/"
    assert client.get("/SUI/").status_code == 200
    assert not User.objects.get(email="first@example.org").has_usable_password()


def test_a_member_accepts_another_invitation(web, visit, outsider):
    link = link_in(invite(web, outsider.user.email).text)
    assert visit(outsider).post(link).url == "/SUI/"


def test_a_login_link_survives_a_preview_and_works_once(owner, client):
    link = login_link()
    assert owner.user.email in client.get(link).text
    assert client.get("/SUI/").status_code == 302
    client.post(link)
    assert client.get("/SUI/").status_code == 200
    assert Client().post(link).status_code == 404


def test_a_login_link_ends_with_time_with_the_next_one_and_with_the_account(owner, client):
    first, second = login_link(), login_link()
    assert client.post(first).status_code == 404
    later = timezone.now() + timedelta(minutes=15)
    with mock.patch("django.utils.timezone.now", return_value=later):
        assert client.post(second).status_code == 404
    command("resetpassword", owner.user.email, "--new-owner", "Successor")
    assert client.post(second).status_code == 404


@pytest.mark.parametrize("name", ["loginlink", "untie"])
def test_an_unknown_address_is_named(db, name):
    with pytest.raises(CommandError, match=r"nobody@example\.org has no account"):
        command(name, "nobody@example.org")
