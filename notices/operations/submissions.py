"""Export drafts as a submission."""

from collections import defaultdict
from hashlib import sha256

from django.db import transaction
from django.db.models import Count, Max, Q
from django.utils import timezone

from notices.ge06 import Category, Spelling, limits
from notices.ge06.files import faults_on_reading_back
from notices.ge06.messages import ExplainedError, _
from notices.ge06.progress import Progress, unreported
from notices.ge06.writer import assemble, notice_text
from notices.models import Attachment, Draft, Entry, Membership, Submission
from notices.models.drafts import DraftQuerySet

from . import assignments, bulk_changes, readiness
from .drafts import checker, versions_of
from .plumbing import sql
from .plumbing.locks import lock
from .seen import ChangedMeanwhileError, fingerprint
from .workflow import EXPORT


def repeats_a_reference(drafts: DraftQuerySet) -> Q:
    """The ADD notices that could not stand in one file together."""
    return _repeated(drafts, "reference", Q(action="ADD"))


def repeats_a_target(member: Membership, drafts: DraftQuerySet) -> Q:
    """The notices that act on one assignment. The Bureau could take them in either order."""
    changes = drafts.editable().filter(action__in=["MODIFY", "SUPPRESS"]).order_by()
    # One may name it by an earlier reference, or by its identifying items.
    rivals = defaultdict(list)
    for batch in sql.batches(changes.defer("document", "search_text").iterator(), 400):
        chains = assignments.chains_of(member, batch)
        for draft in batch:
            rivals[chains[draft.pk], draft.fragment].append(draft.pk)
    keys = [key for same in rivals.values() if len(same) > 1 for key in same]
    return _repeated(drafts, "target", Q()) | Q(pk__in=keys)


def _repeated(drafts: DraftQuerySet, column: str, kind: Q) -> Q:
    named = drafts.editable().filter(kind, **{f"{column}__gt": ""}).order_by()
    repeated = named.values("fragment", column).annotate(n=Count("pk")).filter(n__gt=1)
    clash = Q(pk__in=[])
    for fragment in {row["fragment"] for row in repeated}:
        same = repeated.filter(fragment=fragment).values(column)
        clash |= kind & Q(fragment=fragment, **{f"{column}__in": same})
    return clash


def exportable(member: Membership, drafts: DraftQuerySet) -> DraftQuerySet:
    ready = EXPORT.eligible(member, drafts).filter(DraftQuerySet.is_ready())
    return ready.exclude(repeats_a_reference(drafts) | repeats_a_target(member, drafts))


def export_drafts(
    member: Membership, drafts: DraftQuerySet, seen: str, progress: Progress = unreported
) -> Submission:
    """Export those of the drafts that can be. `seen` is their fingerprint."""
    readiness.catch_up(member)
    chosen = versions_of(exportable(member, drafts).order_by("reference", "pk"))
    if len(chosen) > limits.NOTICES:
        raise ExplainedError(limits.too_many_notices())
    try:
        if not chosen or fingerprint(chosen) != seen:
            raise ChangedMeanwhileError
        content, resubmitted = _write(member, chosen, progress)
        return _freeze(member, chosen, content, resubmitted)
    except ChangedMeanwhileError:
        # A double click, or a colleague at the same moment: both get the one submission.
        standing = member.administration.submissions.filter(cancelled_at=None)
        if twin := standing.filter(fingerprint=seen).first():
            return twin
        raise


def _write(
    member: Membership, chosen: list[tuple[int, int]], progress: Progress
) -> tuple[bytes, list[int]]:
    administration, today = member.administration, timezone.localdate()
    check, spelling = checker(member), Spelling(administration.spelling)
    texts: list[str] = []
    categories: list[Category | None] = []
    resubmitted: list[int] = []
    blocked: list[int] = []
    keys = [pk for pk, _version in chosen]
    for pk, notice in bulk_changes.notices_of(keys, lambda share: progress(0.6 * share)):
        checked = check(notice)
        if checked.root is None or any(finding.is_error for finding in checked.findings):
            blocked.append(pk)
            continue
        texts.append(notice_text(checked.root.clean(), spelling))
        categories.append(checked.category)
        if checked.values.get("t_is_resub") == "TRUE":
            resubmitted.append(pk)
    if blocked:
        readiness.judge_again(member, blocked)
        raise ExplainedError(
            _(
                "Nothing was exported, because drafts have errors that the page did not show: "
                "%(count)s. Look again first.",
                count=len(blocked),
            )
        )
    content = assemble(texts, administration=member.symbol, sent=today, email=administration.email)
    texts.clear()  # reading back needs the room

    faults = faults_on_reading_back(content, categories, today, lambda p: progress(0.6 + 0.3 * p))
    if faults:
        raise ExplainedError(
            _(
                "The file failed its last check, and nothing was exported. %(cause)s",
                cause=faults[0].message,
            )
        )
    return content, resubmitted


@transaction.atomic
def _freeze(
    member: Membership, chosen: list[tuple[int, int]], content: bytes, resubmitted: list[int]
) -> Submission:
    lock(member.administration)
    # A manager may have asked for approvals while the file was being written.
    member.administration.refresh_from_db(fields=["needs_approval"])
    submission = file_away(member, content, len(chosen), fingerprint=fingerprint(chosen))
    event = _("Exported in %(file)s", file=submission.file_name)
    for batch in sql.batches(sorted(chosen)):
        drafts = Draft.objects.by_key(member.administration, (pk for pk, _version in batch))
        EXPORT.apply(member, drafts, fingerprint(batch), event)
    current = Attachment.objects.filter(draft__in=resubmitted, is_current=True)
    commitments = dict(current.values_list("draft", "pk"))
    entries = ({"draft": pk, "commitment": commitments.get(pk)} for pk, _version in chosen)
    sql.insert(Entry, entries, submission=submission.pk)
    assignments.refresh(member, (pk for pk, _version in chosen))
    return submission


def file_away(
    member: Membership, content: bytes, notice_count: int, *, name: str = "", fingerprint: str = ""
) -> Submission:
    """Keep a file under the next number. The caller holds the administration's lock."""
    submissions = member.administration.submissions
    number = (submissions.aggregate(last=Max("number"))["last"] or 0) + 1
    return submissions.create(
        number=number,
        file_name=name or f"{member.symbol}_{timezone.localdate():%Y%m%d}_{number}.txt",
        content=content,
        sha256=sha256(content).hexdigest(),
        fingerprint=fingerprint,
        notice_count=notice_count,
        created_by=member.user,
    )
