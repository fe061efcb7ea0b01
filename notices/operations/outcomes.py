"""What becomes of a submission after export."""

from datetime import date
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import slugify

from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.models import Attachment, Entry, Membership, Outcome, Submission

from .seen import Rows, hold_to
from .workflow import FREE, record_event

_EVENTS = {
    Outcome.NOT_SENT: _("Marked as not sent"),
    Outcome.SENT: _("Sent"),
    Outcome.PUBLISHED: _("Published"),
    Outcome.RECORDED: _("Recorded"),
    Outcome.RETURNED: _("Returned"),
}


def _lock_standing(submission: Submission) -> None:
    """Keeps a cancellation and an outcome from passing each other."""
    if not Submission.objects.select_for_update().filter(pk=submission.pk, cancelled_at=None):
        raise ExplainedError(_("This submission is cancelled."))


def outcomes_of(submission: Submission) -> Rows:
    return submission.entries.values_list("pk", "outcome", "outcome_date", "circular", "remark")


@transaction.atomic
def record(
    member: Membership,
    submission: Submission,
    entries: QuerySet[Entry],
    *,
    outcome: str,
    outcome_date: date,
    circular: str,
    remark: str,
    seen: str | None = None,
) -> int:
    _lock_standing(submission)
    refusal = _("Someone recorded an outcome in the meantime. Check the table, then record again.")
    hold_to(seen, outcomes_of(submission), refusal)
    details: list[Message | str] = [_EVENTS[Outcome(outcome)], outcome_date.isoformat()]
    details += filter(None, [circular and f"BR IFIC {circular}", remark])
    record_event(member, entries.values_list("draft", "draft__version"), joined(details, " · "))
    return entries.update(
        outcome=outcome, outcome_date=outcome_date, circular=circular, remark=remark
    )


def was_sent(submission: Submission) -> bool:
    return submission.entries.exclude(outcome=Outcome.NOT_SENT).exists()


@transaction.atomic
def cancel(member: Membership, submission: Submission) -> None:
    _lock_standing(submission)
    if was_sent(submission):
        raise ExplainedError(_("It was sent, and cannot be cancelled. Withdraw its notices."))
    submission.cancelled_by, submission.cancelled_at = member.user, timezone.now()
    submission.save(update_fields=["cancelled_by", "cancelled_at"])
    drafts = member.drafts.filter(pk__in=submission.entries.values("draft"))
    FREE.apply(member, drafts, event=_("Freed: %(file)s was cancelled", file=submission.file_name))


def commitment_name(reference: str, commitment: Attachment) -> str:
    """Built from safe parts, whatever the upload was called."""
    return f"commitment-{slugify(reference)}-{commitment.pk}.{commitment.extension}"


def bundle(submission: Submission) -> bytes:
    """A zip of the file and its signed commitments."""
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        archive.writestr(submission.file_name, bytes(submission.content))
        for entry in submission.entries.exclude(commitment=None).iterator():
            if commitment := entry.commitment:
                name = commitment_name(entry.draft.reference, commitment)
                archive.writestr(name, bytes(commitment.content))
    return packed.getvalue()
