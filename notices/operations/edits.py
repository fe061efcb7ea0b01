"""Save what someone did in the editor, merged with what colleagues did meanwhile."""

from collections.abc import Callable, Iterator

from django.db import transaction

from notices.content import edits
from notices.content.document import notice_of
from notices.content.edits import Answer, Batch
from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, _
from notices.models import Draft, Membership, Receipt, Revision

from .drafts import store_draft
from .offers import VERBS, answer_button
from .plumbing import sql
from .seen import ChangedMeanwhileError
from .workflow import refuse_unless_editable

# Building this query through the ORM takes several times as long as running it.
_RECEIPT = """
SELECT * FROM notices_receipt
WHERE draft_id = %(draft_id)s AND page = %(page)s AND user_id = %(user_id)s
"""


def snapshots(draft: Draft) -> Iterator[tuple[Revision, Section]]:
    """The draft's versions, newest first."""
    revisions = draft.revisions.filter(document__isnull=False).select_related("author")
    for revision in revisions.order_by("-pk").iterator(chunk_size=20):
        yield revision, notice_of(revision.document or {})


def notice_at(draft: Draft, version: int) -> Section:
    if version == draft.version:
        return draft.notice
    revision = draft.revisions.filter(version=version, document__isnull=False).first()
    if revision is None:
        raise ExplainedError(_("This draft has no version %(number)s.", number=version))
    return notice_of(revision.document or {})


def last_change(draft: Draft, of: Callable[[Section], object]) -> Revision:
    """The revision that gave something its present value."""
    history = snapshots(draft)
    changed, present = next(history)
    for revision, notice in history:
        if of(notice) != of(present):
            break
        changed = revision
    return changed


def _version_seen(member: Membership, draft: Draft, batch: Batch) -> int:
    """A button that waited has seen its presser's own later saves, but no colleague's."""
    if not 0 < batch.pressed_at < batch.version:
        return batch.version
    since = draft.revisions.filter(version__gt=batch.pressed_at, document__isnull=False)
    theirs = since.exclude(author=member.user).values_list("version", flat=True)
    return min([batch.version, *(version - 1 for version in theirs)])


@transaction.atomic
def save_edits(member: Membership, pk: int, batch: Batch) -> tuple[Draft, Answer]:
    """A batch that comes again changes nothing, and gets the answer that it got before."""
    # The lock makes writers take turns, so each merges with what the last one left.
    draft = member.drafts.select_for_update().get(pk=pk)
    mine = {"draft_id": pk, "page": batch.page, "user_id": member.user_id}
    receipt = next(iter(Receipt.objects.raw(_RECEIPT, mine)), None) if batch.page else None
    if receipt and receipt.number >= batch.number:
        return draft, receipt.answer
    refuse_unless_editable(member, draft)
    notice, seen = draft.notice, notice_at(draft, _version_seen(member, draft, batch))
    earlier = (old for _revision, old in snapshots(draft))
    answer = edits.apply(batch, notice, seen=seen, earlier=earlier, version=draft.version + 1)
    if notice != draft.notice:
        store_draft(member, draft, notice)
    if batch.verb in VERBS:
        try:
            answer.origin = answer_button(member, draft, batch.verb, batch.path)
        except ExplainedError as refusal:
            answer.refusal = refusal.message
    if batch.page:
        _keep(receipt or Receipt(**mine), batch.number, answer)
    return draft, answer


def _keep(receipt: Receipt, number: int, answer: Answer) -> None:
    receipt.number, receipt.answer = number, answer
    if receipt.pk is None:
        receipt.save()
    else:
        row = {"id": receipt.pk, "number": number, "stored_answer": receipt.stored_answer}
        sql.update(Receipt, [row])


@transaction.atomic
def restore_version(member: Membership, pk: int, version: int, seen: str) -> None:
    """Make an old version the newest, unless there is one newer than `seen`."""
    draft = member.drafts.locked().get(pk=pk)
    if str(draft.version) != seen:
        raise ChangedMeanwhileError
    note = _("Restored version %(number)s", number=version)
    store_draft(member, draft, notice_at(draft, version), note)
