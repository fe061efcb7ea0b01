"""Single sign-on, against a provider on the loopback."""

import socket
import time
from base64 import urlsafe_b64encode
from hashlib import sha256

import jwt
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import ec
from django.core.management import CommandError
from django.test import Client

from notices.models import Invitation, Role, Token, User
from notices.views import identity_provider
from tests.helpers import text_of
from tests.views.test_people import NEWCOMER, command, invite, link_in, log_in

OWNER, NEW = "owner@example.org", "newcomer@example.org"
DISCOVERY, TOKEN = "/.well-known/openid-configuration", "/oauth2/token"

pytestmark = pytest.mark.django_db


def way_back(client, wanted="", **answer):
    at_provider = client.get("/sso/", {"next": wanted}).url
    return requests.post(at_provider, answer, allow_redirects=False).headers["Location"]


@pytest.fixture
def sign_on(provider):
    def sign_on(client, email=OWNER, subject="first", wanted="", **claims):
        provider.know(subject, email, **claims)
        return client.get(way_back(client, wanted, sub=subject))

    return sign_on


def is_in(client):
    return client.get("/administrations/").status_code == 200


def test_without_an_issuer_there_is_no_single_sign_on(client):
    assert "/sso/" not in client.get("/login/").text
    assert {client.get(path).status_code for path in ["/sso/", "/sso/callback/"]} == {404}


def test_the_first_use_ties_the_account_and_leaves_its_password_and_sessions(
    web, client, sign_on, provider
):
    assert sign_on(client, "Owner@Example.org", wanted="/SUI/?q=a").url == "/SUI/?q=a"
    assert User.objects.values_list("issuer", "subject").get() == (provider.address, "first")
    assert is_in(client)
    assert is_in(web)
    assert log_in(Client(), "owner") == 302


def test_the_code_is_redeemed_with_the_verifier_of_the_challenge(owner, client, sign_on, provider):
    sign_on(client)
    asked, verifier = provider.received["/oauth2/authorize"], provider.received[TOKEN]
    digest = urlsafe_b64encode(sha256(verifier["code_verifier"].encode()).digest())
    assert asked["code_challenge"] == digest.decode().rstrip("=")
    assert asked["code_challenge_method"] == "S256"


@pytest.mark.parametrize("wanted", ["https://example.org/", "//example.org", "javascript:a()"])
def test_next_never_leads_to_another_site(owner, client, sign_on, wanted):
    assert sign_on(client, wanted=wanted).url == "/"


@pytest.mark.parametrize("verified", [False, None, "false", 1])
def test_an_unverified_address_opens_nothing(web, client, sign_on, verified):
    link = link_in(invite(web).text)
    for email, wanted in [(OWNER, ""), (NEW, link)]:
        page = sign_on(client, email, wanted=wanted, email_verified=verified)
        assert "has not verified" in text_of(page)
        assert not is_in(client)
    assert User.objects.get().subject == ""


@pytest.mark.parametrize("email", [None, "nobody", "a\0@example.org", "a" * 250 + "@example.org"])
def test_an_unusable_address_is_explained(client, sign_on, email):
    assert "no usable e-mail address" in text_of(sign_on(client, email))


def test_an_address_that_only_looks_alike_opens_nothing(enrol, client, sign_on):
    enrol("Kim", Role.MANAGER)
    assert sign_on(client, "\N{KELVIN SIGN}im@example.org").status_code == 403


def test_a_stranger_gets_no_account(owner, client, sign_on):
    assert "has no account here" in text_of(sign_on(client, NEW))
    assert User.objects.count() == 1


def test_a_newcomer_joins_with_the_invited_role_and_no_password(web, client, sign_on):
    assert sign_on(client, NEW, wanted=link_in(invite(web).text), name="New\nComer").url == "/SUI/"
    user = User.objects.get(email=NEW)
    assert (user.name, user.has_usable_password(), user.unproved_since) == (
        "New Comer",
        False,
        None,
    )
    assert user.memberships.get().role == Role.APPROVER
    assert not Invitation.objects.exists()


@pytest.mark.parametrize("email", [OWNER, "other@example.org"])
def test_an_invitation_admits_only_its_address(web, client, sign_on, email):
    page = sign_on(client, email, wanted=link_in(invite(web).text))
    assert f"is for {NEW}, but you signed on as {email}" in text_of(page)
    assert (Invitation.objects.count(), User.objects.get().subject) == (1, "")


def test_another_subject_is_refused_until_the_operator_unties(owner, client, sign_on):
    sign_on(earlier := Client())
    assert "tied to another identity" in text_of(sign_on(client, subject="second"))
    assert not is_in(client)
    command("addtoken", "SUI", OWNER)
    command("untie", OWNER)
    assert not is_in(earlier)
    assert not Token.objects.exists()
    with pytest.raises(CommandError, match="not tied"):
        command("untie", OWNER)
    sign_on(client, subject="second")
    assert is_in(client)


def test_the_same_subject_of_another_issuer_is_another_person(owner, client, sign_on):
    User.objects.update(issuer="https://earlier.example.org", subject="first")
    assert sign_on(client).status_code == 403
    assert "untied: 1" in command("untie", "--all")
    assert sign_on(client).status_code == 302


