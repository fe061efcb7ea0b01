import logging
import re
import secrets
import sys
from urllib.parse import quote

import pytest

from ge06site import variables
from ge06site.logs import DiscreetFormatter
from notices.ge06.messages import ExplainedError
from tests.helpers import ROOT
from tests.site.processes import GE06, ge06, run

KEY = secrets.token_urlsafe(50)
ALL_BAD = {
    "GE06_URL": "notices.example.org",
    "GE06_SECRET_KEY": "hunter2",
    "DATABASE_URL": "postgres://ge06:hunter2@localhost:port/ge06",
    "GE06_MAIL_URL": "imap://ge06:hunter2@localhost",
    "GE06_MAIL_FROM": "",
    "GE06_TIME_ZONE": "Europe/Atlantis",
    "GE06_TERRAIN_DIR": "no such folder",
    "GE06_TERRAIN_SOURCE": "https://me:hunter2@mirror.example.org",
    "GE06_TILE_URL": "https://tiles.example.org/",
}


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (variables.site_url, "notices.example.org", "must begin with"),
        (variables.site_url, "https://example.org/notices", "under a path"),
        (variables.site_url, "https://me:hunter2@example.org", "only a scheme"),
        (variables.site_url, "https://", "needs a host"),
        (variables.site_url, "https://[::1", "cannot be read"),
        (variables.database, "mysql://me:hunter2@localhost/db", "must begin with"),
        (variables.database, "postgres://me:hunter2/x@localhost/db", "percent-encoded"),
        (variables.database, "postgres://me:12/hunter2@localhost/db", "percent-encoded"),
        (variables.database, "postgres://me:hunter2@localhost", "name a database"),
        (variables.database, "sqlite://", "name a database"),
        (variables.mail_server, "smtp://me:hunter2@localhost:70000", "1 to 65535"),
        (variables.mail_server, "smtp://me:hunter2@localhost", "needs GE06_URL"),
        (variables.mail_sender, "Notices", "sender's address"),
        (variables.mail_sender, "a@example.org, b@example.org", "one sender's address"),
        (variables.mail_sender, "a@example.org; b", "one sender's address"),
        (variables.mail_sender, "Notices <a@example.org> GE06", "one sender's address"),
        (variables.mail_sender, "Notices, GE06 <a@example.org>", "needs quotes"),
        (variables.mail_sender, "Notices\r <a@example.org>", "sender's address"),
        (variables.mail_sender, "a@example..org", "sender's address"),
        (variables.mail_sender, "a@[example.org", "sender's address"),
        (variables.mail_sender, "fréquences@example.org", "only ASCII"),
        (variables.mail_server, "smtp://mail..example.org", "needs a host"),
        (variables.mail_server, f"smtp://{'m' * 64}.example.org", "needs a host"),
        (variables.secret_key, "hunter2", "50 random"),
        (variables.secret_key, "a" * 60, "50 random"),
        (variables.time_zone, "../zone", "not a time zone"),
        (variables.terrain_source, "no", "must be “off”"),
        (variables.terrain_source, "ftp://example.org", "must begin with"),
        (variables.terrain_source, "https://me:hunter2@example.org", "only a scheme"),
        (variables.terrain_folder, __file__, "cannot be read"),
        (variables.tile_origins, "https://example.org/{z}/{x}.png", "{z}, {x} and {y}"),
        (variables.tile_origins, "https://t{s}.example.org/{z}/{x}/{y}", "placeholder"),
    ],
)
def test_a_bad_value_is_explained_without_its_secret(parse, text, cause):
    with pytest.raises(ExplainedError) as refusal:
        parse(text)
    assert cause in str(refusal.value.message)
    assert "hunter2" not in str(refusal.value.message)


@pytest.mark.parametrize(
    "login", ["me:hunter2é", "me:hunter2%C3%A9", "me:hunter2%E9", "mé:hunter2"]
)
def test_a_mail_login_outside_ascii_is_refused(monkeypatch, login):
    monkeypatch.setenv("GE06_URL", "https://example.org")
    with pytest.raises(ExplainedError, match="must be ASCII"):
        variables.mail_server(f"smtp://{login}@localhost")


