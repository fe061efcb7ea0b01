"""Keep the drafts' stored counts true to the rules of this release.

Judging a draft again makes no revision, and leaves its state and its approval alone.
"""

from functools import partial

from django.db import transaction

from notices.content.summary import present_rules, summary_of
from notices.ge06.progress import Progress, unreported
from notices.models import Draft, Membership

from . import assignments, jobs
from .drafts import checker, versions_of
from .plumbing import sql
from .plumbing.locks import lock


def stale_keys(member: Membership, at_most: int | None = None) -> list[int]:
    keys = member.administration.drafts.values_list("pk", flat=True)
    # Two ranges of the index are found at once; "not equal" would read all of it.
    before, after = (
        keys.filter(judged_by__lt=present_rules()),
        keys.filter(judged_by__gt=present_rules()),
    )
    return list(before.union(after, all=True)[:at_most])


def judge_again(member: Membership, keys: list[int], progress: Progress = unreported) -> None:
    check, done = checker(member), 0
    for batch in sql.batches(sorted(keys), 200):
        drafts = Draft.objects.by_key(member.administration, batch)
        judged, exported = {}, []
        for draft in drafts.only("document", "version", "state"):
            exported += [draft.pk] if draft.is_frozen else []
            notice = draft.notice
            judged[draft.pk, draft.version] = {"id": draft.pk, **summary_of(notice, check(notice))}
        with transaction.atomic():
            if exported:
                lock(member.administration)  # before the drafts, as every other writer does
            # A draft that was saved meanwhile has been judged by that save.
            unchanged = judged.keys() & versions_of(drafts.locked())
            sql.update(Draft, [judged[version] for version in sorted(unchanged)])
            if exported:
                assignments.refresh(member, exported)
        done += len(batch)
        progress(done / len(keys))


def catch_up(member: Membership, progress: Progress = unreported) -> None:
    judge_again(member, stale_keys(member), progress)


def catch_up_soon(member: Membership) -> bool:
    """A few stale drafts are judged at once. Says whether more are left to the background."""
    keys = stale_keys(member, jobs.QUICK_WORK + 1)
    if len(keys) <= jobs.QUICK_WORK:
        judge_again(member, keys)
        return False
    jobs.start_unwatched(f"readiness of {member.symbol}", partial(catch_up, member))
    return True


def refresh(member: Membership, draft: Draft) -> None:
    if draft.judged_by != present_rules():
        judge_again(member, [draft.pk])
        draft.refresh_from_db()
