"""Turn each variable's text into settings, or say what is wrong with it.

No message repeats a URL or a key, which may hold a secret.
"""

import os
import re
from email.utils import parseaddr
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit
from zoneinfo import available_timezones

import dj_database_url
from django.core.mail.message import forbid_multi_line_headers, sanitize_address

from notices.ge06.messages import ExplainedError, _, excerpt

from . import environment

_MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_COPERNICUS = "https://copernicus-dem-90m.s3.amazonaws.com"


def _url(text: str, schemes: list[str], example: str) -> SplitResult:
    if text.partition("://")[0].lower() not in schemes or "://" not in text:
        starts = ", ".join(f"{scheme}://" for scheme in schemes)
        problem = _(
            "It must begin with one of %(starts)s as in %(example)s", starts=starts, example=example
        )
        raise ExplainedError(problem)
    try:
        address = urlsplit(text)
        # A password with a bare / or # ends the host early, and leaves its @ behind.
        if address.port != 0 and "@" not in address.fragment and not _is_cut(address):
            return address
    except ValueError:
        pass
    raise ExplainedError(
        _(
            "Its host or port cannot be read. A port is a number from 1 to 65535, and in a"
            " password the signs / ? # [ ] must be percent-encoded, as %(example)s for /.",
            example="%2F",
        )
    )


def _is_cut(address: SplitResult) -> bool:
    return ":" in address.netloc and "@" not in address.netloc and "@" in address.path.split("{")[0]


def _require_host(address: SplitResult) -> None:
    # Python cannot look up a name with an empty part, or a part of over 63 characters.
    parts = (address.hostname or "").removesuffix(".").split(".")
    if not all(re.fullmatch(r"[a-z0-9_:{}-]{1,63}", part) for part in parts):
        raise ExplainedError(
            _("It needs a host name of ASCII letters, digits, hyphens and dots, or an IP address.")
        )


def site_url(text: str) -> str:
    if not text:
        return ""
    address = _url(text, ["https", "http"], "https://notices.example.org")
    _require_host(address)
    if address.path.strip("/") or address.query or address.fragment or "@" in address.netloc:
        raise ExplainedError(
            _("It may hold only a scheme, a host and a port: the service cannot run under a path.")
        )
    return f"{address.scheme}://{address.netloc.lower()}"


def secret_key(text: str) -> str:
    key = text or environment.kept_secret_key()
    if len(key) < 50 or len(set(key)) < 5:
        raise ExplainedError(
            _(
                "The key, from this variable or the data folder's file secret-key, needs 50 random"
                " characters or more. This makes one: %(command)s",
                command="python3 -c 'import secrets; print(secrets.token_urlsafe(50))'",
            )
        )
    return key


def database(text: str) -> dict[str, Any]:
    if not text:
        path = environment.writable_data_folder() / "notices.sqlite3"
        return _sqlite({"ENGINE": "django.db.backends.sqlite3", "NAME": path})
    example = "postgres://user:password@host/database"
    address = _url(text, ["postgres", "postgresql", "sqlite"], example)
    found: dict[str, Any] = dict(dj_database_url.parse(text))
    if found["NAME"] in {"", ":memory:"}:
        raise ExplainedError(_("It must name a database, as in %(example)s", example=example))
    if address.scheme == "sqlite":
        return _sqlite(found)
    # Without it a silent server would keep a thread for ever.
    options = {"connect_timeout": 5} | found.get("OPTIONS", {})
    return found | {"ENGINE": "ge06site.postgresql", "OPTIONS": options}


def _sqlite(found: dict[str, Any]) -> dict[str, Any]:
    # Writers queue for the lock at BEGIN; a deferred transaction would fail in mid-write.
    options = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        # 24 MB of cache hold the list's indexes for 50,000 drafts.
        "init_command": "PRAGMA journal_mode=WAL;PRAGMA synchronous=FULL;PRAGMA cache_size=-24000",
    }
    return found | {"OPTIONS": options}


def mail_server(text: str) -> dict[str, Any]:
    if not text:
        return {}
    address = _url(text, list(_MAIL_PORTS), "smtp+tls://user:password@mail.example.org")
    _require_host(address)
    if not environment.text("GE06_URL"):
        raise ExplainedError(_("Mail needs GE06_URL too, for the links in it."))
    user, password = unquote(address.username or ""), unquote(address.password or "")
    if not (user + password).isascii():
        raise ExplainedError(
            _("Its user name and password must be ASCII: Python can send nothing else.")
        )
    return {
        "scheme": address.scheme,
        "host": address.hostname,
        "port": address.port or _MAIL_PORTS[address.scheme],
        "user": user,
        "password": password,
    }


