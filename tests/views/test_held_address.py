"""A manager can open a copied invitation, and so hold the account of another person's address."""

import pytest
from django.core.management import CommandError
from django.test import Client

from notices.models import Membership, Role, User
from tests.helpers import PASSWORD, example, text_of
from tests.views.test_people import NEW_PASSWORD, NEWCOMER, command, invite, link_in, log_in

ADDRESS = "newcomer@example.org"


def french_link(client):
    return link_in(client.post("/F/people/invite/", {"email": ADDRESS, "role": Role.MANAGER}).text)


def hand_over(email=ADDRESS, name="Real Owner"):
    return command("resetpassword", email, "--new-owner", name)


@pytest.fixture
def holder(visit, outsider):
    client = Client()
    client.post(french_link(visit(outsider)), NEWCOMER | {"name": "Holder"})
    return client


def test_the_invitation_says_where_the_account_came_from_and_takes_nothing_over(
    holder, web, client
):
    account = User.objects.get(email=ADDRESS)
    page = client.post(link_in(invite(web).text), NEWCOMER)
    story = f"made on {account.unproved_since} through an invitation of the administration F"
    assert story in text_of(page)
    assert "--new-owner" in text_of(page)
    assert User.objects.get(email=ADDRESS).password == account.password
    assert client.get("/F/").url.startswith("/login/")


def test_the_maker_of_the_account_logs_in_and_comes_back_to_join(holder, web, client):
    link = link_in(invite(web).text)
    assert f'href="/login/?next={link}"' in client.get(link).text
    assert (
        client.post(f"/login/?next={link}", {"username": ADDRESS, "password": PASSWORD}).url == link
    )
    assert client.post(link).url == "/SUI/"


def test_the_operator_shuts_the_holder_out_and_the_owner_inherits_nothing(
    holder, web, client, visit, outsider
):
    draft = example(Membership.objects.get(user__email=ADDRESS), "G12")
    link = link_in(invite(web).text)

    reset = link_in(hand_over())

    assert holder.get("/F/").url.startswith("/login/")
    assert log_in(Client(), "newcomer") == 200
    assert holder.post(french_link(visit(outsider)), NEWCOMER).url.startswith("/login/")
    client.post(client.get(reset).url, NEW_PASSWORD)
    log_in(client, "newcomer", NEW_PASSWORD["new_password1"])
    assert client.post(link).url == "/SUI/"
    assert client.get("/F/").status_code == 404
    assert User.objects.get(email=ADDRESS).name == "Real Owner"
    assert "Holder" in text_of(visit(outsider).get(outsider.url("history", draft.pk)))


def test_an_administration_that_loses_its_last_manager_gets_a_new_one(web, owner, teammate, visit):
    spare_key = link_in(invite(web).text)
    assert "SUI has no manager" in hand_over(owner.user.email)
    assert Client().get(spare_key).status_code == 404
    visit(teammate).post(link_in(command("addadministration", "SUI", teammate.user.email)))
    assert Membership.objects.get().role == Role.MANAGER


def test_a_blank_name_and_the_operators_account_are_refused(owner):
    with pytest.raises(CommandError, match="name must have"):
        hand_over(owner.user.email, " ")
    User.objects.update(is_operator=True)
    with pytest.raises(CommandError, match="operator's account"):
        hand_over(owner.user.email)
    assert User.objects.get().is_active


def test_a_reset_by_mail_shuts_the_holder_out_and_proves_the_address(
    holder, client, settings, mailoutbox
):
    settings.GE06_MAIL_URL, settings.GE06_URL = "smtp://localhost", "http://testserver"
    client.post("/password/reset/", {"email": ADDRESS})
    client.post(client.get(link_in(mailoutbox[0].body)).url, NEW_PASSWORD)
    assert holder.get("/F/").url.startswith("/login/")
    assert User.objects.get(email=ADDRESS).unproved_since is None


def test_a_mailed_invitation_proves_the_address(web, client, settings, mailoutbox):
    settings.GE06_MAIL_URL, settings.GE06_URL = "smtp://localhost", "http://testserver"
    invite(web)
    client.post(link_in(mailoutbox[0].body), NEWCOMER)
    assert User.objects.get(email=ADDRESS).unproved_since is None
