"""`ge06 remind` and the other mails, against a real mail server on the loopback interface."""

import socket
from datetime import timedelta
from email import message_from_bytes, policy
from io import StringIO
from unittest import mock

import pytest
from aiosmtpd.controller import Controller
from django.core.management import CommandError, call_command
from django.utils import timezone

from ge06site.variables import mail_sender
from notices.models import Role
from tests.past_notices import days_ago, with_outcome


class Mailbox:
    def __init__(self):
        self.mails, self.refused = [], set()

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        if address in self.refused:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        self.mails.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def after_a_run(self, days_later=0, **options):
        self.mails = []
        then = timezone.now() + timedelta(days_later)
        with mock.patch("django.utils.timezone.now", return_value=then):
            call_command("remind", stdout=StringIO(), **options)
        return self.mails


@pytest.fixture
def mailbox(settings):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = Controller(Mailbox(), hostname="127.0.0.1", port=port)
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    settings.GE06_MAIL_URL = f"smtp://127.0.0.1:{port}"
    settings.GE06_URL = "https://notices.example.org"
    yield server.handler
    server.stop()


def test_each_person_gets_their_own_lines_with_links(mailbox, owner, teammate, outsider):
    with_outcome(owner, "PROPOSAL", "published", 70)
    teammate.user.is_active = False
    teammate.user.save()
    (mail,) = mailbox.after_a_run()
    assert mail["To"] == owner.user.email
    assert mail.get_content().splitlines()[2:5] == [
        "* The neighbours' answers are due: 1",
        f"  Earliest date: {days_ago(-5)} · GE06 4.2.4.6 4.2.4.8",
        "  https://notices.example.org/SUI/?line=answers",
    ]


def test_a_date_is_told_when_it_is_near_and_again_as_it_comes_close(mailbox, owner):
    with_outcome(owner, "ENDING", "recorded", 0, t_d_expiry=str(days_ago(-95)))
    days_left = [95 - day for day in range(110) if mailbox.after_a_run(day)]
    assert days_left == [90, 30, 7, 1, -1]


def test_an_old_matter_is_told_once_and_another_of_its_kind_is_news(mailbox, owner):
    with_outcome(owner, "FIRST", "returned", 400)
    assert [len(mailbox.after_a_run(day)) for day in (0, 0, 1, 60)] == [1, 0, 0, 0]
    with_outcome(owner, "SECOND", "returned", 1)
    (mail,) = mailbox.after_a_run()
    assert "* Returned, with no follow-up: 2" in mail.get_content()


def test_a_refused_address_stops_no_other_and_is_tried_again(mailbox, owner, teammate):
    with_outcome(owner, "BACK", "returned", 1)
    mailbox.refused = {owner.user.email}
    with pytest.raises(CommandError, match="not sent: 1") as failure:
        mailbox.after_a_run(stderr=(errors := StringIO()))
    assert failure.value.returncode == 1
    assert "owner@example.org (SUI) was not sent" in errors.getvalue()
    assert [mail["To"] for mail in mailbox.mails] == [teammate.user.email]
    mailbox.refused = set()
    assert [mail["To"] for mail in mailbox.after_a_run()] == [owner.user.email]


@pytest.fixture(params=["sender", "header", "recipient"])
def failing_mail(request, mailbox, settings, owner):
    if request.param == "recipient":
        mailbox.refused = {owner.user.email, "new@example.org"}
    else:
        senders = {"sender": "a@example.org, b@example.org", "header": "a@example.org\r"}
        settings.DEFAULT_FROM_EMAIL = senders[request.param]


def test_an_invitation_that_cannot_be_mailed_shows_its_link(failing_mail, web):
    page = web.post("/SUI/people/invite/", {"email": "new@example.org", "role": Role.DRAFTER}).text
    assert "The mail could not be sent." in page
    assert "https://notices.example.org/join/" in page


def test_a_password_link_that_cannot_be_mailed_is_logged(failing_mail, client, owner, caplog):
    assert client.post("/password/reset/", {"email": owner.user.email}).status_code == 302
    assert "Failed to send password reset email" in caplog.text


def test_a_reminder_that_cannot_be_mailed_is_counted(failing_mail, mailbox, owner):
    with_outcome(owner, "BACK", "returned", 1)
    with pytest.raises(CommandError, match="not sent: 1"):
        mailbox.after_a_run(stderr=StringIO())


@pytest.mark.parametrize("sender", ['"Notices, GE06" <a@example.org>', "Fréquences <a@é.example>"])
def test_a_sender_that_the_check_accepts_can_send(mailbox, settings, owner, sender):
    settings.DEFAULT_FROM_EMAIL = mail_sender(sender)
    with_outcome(owner, "BACK", "returned", 1)
    (mail,) = mailbox.after_a_run()
    assert mail["From"].addresses[0].display_name in {"Notices, GE06", "Fréquences"}


def test_without_a_mail_server_it_says_what_to_set(settings):
    settings.GE06_MAIL_URL = ""
    with pytest.raises(CommandError, match="GE06_MAIL_URL, GE06_MAIL_FROM and GE06_URL") as failure:
        call_command("remind")
    assert failure.value.returncode == 2