def _is_sender(text: str) -> bool:
    try:
        # What Django does with it for the header, and for the envelope.
        forbid_multi_line_headers("From", text, "utf-8")
        address = parseaddr(sanitize_address(text, "utf-8"))[1]
    except Exception:  # noqa: BLE001 - Python's address parser fails in many ways
        return False
    # Django encodes a mailbox name outside ASCII into one that no server knows.
    return bool(re.fullmatch(r"[^@\s]+@[^@\s]+", address)) and "=?" not in address


def mail_sender(text: str) -> str:
    if not _is_sender(text):
        raise ExplainedError(
            _(
                "Mail needs one sender's address here, with only ASCII before its @. A name that"
                " holds punctuation needs quotes, as in %(example)s",
                example='"Notices, GE06" <notices@example.org>',
            )
        )
    return text


def oidc_issuer(text: str) -> str:
    if not text:
        if environment.text("GE06_OIDC_CLIENT_ID") or environment.text("GE06_OIDC_CLIENT_SECRET"):
            raise ExplainedError(_("Single sign-on needs the provider's issuer address here."))
        return ""
    address = _url(text, ["https", "http"], "https://login.example.org/realms/office")
    _require_host(address)
    if not re.fullmatch(r"[!-~]*", text) or re.search(r"[@?#{}]", text):
        raise ExplainedError(
            _("It may hold only a scheme, a host, a port and a path, in ASCII without spaces.")
        )
    if address.scheme == "http" and address.hostname not in {"localhost", "127.0.0.1", "::1"}:
        raise ExplainedError(_("It must begin with https:// unless it is on this machine."))
    if "/.well-known/" in address.path:
        raise ExplainedError(_("Give the issuer's address only, without “/.well-known/…”."))
    return text


def oidc_credential(text: str) -> str:
    if not text and environment.text("GE06_OIDC_ISSUER"):
        raise ExplainedError(_("Single sign-on needs this too. The provider gives it to you."))
    if not re.fullmatch(r"[ -~]*", text):
        raise ExplainedError(_("It may hold only printable ASCII characters."))
    return text


def passwords(text: str) -> bool:
    """Whether people may use passwords."""
    if text.lower() not in {"", "on", "off"}:
        raise ExplainedError(_("It must be “on” or “off”."))
    if text.lower() == "off" and not environment.text("GE06_OIDC_ISSUER"):
        raise ExplainedError(_("Without passwords nobody can log in. Set GE06_OIDC_ISSUER too."))
    return text.lower() != "off"


def time_zone(text: str) -> str:
    if text and text != "UTC" and text not in available_timezones():
        problem = _("“%(name)s” is not a time zone, such as Europe/Zurich.", name=excerpt(text))
        raise ExplainedError(problem)
    return text or "UTC"


def terrain_folder(text: str) -> str:
    try:
        if text:
            os.scandir(text).close()
    except OSError as error:
        cause = error.strerror or ""
        problem = _("The folder %(folder)s cannot be read (%(cause)s).", folder=text, cause=cause)
        raise ExplainedError(problem) from error
    return text


def terrain_source(text: str) -> str:
    """The address that holds tileList.txt, or nothing if fetching is switched off."""
    if text.lower() == "off":
        return ""
    example = "https://mirror.example.org/glo-90"
    if text and "://" not in text:
        problem = _("It must be “off”, or an address such as %(example)s", example=example)
        raise ExplainedError(problem)
    address = _url(text or _COPERNICUS, ["https", "http"], example)
    _require_host(address)
    if not re.fullmatch(r"[!-~]*", text) or re.search(r"[@?#{}]", text):
        raise ExplainedError(
            _("It may hold only a scheme, a host, a port and a path, in ASCII without spaces.")
        )
    return address.geturl().rstrip("/")


def tile_origins(text: str) -> list[str]:
    """Where the content security policy must let the map's images come from."""
    if not text:
        return []
    example = "https://tiles.example.org/{z}/{x}/{y}.png"
    address = _url(text, ["https", "http"], example)
    _require_host(address)
    origin = address.netloc.replace("{s}", "*")
    if not all(place in text.replace("{-y}", "{y}") for place in ["{z}", "{x}", "{y}"]):
        raise ExplainedError(_("It needs {z}, {x} and {y}, as in %(example)s", example=example))
    if not re.fullmatch(r"(\*\.)?[\w.:-]+", origin):
        raise ExplainedError(
            _("Its host may begin with “{s}.”, and may hold no other placeholder and no password.")
        )
    if address.scheme == "http" and environment.text("GE06_URL").lower().startswith("https:"):
        raise ExplainedError(_("Browsers load no http:// tiles into an https:// site."))
    return [f"{address.scheme}://{origin}"]
