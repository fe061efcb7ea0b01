import logging

import pytest

from ge06site import variables
from ge06site.logs import DiscreetFormatter
from notices.ge06.messages import ExplainedError
from tests.site.processes import ge06

ISSUER = {"GE06_OIDC_ISSUER": "https://login.example.org"}


@pytest.mark.parametrize(
    ("parse", "text", "others", "cause"),
    [
        (variables.oidc_issuer, "login.example.org", {}, "must begin with"),
        (variables.oidc_issuer, "http://login.example.org", {}, "unless it is on this machine"),
        (variables.oidc_issuer, "https://me:hunter2@example.org", {}, "only a scheme"),
        (variables.oidc_issuer, "https://example.org/.well-known/a", {}, "address only"),
        (variables.oidc_issuer, "", {"GE06_OIDC_CLIENT_ID": "ge06"}, "issuer address"),
        (variables.oidc_credential, "", ISSUER, "needs this too"),
        (variables.oidc_credential, "hunter2é", ISSUER, "printable ASCII"),
        (variables.passwords, "no", ISSUER, "“on” or “off”"),
        (variables.passwords, "off", {}, "nobody can log in"),
    ],
)
def test_a_bad_value_is_explained(monkeypatch, parse, text, others, cause):
    for name, value in others.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(ExplainedError) as refusal:
        parse(text)
    assert cause in str(refusal.value.message)
    assert "hunter2" not in str(refusal.value.message)


def test_a_login_link_is_hidden_in_the_log():
    record = logging.makeLogRecord({"msg": "Not Found: /login/link/T0KEN/"})
    assert DiscreetFormatter([]).format(record).endswith("/login/link/[hidden]/")


@pytest.mark.slow
def test_the_start_does_not_ask_the_provider_and_the_log_hides_the_secret(tmp_path, provider):
    code = (
        "import logging; from django.conf import settings as s\n"
        "from django.core.management import call_command; call_command('check')\n"
        "logging.error('%s %s', s.GE06_OIDC_CLIENT_SECRET, s.GE06_PASSWORDS)"
    )
    provider.received.clear()
    result = ge06(
        tmp_path,
        *["shell", "-c", code],
        GE06_OIDC_ISSUER=provider.address,
        GE06_OIDC_CLIENT_ID="ge06",
        GE06_OIDC_CLIENT_SECRET="hunter2",
        GE06_PASSWORDS="off",
    )
    assert "[hidden] False" in result.stderr
    assert provider.received == {}
