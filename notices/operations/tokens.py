"""Tokens, with which a program acts for a member."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.utils import timezone

from notices.ge06.messages import ExplainedError, _
from notices.models import Membership, Token

#: By this the log's formatter knows a token.
PREFIX = "ge06_"
MOST_DAYS = 3650
#: Noting every use would make each reader wait for the write lock.
_USE_PRECISION = timedelta(minutes=1)


def _digest(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


def add_token(member: Membership, name: str, role: int, days: int | None = None) -> str:
    """Returns the secret, which is stored nowhere."""
    if role > member.role:
        raise ExplainedError(_("A token cannot have a higher role than its member."))
    secret = PREFIX + secrets.token_urlsafe(32)
    expires_at = timezone.now() + timedelta(days=days) if days else None
    member.tokens.create(name=name, role=role, sha256=_digest(secret), expires_at=expires_at)
    return secret


def revoke_token(token: Token) -> None:
    token.delete()


def member_for(secret: str) -> Membership | None:
    """The membership, with its role lowered to the token's. It must not be saved."""
    tokens = Token.objects.select_related("member__administration", "member__user")
    token = tokens.filter(sha256=_digest(secret), member__user__is_active=True).first()
    if token is None or token.has_expired:
        return None
    if token.used_at is None or timezone.now() - token.used_at > _USE_PRECISION:
        Token.objects.filter(pk=token.pk).update(used_at=timezone.now())
    token.member.role = min(token.member.role, token.role)
    return token.member
