"""Who holds an account."""

import secrets

from django.db import transaction

from notices.ge06.messages import ExplainedError, _
from notices.models import Invitation, Token, User

from .members import end_membership
from .plumbing.locks import lock


def account_of(email: str) -> User:
    user = User.objects.filter(email=email).first()
    if user is None:
        raise ExplainedError(_("%(email)s has no account.", email=email))
    return user


def set_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])


@transaction.atomic
def note_address_proved(user: User) -> None:
    # Whoever held the account before may have made them.
    Token.objects.filter(member__user=user).exclude(member__user__unproved_through="").delete()
    User.objects.filter(pk=user.pk).update(unproved_through="", unproved_since=None)


@transaction.atomic
def shut_out_holder(user: User) -> None:
    """End every way in that the maker of an account may have kept. Its owner has come."""
    # Sessions and password links depend on the stored password, so they end with it.
    user.set_unusable_password()
    user.login_link_sha256, user.login_link_expires_at = "", None
    user.save(update_fields=["password", "login_link_sha256", "login_link_expires_at"])
    Invitation.objects.filter(invited_by=user).delete()
    note_address_proved(user)


@transaction.atomic
def hand_over_address(holder: User, name: str) -> User:
    """Close the holder's account, which stays in the histories, and make an empty one.

    The address is never free in between, or the holder could take it again with a new invitation.
    """
    if holder.is_operator:
        raise ExplainedError(_("The operator's account cannot be closed."))
    if not 0 < len(name.strip()) <= 100:
        raise ExplainedError(_("The new owner's name must have 1 to 100 characters."))
    for membership in holder.memberships.order_by("administration"):
        lock(membership.administration)
        end_membership(membership)
    Invitation.objects.filter(invited_by=holder).delete()
    owner = User(email=holder.email, name=name.strip())
    holder.email, holder.is_active = f"{secrets.token_hex(8)}@closed.invalid", False
    holder.issuer = holder.subject = ""
    for user in (holder, owner):
        user.set_unusable_password()
        user.save()
    return owner