def test_a_changed_address_opens_its_account_and_never_a_colleagues(
    owner, teammate, client, sign_on
):
    sign_on(Client())
    for email in ["renamed@example.org", teammate.user.email]:
        sign_on(client, email)
        page = client.get("/administrations/")
        assert page.context["user"] == owner.user
        assert page.context["user"].email == "renamed@example.org"
    assert "Another account here has your new address" in text_of(page)


def test_a_closed_account_stays_closed(owner, client, sign_on):
    User.objects.update(is_active=False)
    assert "is closed" in text_of(sign_on(client))


def test_the_holder_of_an_unproved_address_is_out_once_its_owner_signs_on(web, client, sign_on):
    holder = Client()
    link = web.post("/SUI/people/invite/", {"email": NEW, "role": Role.MANAGER}).text
    holder.post(link_in(link), NEWCOMER)
    spare_key = link_in(invite(holder, "accomplice@example.org").text)
    login_link = command("loginlink", NEW).split(":8000")[1].strip()

    sign_on(client, NEW)

    assert "copied invitation" in text_of(client.get("/SUI/"))
    assert not is_in(holder)
    assert log_in(Client(), "newcomer") == 200
    assert {Client().get(link).status_code for link in [spare_key, login_link]} == {404}
    assert User.objects.get(email=NEW).unproved_since is None


def test_a_handed_over_address_opens_the_new_account(owner, client, sign_on, settings):
    settings.GE06_PASSWORDS = False
    sign_on(earlier := Client())
    assert "single sign-on" in command("resetpassword", OWNER, "--new-owner", "Successor")
    sign_on(client, subject="second")
    assert client.get("/").context["user"].name == "Successor"
    assert not is_in(earlier)
    assert User.objects.get(pk=owner.user.pk).subject == ""


def test_the_way_back_works_once_and_only_in_the_browser_that_began(owner, client, provider):
    provider.know("first", OWNER)
    back = way_back(client, sub="first")
    assert "not begun in this browser" in text_of(Client().get(back))
    assert client.get(back).status_code == 302
    assert client.get(back).status_code == 403


def test_a_refusal_at_the_provider_is_explained(client, provider):
    state = client.get("/sso/").url.partition("state=")[2].partition("&")[0]
    page = client.get("/sso/callback/", {"state": state, "error": "access_denied"})
    assert "did not sign you on (access_denied)" in text_of(page)


def reissue(provider, changes, is_published=True):
    """Has the provider sign changed tokens with a new key. None removes a claim."""
    key, other = (ec.generate_private_key(ec.SECP256R1()) for _each in range(2))
    public = (key if is_published else other).public_key()
    published = jwt.algorithms.ECAlgorithm.to_jwk(public, as_dict=True) | {"kid": "new"}

    def spoil(answer):
        claims = jwt.decode(answer["id_token"], options={"verify_signature": False}) | changes
        claims = {name: value for name, value in claims.items() if value is not None}
        return answer | {"id_token": jwt.encode(claims, key, "ES256", {"kid": "new"})}

    provider.spoil |= {TOKEN: spoil, "/jwks": lambda _answer: {"keys": [published]}}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"iss": "https://other.example.org"}, "InvalidIssuer"),
        ({"aud": "other"}, "InvalidAudience"),
        ({"aud": None}, "MissingRequiredClaim"),
        ({"azp": "other"}, "another client"),
        ({"exp": 1}, "Expired"),
        ({"nonce": "other"}, "Nonce"),
        ({"sub": ""}, "subject"),
        ({"sub": "other", "email": None}, "another subject"),
    ],
)
def test_a_wrong_token_is_refused(owner, client, sign_on, provider, caplog, changes, cause):
    reissue(provider, changes)
    assert sign_on(client).status_code == 502
    assert cause in caplog.text
    assert not is_in(client)


def test_a_token_signed_with_an_unpublished_key_is_refused(
    owner, client, sign_on, provider, caplog
):
    reissue(provider, {}, is_published=False)
    assert sign_on(client).status_code == 502
    assert "InvalidSignature" in caplog.text


def test_a_fast_clock_and_an_address_outside_the_token_are_accepted(
    owner, client, sign_on, provider
):
    reissue(provider, {"iat": int(time.time()) + 30, "email": None, "email_verified": None})
    assert sign_on(client).status_code == 302


@pytest.mark.parametrize("path", [DISCOVERY, TOKEN, "/jwks"])
def test_a_broken_answer_is_explained(owner, client, provider, path):
    provider.know("first", OWNER)
    for broken in ["<html>", [], {}, ("", 500)]:
        provider.spoil.clear()
        back = way_back(client, sub="first")
        provider.spoil[path] = lambda _answer, broken=broken: broken
        assert "cannot be accepted" in text_of(client.get(back))


@pytest.mark.parametrize(
    "change", [{"issuer": "https://other.example.org"}, {"authorization_endpoint": "data:,a"}]
)
def test_a_wrong_discovery_document_is_refused(client, provider, change):
    provider.spoil[DISCOVERY] = lambda answer: answer | change
    assert client.get("/sso/").status_code == 502


def test_a_provider_that_is_down_or_silent_is_explained(client, provider, settings, monkeypatch):
    back = way_back(client, sub="first")
    provider.stop()
    assert "cannot be reached" in text_of(client.get(back))
    assert client.get("/login/").status_code == 200
    monkeypatch.setattr(identity_provider, "TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.GE06_OIDC_ISSUER = f"http://127.0.0.1:{silent.getsockname()[1]}"
        assert "cannot be reached" in text_of(client.get("/sso/"))
