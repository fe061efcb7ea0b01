"""Who gets which language: pages, mails, jobs, the API and the command line."""

import json
import os
import re
import subprocess
import sys
from queue import SimpleQueue

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from ge06site import terminal_language
from notices.models import Role, User
from notices.operations import jobs, reminders
from tests.helpers import PASSWORD, example

FRENCH = {"Accept-Language": "fr-CH,fr;q=0.9,en;q=0.5"}


def said(language, english):
    with translation.override(language):
        text = translation.gettext(english)
    assert text != english
    return text


def language_of(client, path="/login/", headers=FRENCH):
    return client.get(path, headers=headers)["Content-Language"]


def choose(client, language, back="/"):
    return client.post("/language/", {"language": language, "back": back})


@pytest.fixture
def mail(settings, mailoutbox):
    settings.GE06_MAIL_URL, settings.GE06_URL = "smtp://localhost", "http://testserver"
    return mailoutbox


@pytest.mark.django_db
def test_the_browser_decides_until_a_visitor_chooses(client):
    assert said("fr", "Log in") in client.get("/login/", headers=FRENCH).text
    assert language_of(client, headers={"Accept-Language": "de"}) == "en"
    assert "model-translated" in client.get("/login/").text
    assert choose(client, "ru", "/login/?next=/SUI/").url == "/login/?next=/SUI/"
    assert language_of(client) == "ru"
    choose(client, "")
    assert language_of(client) == "fr"


@pytest.mark.django_db
@pytest.mark.parametrize("language", ["fr", "es", "ru", "ar"])
def test_the_menu_names_each_language_in_that_language(client, language):
    page = client.get("/login/", headers={"Accept-Language": language}).text
    names = re.findall(r'<button name="language" value="\w+"[^>]*>\W*(\w+)', page)
    assert names == ["English", "Français", "Español", "Русский", "العربية"]


def test_a_choice_follows_its_account_to_another_browser(visit, owner, teammate):
    choose(visit(owner), "ar")
    assert language_of(visit(owner), "/SUI/") == "ar"
    assert language_of(visit(teammate), "/SUI/") == "fr"


def test_the_menu_takes_only_its_languages_and_stays_on_the_site(web):
    assert choose(web, "de").status_code == 400
    assert User.objects.get().language == ""
    assert choose(web, "es", "https://example.org/").url == "/"


def test_the_choice_costs_a_save_no_query(web, owner, draft, settings, visit):
    def queries(client, name):
        draft.refresh_from_db()
        with CaptureQueriesContext(connection) as made:
            form = {"version": draft.version, "t_site_name": name}
            assert client.post(owner.url("draft", draft.pk), form).status_code < 400
        return len(made)

    choose(web, "fr")
    queries(web, "FIRST")
    with_choice = queries(web, "SECOND")
    settings.MIDDLEWARE = [name for name in settings.MIDDLEWARE if "follow_account" not in name]
    assert queries(visit(owner), "THIRD") == with_choice


def test_a_refused_upload_is_answered_in_the_browsers_language(client):
    response = client.post("/login/", headers=FRENCH, CONTENT_LENGTH=str(10**10))
    assert (response.status_code, response["Content-Language"]) == (413, "fr")


def test_an_invitation_is_in_its_readers_language_or_else_the_senders(web, owner, outsider, mail):
    User.objects.filter(pk=outsider.user_id).update(language="ru")
    for email in (outsider.user.email, "new@example.org"):
        page = web.post(owner.url("invite"), {"email": email, "role": Role.VIEWER}, headers=FRENCH)
        assert page["Content-Language"] == "fr"
    subjects = [said(language, "Invitation to GE06 Notices") for language in ("ru", "fr")]
    assert [each.subject for each in mail] == subjects


def test_a_password_reset_is_in_its_readers_language(client, web, owner, mail):
    choose(web, "es")
    client.post("/password/reset/", {"email": owner.user.email}, headers=FRENCH)
    assert mail[0].subject == said("es", "Your password for GE06 Notices")


def test_a_reminder_is_in_the_language_of_the_last_login(client, owner, mail):
    client.post("/login/", {"username": owner.user.email, "password": PASSWORD}, headers=FRENCH)
    draft = example(owner, "G12", t_site_name="")
    type(draft).objects.update(assignee=owner.user)
    owner.user.refresh_from_db()
    with translation.override("ru"):
        assert reminders.remind(owner)
    subject = said("fr", "GE06 Notices: what needs you today in %(symbol)s")
    assert mail[0].subject == subject % {"symbol": "SUI"}


def test_a_job_has_its_starters_language(owner, monkeypatch, django_capture_on_commit_callbacks):
    results = SimpleQueue()
    monkeypatch.setattr(jobs, "_finish", lambda _job, done: results.put(done.message))
    with django_capture_on_commit_callbacks(execute=True), translation.override("ar"):
        jobs.start(owner, "", lambda _progress: jobs.Done("/", translation.get_language()), "/")
    assert results.get(timeout=30) == "ar"


def test_the_api_follows_only_the_header_and_keeps_its_codes(web):
    choose(web, "ru")
    problem = "Send a valid token in the header “Authorization: Bearer TOKEN”."
    english, french = (web.get("/api/v1/SUI/drafts", headers=each) for each in ({}, FRENCH))
    assert problem in str(english.json())
    assert str(french.json()) != str(english.json())
    assert french["Content-Language"] == "fr"
    assert '"unauthorized"' in french.text


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({}, None),
        ({"LANG": "fr_CH.UTF-8"}, "fr"),
        ({"LANG": "fr_FR", "LC_MESSAGES": "ru_RU"}, "ru"),
        ({"LC_MESSAGES": "ru_RU", "LC_ALL": "C.UTF-8"}, None),
        ({"LC_ALL": "es_ES", "LANGUAGE": "de:ar"}, "ar"),
        ({"LANGUAGE": "en_GB:fr"}, None),
        ({"LANGUAGE": "", "LANG": "es_ES@euro"}, "es"),
        ({"LANG": "de_DE"}, None),
    ],
)
def test_the_locale_names_the_language(monkeypatch, variables, language):
    for name in terminal_language.VARIABLES:
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert terminal_language.from_locale() == language


def ge06(language, *arguments):
    command = [sys.executable, "-X", "importtime", "manage.py", *arguments]
    environment = {**os.environ, "LANGUAGE": language, "PYTHONUTF8": "1"}
    environment["DJANGO_SETTINGS_MODULE"] = "ge06site.settings"
    return subprocess.run(
        command, env=environment, capture_output=True, encoding="utf-8", check=False
    )


@pytest.mark.slow
def test_the_locale_changes_only_the_messages_of_findings(tmp_path):
    path = tmp_path / "notice.txt"
    path.write_text("<HEAD>\n</HEAD>\n")
    runs = [ge06(language, "validate", "--format", "json", path) for language in ("en", "fr")]
    english, french = (json.loads(run.stdout)["files"][0]["findings"] for run in runs)
    assert english
    for one, other in zip(english, french, strict=True):
        assert one.pop("message") != other.pop("message")
        assert one == other
    assert "django" not in runs[1].stderr


@pytest.mark.slow
def test_the_commands_of_the_service_follow_the_locale():
    advice = "No mail server is set. Set GE06_MAIL_URL, GE06_MAIL_FROM and GE06_URL."
    assert said("ru", advice) in ge06("ru", "remind").stderr
