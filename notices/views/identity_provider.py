"""The conversation with the OpenID Connect provider, through mozilla-django-oidc.

The library's backend is not among Django's: it only says who someone is, and opens no account.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qsl, quote, urlsplit

import jwt
import requests
from django.conf import settings
from django.core.exceptions import SuspiciousOperation, ValidationError
from django.core.validators import validate_email
from django.http import HttpRequest, HttpResponse
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationRequestView

from notices.ge06.messages import ExplainedError, _, excerpt
from notices.operations.sign_on import Identity

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 5
CLOCK_DIFFERENCE_SECONDS = 60
_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
# The library reads the provider's JSON without looking at its shape.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


class ProviderError(ExplainedError):
    """The fault is the provider's or the operator's, not the person's."""


@contextmanager
def _explaining_faults() -> Iterator[None]:
    try:
        yield
    except ExplainedError:
        raise
    except (requests.ConnectionError, requests.Timeout) as error:
        logger.warning("The identity provider cannot be reached: %r", error)
        problem = _(
            "The identity provider cannot be reached. Try again later, or ask the operator of"
            " this site for a login link."
        )
        raise ProviderError(problem) from error
    except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, *_MALFORMED) as error:
        logger.warning("The identity provider's answer was refused: %r", error)
        problem = _(
            "The identity provider's answer cannot be accepted. Try again. If that fails too, the"
            " operator of this site finds the cause in its log."
        )
        raise ProviderError(problem) from error


def _discover() -> dict[str, Any]:
    """The library's settings. Asked at each sign-on, so that a start never waits for them."""
    issuer = settings.GE06_OIDC_ISSUER.rstrip("/")
    answer = requests.get(f"{issuer}/.well-known/openid-configuration", timeout=TIMEOUT_SECONDS)
    answer.raise_for_status()
    found = answer.json()
    if found["issuer"].rstrip("/") != issuer:
        raise ValueError(f"It calls itself {found['issuer']}, unlike GE06_OIDC_ISSUER.")
    endpoints = {
        "OIDC_OP_AUTHORIZATION_ENDPOINT": found["authorization_endpoint"],
        "OIDC_OP_TOKEN_ENDPOINT": found["token_endpoint"],
        "OIDC_OP_JWKS_ENDPOINT": found["jwks_uri"],
    }
    if "userinfo_endpoint" in found:
        endpoints["OIDC_OP_USER_ENDPOINT"] = found["userinfo_endpoint"]
    for address in endpoints.values():
        if urlsplit(address).scheme not in {"https", urlsplit(issuer).scheme}:
            raise ValueError(f"Its endpoint {address} does not use https.")
    # The library adds a query of its own to this address.
    login_page, _mark, query = found["authorization_endpoint"].partition("?")
    methods = found.get("token_endpoint_auth_methods_supported", ["client_secret_basic"])
    is_basic, secret = "client_secret_basic" in methods, settings.GE06_OIDC_CLIENT_SECRET
    return {
        "issuer": found["issuer"],
        "OIDC_OP_USER_ENDPOINT": None,
        **endpoints,
        "OIDC_OP_AUTHORIZATION_ENDPOINT": login_page,
        "OIDC_AUTH_REQUEST_EXTRA_PARAMS": dict(parse_qsl(query)),
        "OIDC_AUTHENTICATION_CALLBACK_URL": "signed-on",
        "OIDC_RP_CLIENT_ID": settings.GE06_OIDC_CLIENT_ID,
        # RFC 6749 wants the secret percent-encoded in the header, which the library leaves out.
        "OIDC_RP_CLIENT_SECRET": quote(secret, safe="") if is_basic else secret,
        "OIDC_TOKEN_USE_BASIC_AUTH": is_basic,
        "OIDC_RP_SCOPES": "openid email profile",
        # This only makes the library fetch the published key. The key names the algorithm.
        "OIDC_RP_SIGN_ALGO": "RS256",
        "OIDC_USE_PKCE": True,
        "OIDC_TIMEOUT": TIMEOUT_SECONDS,
    }


