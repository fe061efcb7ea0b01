"""What becomes of a submission after export."""

from datetime import date
from io import BytesIO
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import slugify

from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.models import Attachment, Entry, Membership, Outcome, Report, Submission
from notices.procedure.outcomes import takes_back

from . import assignments
from .plumbing import sql
from .plumbing.locks import lock
from .seen import Rows, hold_to
from .workflow import FREE, record_event

_EVENTS = {
    Outcome.NOT_SENT: _("Marked as not sent"),
    Outcome.SENT: _("Sent"),
    Outcome.PUBLISHED: _("Published"),
    Outcome.RECORDED: _("Recorded"),
    Outcome.RETURNED: _("Returned"),
}


class ApproversOnlyError(ExplainedError):
    pass


class Entered(NamedTuple):
    outcome: str
    outcome_date: date
    circular: str = ""
    #: For a correction, its reason.
    remark: str = ""

    @property
    def event(self) -> Message:
        details: list[Message | str] = [_EVENTS[Outcome(self.outcome)], str(self.outcome_date)]
        details += filter(None, [self.circular and f"BR IFIC {self.circular}", self.remark])
        return joined(details, " · ")


def _lock_standing(member: Membership, submission: Submission) -> None:
    """Keeps a cancellation and an outcome from passing each other."""
    lock(member.administration)
    if not Submission.objects.filter(pk=submission.pk, cancelled_at=None).exists():
        raise ExplainedError(_("This submission is cancelled."))


def outcomes_of(submission: Submission) -> Rows:
    return submission.entries.values_list("pk", "outcome", "outcome_date", "circular", "remark")


@transaction.atomic
def record(
    member: Membership,
    submission: Submission,
    entries: QuerySet[Entry],
    entered: Entered,
    seen: str | None = None,
) -> int:
    _lock_standing(member, submission)
    refusal = _("Someone recorded an outcome in the meantime. Check the table, then record again.")
    hold_to(seen, outcomes_of(submission), refusal)
    return report(member, entries, entered)


def obstacle_to(member: Membership, standing: str, entered: Entered) -> Message | None:
    """Why this outcome cannot follow the one that stands."""
    if not takes_back(standing, entered.outcome):
        return None
    old = _EVENTS[Outcome(standing)]
    if not member.may_approve:
        return _("Only an approver can take back the outcome “%(outcome)s”.", outcome=old)
    if not entered.remark.strip():
        return _(
            "This takes back the outcome “%(outcome)s”. Give the reason as the remark.", outcome=old
        )
    return None


@transaction.atomic
def report(member: Membership, entries: QuerySet[Entry], entered: Entered) -> int:
    """Add an outcome to the series of each entry. Earlier ones stay."""
    lock(member.administration)
    standing = entries.filter(submission__cancelled_at=None)
    rows = list(
        standing.values_list("pk", "outcome", "draft", "draft__version", "draft__reference")
    )
    for _pk, old, _draft, _version, reference in rows:
        if obstacle := obstacle_to(member, old, entered):
            refusal = ExplainedError if member.may_approve else ApproversOnlyError
            raise refusal(joined([reference, obstacle], ": ") if reference else obstacle)
    reports = (
        {"entry": row[0], "is_correction": takes_back(row[1], entered.outcome)} for row in rows
    )
    sql.insert(Report, reports, author=member.user_id, **entered._asdict())
    for batch in sql.batches(row[0] for row in rows):
        Entry.objects.filter(pk__in=batch).update(**entered._asdict())
    record_event(member, (row[2:4] for row in rows), entered.event)
    assignments.refresh(member, (row[2] for row in rows))
    return len(rows)


def was_sent(submission: Submission) -> bool:
    return submission.entries.exclude(outcome=Outcome.NOT_SENT).exists()


@transaction.atomic
def cancel(member: Membership, submission: Submission) -> None:
    _lock_standing(member, submission)
    if was_sent(submission):
        raise ExplainedError(_("It was sent, and cannot be cancelled. Withdraw its notices."))
    if submission.entries.exclude(lapsed_on=None).exists():
        raise ExplainedError(
            _("One of its notices has lapsed. An approver must take that back first.")
        )
    submission.cancelled_by, submission.cancelled_at = member.user, timezone.now()
    submission.save(update_fields=["cancelled_by", "cancelled_at"])
    drafts = member.drafts.filter(pk__in=submission.entries.values("draft"))
    event = _("Freed: %(file)s was cancelled", file=submission.file_name)
    assignments.refresh(member, FREE.apply(member, drafts, event=event))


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
