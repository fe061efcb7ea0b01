"""The operator's links that log someone in without a password or the identity provider."""

import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from notices.models import User

from .members import token_digest

LINK_MINUTES = 15


def make_login_link(user: User) -> str:
    """The path of the link. It replaces any earlier one."""
    token = secrets.token_urlsafe(24)
    user.login_link_sha256 = token_digest(token)
    user.login_link_expires_at = timezone.now() + timedelta(minutes=LINK_MINUTES)
    user.save(update_fields=["login_link_sha256", "login_link_expires_at"])
    return reverse("login-link", args=[token])


def opened_by(token: str) -> QuerySet[User]:
    return User.objects.filter(
        login_link_sha256=token_digest(token),
        login_link_expires_at__gt=timezone.now(),
        is_active=True,
    )


def use_login_link(token: str) -> bool:
    """Of two requests with one link, only one changes the row."""
    return bool(opened_by(token).update(login_link_sha256="", login_link_expires_at=None))
