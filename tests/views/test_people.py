import re
from datetime import timedelta
from io import StringIO

import pytest
from axes.models import AccessAttempt
from django.core.management import CommandError, call_command
from django.db.models import F

from notices.models import Invitation, Membership, Role, User
from tests.helpers import PASSWORD, change, text_of

NEW_PASSWORD = {"new_password1": "a brand new phrase", "new_password2": "a brand new phrase"}
NEWCOMER = {"name": "Newcomer", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def mail(settings):
    settings.GE06_MAIL_URL, settings.GE06_URL = "smtp://localhost", "http://testserver"


def link_in(text):
    return re.search(r"/(join|password/reset)/[\w/-]+/", text)[0]


def invite(web, email="newcomer@example.org"):
    return web.post("/SUI/people/invite/", {"email": email, "role": Role.APPROVER})


def command(*arguments):
    call_command(*arguments, stdout=(output := StringIO()))
    return output.getvalue()


def log_in(client, name, password=PASSWORD, **options):
    data = {"username": f"{name}@example.org", "password": password}
    return client.post("/login/", data, **options).status_code


def test_without_mail_the_link_is_shown_and_works_once(web, client):
    link = link_in(invite(web).text)
    assert client.post(link, NEWCOMER).url == "/SUI/"
    assert Membership.objects.get(user__email="newcomer@example.org").role == Role.APPROVER
    assert client.post(link, NEWCOMER).status_code == 404


def test_with_mail_the_link_goes_to_the_invited_alone(web, client, mail, mailoutbox):
    assert "/join/" not in invite(web).text
    assert mailoutbox[0].to == ["newcomer@example.org"]
    assert client.get(link_in(mailoutbox[0].body)).status_code == 200


def test_an_invitation_expires(web, client):
    link = link_in(invite(web).text)
    Invitation.objects.update(expires_at=F("expires_at") - timedelta(days=7))
    assert client.post(link, NEWCOMER).status_code == 404


def test_an_existing_account_joins_a_second_administration_after_logging_in(web, visit, outsider):
    link = link_in(invite(web, "OUTSIDER@example.org").text)
    assert web.post(link, NEWCOMER).url.startswith("/login/")
    client = visit(outsider)
    client.post(link)
    assert [client.get(url).status_code for url in ("/F/", "/SUI/")] == [200, 200]
    assert "Switzerland (SUI)" in text_of(client.get("/"))


def test_the_last_manager_can_neither_go_nor_step_down(web, owner, teammate):
    for name in ("role", "remove"):
        page = web.post(owner.url(name, owner.pk), {"role": Role.VIEWER}, follow=True)
        assert "The last manager cannot go" in text_of(page)
    web.post(owner.url("role", teammate.pk), {"role": Role.MANAGER})
    web.post(owner.url("remove", owner.pk))
    assert list(Membership.objects.all()) == [teammate]


def test_a_removed_member_is_out_at_once_and_stays_in_the_history(web, visit, enrol, owner, draft):
    leaver = enrol("Leaver", Role.MANAGER)
    client = visit(leaver)
    change(leaver, draft, {"t_site_name": "THEIRS"})
    spare_key = link_in(invite(client).text)

    web.post(owner.url("remove", leaver.pk))

    assert [client.get(url).status_code for url in ("/SUI/", spare_key)] == [404, 404]
    assert "Leaver" in text_of(web.get(owner.url("history", draft.pk)))


def test_only_the_operator_adds_administrations_and_does_not_see_into_them(web, client):
    form = {"symbol": "KEN", "email": "newcomer@example.org"}
    assert web.post("/administrations/new/", form).status_code == 403
    User.objects.update(is_operator=True)
    assert (
        client.post(link_in(web.post("/administrations/new/", form).text), NEWCOMER).url == "/KEN/"
    )
    assert web.get("/KEN/").status_code == 404
    assert "KEN exists" in text_of(web.post("/administrations/new/", form))


def test_an_administration_is_added_by_command(client, db):
    link = link_in(command("addadministration", "ken", "newcomer@example.org"))
    assert client.post(link, NEWCOMER).url == "/KEN/"
    with pytest.raises(CommandError, match="USA"):
        command("addadministration", "USA", "newcomer@example.org")


def test_a_password_is_reset_by_mail(client, owner, mail, mailoutbox):
    client.post("/password/reset/", {"email": owner.user.email})
    client.post(client.get(link_in(mailoutbox[0].body)).url, NEW_PASSWORD)
    assert log_in(client, "owner", "a brand new phrase") == 302


def test_without_mail_a_command_resets_the_password_and_lifts_the_lock(client, owner, mailoutbox):
    assert "sends no mail" in text_of(client.post("/password/reset/", {"email": owner.user.email}))
    for _ in range(5):
        log_in(client, "owner", "wrong")
    client.post(client.get(link_in(command("resetpassword", owner.user.email))).url, NEW_PASSWORD)
    assert (log_in(client, "owner", "a brand new phrase"), mailoutbox) == (302, [])


def test_failed_logins_lock_one_account_from_one_address_for_a_while(client, owner, teammate):
    for name in ["owner", "Owner", "OWNER", "oWner", "owneR"]:
        log_in(client, name, "wrong")
    assert log_in(client, "owner") == 429
    assert log_in(client, "owner", headers={"X-Forwarded-For": "192.0.2.9"}) == 429
    assert log_in(client, "teammate") == 302
    assert log_in(client, "owner", REMOTE_ADDR="192.0.2.1") == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert log_in(client, "owner") == 302