def test_good_values_are_understood(monkeypatch):
    monkeypatch.setenv("GE06_URL", "https://example.org")
    assert variables.site_url("HTTPS://Example.org:8443/") == "https://example.org:8443"
    mail = variables.mail_server("smtp+tls://me:a%2Fb@localhost")
    assert (mail["port"], mail["password"]) == (587, "a/b")
    assert variables.mail_sender("Notices <a@example.org>") == "Notices <a@example.org>"
    tiles = variables.tile_origins("https://{s}.example.org:8443/{z}/{x}/{y}@2x.png")
    assert tiles == ["https://*.example.org:8443"]
    options = variables.database("postgres:///ge06?connect_timeout=9")["OPTIONS"]
    assert options == {"connect_timeout": 9}


@pytest.mark.parametrize(
    "command",
    [[*GE06, "serve", "--port=0"], [*GE06, "migrate"], [sys.executable, "-m", "ge06site.wsgi"]],
    ids=["serve", "migrate", "wsgi"],
)
def test_nothing_starts_with_bad_settings_and_each_is_named(tmp_path, command):
    result = run(command, tmp_path, **ALL_BAD)
    assert result.returncode != 0
    assert set(re.findall(r"(\w+): \(ge06.E001\)", result.stderr)) == set(ALL_BAD)
    assert not re.search("Traceback|hunter2", result.stderr)
    assert not list(tmp_path.iterdir())


@pytest.fixture
def unwritable(tmp_path):
    """Under a file, since permissions do not stop root."""
    (tmp_path / "file").touch()
    return tmp_path / "file" / "data"


def test_an_unwritable_data_folder_is_explained(unwritable):
    result = ge06(unwritable, "serve", "--port=0")
    assert f"The data folder {unwritable} cannot be used" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_database_that_cannot_be_opened_is_explained(tmp_path, unwritable):
    result = ge06(tmp_path, "migrate", DATABASE_URL=f"sqlite:///{unwritable}")
    assert (result.returncode, result.stderr.splitlines()[0]) == (2, "The database cannot be used:")


def test_the_documented_set_up_is_clean_and_needs_no_data_folder(unwritable):
    documented = dict(re.findall(r"^(\w+)=(.*)", (ROOT / "deploy/ge06.env").read_text(), re.M))
    arguments = ["check", "--deploy", "--fail-level=DEBUG"]
    result = ge06(unwritable, *arguments, **documented | {"GE06_SECRET_KEY": KEY})
    assert (result.stderr, result.returncode) == ("", 0)
    assert "no issues (0 silenced)" in result.stdout


def test_the_manual_lists_just_the_variables_that_are_read():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "ge06site").glob("*.py"))
    manual = (ROOT / "docs/deployment.md").read_text("utf-8").partition("## Settings")[2]
    listed = re.findall(r"^\| `(\w+)`", manual.partition("\n## ")[0], re.M)
    assert set(listed) == set(re.findall(r'(?:text|read)\(\s*"([A-Z0-9_]+)"', source))


@pytest.mark.parametrize(
    "link", ["/setup/T0KEN/", "/join/a_b-T0KEN", "/password/reset/MQ/c-T0KEN/"]
)
@pytest.mark.parametrize(
    "disguise",
    [
        str,
        lambda link: f"/login/?next={quote(link, safe='')}%0Aforged",
        lambda link: quote(f"/login/?next={quote(link, safe='')}", safe=""),
        lambda link: "".join(f"%{ord(sign):02x}" for sign in link),
    ],
)
def test_a_token_is_hidden_in_the_log_however_it_is_written(link, disguise):
    record = logging.makeLogRecord({"msg": "Not Found: %s", "args": (disguise(link),)})
    line = DiscreetFormatter([]).format(record)
    assert re.fullmatch(r".*Not Found: \S*/\[hidden\]\S*", line)
    assert "T0KEN" not in line


def test_the_configured_log_hides_passwords_and_the_key_even_in_a_traceback(tmp_path):
    code = (
        "import logging, os; from django.conf import settings as s\n"
        "try: raise ValueError(os.environ['DATABASE_URL'], s.EMAIL_HOST_PASSWORD, s.SECRET_KEY)\n"
        "except ValueError: logging.getLogger('gunicorn.error').exception('GET /join/T0KEN/')"
    )
    logged = ge06(
        tmp_path,
        *["shell", "-c", code],
        GE06_URL="https://example.org",
        GE06_SECRET_KEY=KEY,
        DATABASE_URL="postgres://ge06:first%2fword@localhost/ge06",
        GE06_MAIL_URL="smtp://ge06:second%20word@localhost",
    ).stderr
    assert "GET /join/[hidden]/" in logged
    assert "('postgres://ge06:[hidden]@localhost/ge06', '[hidden]', '[hidden]')" in logged
