import pytest
from axes.models import AccessAttempt

from tests.helpers import PASSWORD

PROXY = "192.0.2.1"


@pytest.mark.parametrize(
    ("forwarded", "remote", "counted"),
    [
        ("192.0.2.9", PROXY, "192.0.2.9"),
        ("192.0.2.9:51234", PROXY, "192.0.2.9"),
        ("198.51.100.7, 192.0.2.9:80", PROXY, "192.0.2.9"),
        ("2001:DB8:0::1", PROXY, "2001:db8::1"),
        ("2001:db8::1:80", PROXY, "2001:db8::1:80"),
        ("2001:db8::1:51234", PROXY, "2001:db8::1"),
        ("[2001:db8::1]", PROXY, "2001:db8::1"),
        ("[2001:db8::1]:443", PROXY, "2001:db8::1"),
        ("[fe80::1%eth0]:443", PROXY, "fe80::1"),
        ("::ffff:192.0.2.9", PROXY, "192.0.2.9"),
        *[
            (rubbish, PROXY, PROXY)
            for rubbish in ["", "unknown", "unix:", "192.0.2.9,", "192.0.2.999", "[", "é", "1" * 99]
        ],
        ("unknown", "", "0.0.0.0"),
        ("", "localhost", "0.0.0.0"),
    ],
)
def test_failed_logins_are_counted_whatever_the_proxy_sends(
    client, owner, settings, forwarded, remote, counted
):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

    def log_in(password):
        fields = {"username": owner.user.email, "password": password}
        sent = {"HTTP_X_FORWARDED_FOR": forwarded, "REMOTE_ADDR": remote}
        return client.post("/login/", fields, **sent).status_code

    assert [log_in("wrong"), log_in("wrong")] == [200, 200]
    attempts = AccessAttempt.objects.values_list("ip_address", "failures_since_start")
    assert list(attempts) == [(counted, 2)]
    assert log_in(PASSWORD) == 302