class _Discovered:
    def __init__(self) -> None:
        self.discovered = _discover()
        super().__init__()

    def get_settings(self, name: str, *default: Any) -> Any:
        return self.discovered.get(name, *default)


class _Departure(_Discovered, OIDCAuthenticationRequestView):  # type: ignore[misc]
    pass


class _Arrival(_Discovered, OIDCAuthenticationBackend):  # type: ignore[misc]
    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """The library insists on a key id, which a provider with one key may leave out."""
        answer = requests.get(self.OIDC_OP_JWKS_ENDPOINT, timeout=TIMEOUT_SECONDS)
        answer.raise_for_status()
        header = jwt.get_unverified_header(token)
        for key in answer.json()["keys"]:
            is_named = "kid" not in header or header["kid"] == key.get("kid")
            signs = key.get("use", "sig") == "sig"
            if is_named and signs and key.get("alg", header["alg"]) == header["alg"]:
                return jwt.PyJWK(key)
        raise ValueError("The token's key is not among the published ones.")

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        """The library checks neither the issuer nor the audience."""
        claims: dict[str, Any] = jwt.decode(
            token,
            key,
            algorithms=_ALGORITHMS,
            issuer=self.discovered["issuer"],
            audience=settings.GE06_OIDC_CLIENT_ID,
            leeway=CLOCK_DIFFERENCE_SECONDS,
            options={"require": ["exp", "sub"]},
        )
        if claims.get("azp", settings.GE06_OIDC_CLIENT_ID) != settings.GE06_OIDC_CLIENT_ID:
            raise ValueError("The token was issued to another client.")
        return claims

    def get_or_create_user(
        self, access_token: str, id_token: str, payload: dict[str, Any]
    ) -> Identity:
        claims = payload
        if self.OIDC_OP_USER_ENDPOINT and not {"email", "email_verified"} <= payload.keys():
            claims = self.get_userinfo(access_token, id_token, payload)
            if claims["sub"] != payload["sub"]:
                raise ValueError("The user information is about another subject than the token.")
        return _identity(self.discovered["issuer"], claims)


def _identity(issuer: str, claims: dict[str, Any]) -> Identity:
    subject, email = claims["sub"], claims.get("email") or ""
    if not (0 < len(subject) <= 255 and subject.isprintable()):
        raise ValueError("The subject is not 1 to 255 printable characters.")
    try:
        validate_email(email if len(email) <= 254 else "")
    except ValidationError as error:
        problem = _("The identity provider gave no usable e-mail address for you.")
        raise ExplainedError(problem) from error
    # Some providers send the word instead of the value.
    if claims.get("email_verified") is not True and claims.get("email_verified") != "true":
        raise ExplainedError(
            _(
                "The identity provider has not verified the address %(email)s. Have it verified"
                " there, and sign on again.",
                email=email,
            )
        )
    # Lowering the Kelvin sign would give the k of another person's address.
    email = "".join(letter.lower() if letter.isascii() else letter for letter in email)
    name = "".join(filter(str.isprintable, " ".join((claims.get("name") or "").split())))
    return Identity(issuer, subject, email, (name or email)[:100])


def send_to_provider(request: HttpRequest) -> HttpResponse:
    """The session keeps the state, the nonce, the PKCE verifier and a safe `next`."""
    with _explaining_faults():
        response: HttpResponse = _Departure().get(request)
    return response


def identify(request: HttpRequest) -> Identity:
    """Who has come back from the provider."""
    begun = request.session.get("oidc_states", {}).pop(request.GET.get("state"), None)
    if begun is None:
        problem = _("This sign-on was not begun in this browser, or is over. Sign on again.")
        raise ExplainedError(problem)
    request.session.modified = True
    if "error" in request.GET or not request.GET.get("code"):
        cause = excerpt(request.GET.get("error", "no code"))
        problem = _("The identity provider did not sign you on (%(cause)s).", cause=cause)
        raise ExplainedError(problem)
    with _explaining_faults():
        identity: Identity = _Arrival().authenticate(
            request, nonce=begun["nonce"], code_verifier=begun["code_verifier"]
        )
    return identity
