"""Who belongs to an administration."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from notices.ge06.messages import ExplainedError, _
from notices.models import Administration, Invitation, Membership, Role, User

from .plumbing.locks import lock
from .seen import Rows, hold_to

INVITATION_DAYS = 7


def token_digest(token: str) -> str:
    return sha256(token.encode()).hexdigest()


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now())


def invitation_for(token: str) -> Invitation | None:
    return open_invitations().filter(token_sha256=token_digest(token)).first()


@transaction.atomic
def invite_member(administration: Administration, email: str, role: int, by: User | None) -> str:
    """The path of the link. It replaces any earlier one to the same address."""
    email, token = email.lower(), secrets.token_urlsafe(24)
    # The operator, who is None here, may invite a member to become the missing manager.
    if by and administration.members.filter(user__email=email).exists():
        raise ExplainedError(_("%(email)s is a member already.", email=email))
    administration.invitations.filter(email=email).delete()
    administration.invitations.create(
        email=email,
        role=role,
        token_sha256=token_digest(token),
        expires_at=timezone.now() + timedelta(days=INVITATION_DAYS),
        invited_by=by,
    )
    return reverse("join", args=[token])


def note_mailed(administration: Administration, email: str) -> None:
    administration.invitations.filter(email=email.lower()).update(is_mailed=True)


def revoke_invitation(invitation: Invitation) -> None:
    invitation.delete()


@transaction.atomic
def add_administration(symbol: str, manager_email: str) -> tuple[Administration, str]:
    """Asking again renews the invitation, for as long as it has no manager."""
    administration, _created = Administration.objects.get_or_create(symbol=symbol)
    if administration.members.filter(role=Role.MANAGER).exists():
        raise ExplainedError(_("%(symbol)s exists, and its managers invite to it.", symbol=symbol))
    administration.invitations.all().delete()
    return administration, invite_member(administration, manager_email, Role.MANAGER, by=None)


@transaction.atomic
def accept_invitation(invitation: Invitation, user: User) -> Membership:
    # Of two requests with one link, only one deletes the row.
    if not open_invitations().filter(pk=invitation.pk).delete()[0]:
        raise ExplainedError(_("This invitation was used, withdrawn, or has expired."))
    if user.pk is None:
        user.email = invitation.email
        if invitation.invited_by and not invitation.is_mailed:
            user.unproved_through = invitation.administration.symbol
            user.unproved_since = timezone.localdate()
        user.save()
    members = invitation.administration.members
    return members.update_or_create(user=user, defaults={"role": invitation.role})[0]


def role_of(colleague: Membership) -> Rows:
    return [(colleague.pk, colleague.role)]


@transaction.atomic
def set_role(colleague: Membership, role: int, seen: str | None = None) -> None:
    _lock_role(colleague, seen)
    if role != Role.MANAGER:
        _step_down(colleague)
    Membership.objects.filter(pk=colleague.pk).update(role=role)


@transaction.atomic
def remove_member(colleague: Membership, seen: str | None = None) -> None:
    """The account stays, and with it the name in every history."""
    _lock_role(colleague, seen)
    _step_down(colleague)
    end_membership(colleague)


def end_membership(colleague: Membership) -> None:
    colleague.administration.drafts.filter(assignee=colleague.user).update(assignee=None)
    colleague.delete()


def _lock_role(colleague: Membership, seen: str | None) -> None:
    # Without the lock, two managers could each remove the other.
    lock(colleague.administration)
    current = Membership.objects.filter(pk=colleague.pk).first()
    refusal = _("Someone changed this member's role in the meantime, so nothing was done.")
    hold_to(seen, role_of(current) if current else [], refusal)


def _step_down(colleague: Membership) -> None:
    administration = colleague.administration
    if not administration.members.filter(role=Role.MANAGER).exclude(pk=colleague.pk).exists():
        raise ExplainedError(_("The last manager cannot go. Make someone else a manager first."))
    # A link that they still hold must not let them back in.
    administration.invitations.filter(invited_by=colleague.user).delete()
