"""Who holds an account."""

import secrets

from django.db import transaction

from notices.ge06.messages import ExplainedError, _
from notices.models import Invitation, User

from .members import end_membership
from .plumbing.locks import lock


def set_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])


def note_address_proved(user: User) -> None:
    User.objects.filter(pk=user.pk).update(unproved_through="", unproved_since=None)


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
    for user in (holder, owner):
        user.set_unusable_password()
        user.save()
    return owner
