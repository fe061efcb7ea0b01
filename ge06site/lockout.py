"""Whose failed logins django-axes counts together."""

from typing import Any
from unicodedata import normalize

from django.conf import settings
from django.http import HttpRequest


def account_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return normalize("NFKC", str(typed)).strip().lower()


def client_address(request: HttpRequest) -> str:
    # Only the last entry is the proxy's own; the client can write those before it.
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    behind_proxy = settings.SECURE_PROXY_SSL_HEADER is not None
    return forwarded if behind_proxy and forwarded else str(request.META.get("REMOTE_ADDR", ""))
