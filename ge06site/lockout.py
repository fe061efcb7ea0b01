"""Whose failed logins django-axes counts together."""

import re
from contextlib import suppress
from ipaddress import ip_address
from typing import Any
from unicodedata import normalize

from django.conf import settings
from django.http import HttpRequest

#: Clients whose address is not known, as behind a Unix socket, are counted together.
_UNKNOWN = "0.0.0.0"


def account_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return normalize("NFKC", str(typed)).strip().lower()


def _address_in(text: str) -> str:
    """Without the port, brackets and zone that some proxies add. Empty if there is none."""
    for candidate in [text, re.sub(r":[0-9]+$", "", text)]:
        with suppress(ValueError):
            bare = re.sub(r"^\[(.*)\]$", r"\1", candidate).partition("%")[0]
            address = ip_address(bare)
            return str(getattr(address, "ipv4_mapped", None) or address)
    return ""


def client_address(request: HttpRequest) -> str:
    """Always an IP address, since the database takes nothing else."""
    # Only the last entry is the proxy's own; the client can write those before it.
    last = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    forwarded = _address_in(last) if settings.SECURE_PROXY_SSL_HEADER else ""
    return forwarded or _address_in(request.META.get("REMOTE_ADDR", "")) or _UNKNOWN
