"""Ask for review, approve, send back, assign."""

from django.db import transaction
from django.db.models import F, Q

from notices.ge06.messages import _
from notices.models import Comment, Membership, User
from notices.models.drafts import DraftQuerySet, State

from .drafts import update_drafts


def askable(drafts: DraftQuerySet) -> DraftQuerySet:
    return drafts.filter(is_deleted=False, state=State.DRAFT, error_count=0)


def approvable(member: Membership, drafts: DraftQuerySet) -> DraftQuerySet:
    # An approval of one's own edit does not stand in the way of a colleague's.
    unapproved = ~Q(state=State.APPROVED) | Q(approved_by=F("edited_by"))
    drafts = drafts.editable().filter(unapproved, is_deleted=False, error_count=0)
    return drafts.exclude(edited_by=member.user) if member.administration.needs_approval else drafts


def returnable(drafts: DraftQuerySet) -> DraftQuerySet:
    return drafts.filter(is_deleted=False, state__in=[State.IN_REVIEW, State.APPROVED])


def ask(member: Membership, drafts: DraftQuerySet) -> list[int]:
    return update_drafts(member, askable(drafts), _("Asked for review"), state=State.IN_REVIEW)


def approve(member: Membership, drafts: DraftQuerySet, seen: str) -> list[int]:
    """`seen` is the fingerprint of the versions that the approver had before them."""
    changes = {"state": State.APPROVED, "approved_by": member.user}
    return update_drafts(member, approvable(member, drafts), _("Approved"), seen, **changes)


@transaction.atomic
def send_back(member: Membership, drafts: DraftQuerySet, comment: str) -> list[int]:
    keys = update_drafts(
        member, returnable(drafts), _("Sent back"), state=State.DRAFT, approved_by=None
    )
    Comment.objects.bulk_create(
        Comment(draft_id=pk, author=member.user, text=comment) for pk in keys
    )
    return keys


def assign(member: Membership, drafts: DraftQuerySet, assignee: User | None) -> list[int]:
    event = _("Assigned to %(name)s", name=assignee.name) if assignee else _("Assigned to nobody")
    return update_drafts(member, drafts.filter(is_deleted=False), event, assignee=assignee)
