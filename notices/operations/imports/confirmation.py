"""Carry out a previewed import, whole or not at all, and take it back."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from notices.content.document import notice_of
from notices.content.follow_ups import FollowUp
from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.progress import Progress, unreported
from notices.models import (
    Attachment,
    Comment,
    Draft,
    Entry,
    Import,
    ImportRow,
    Membership,
    Outcome,
    Report,
    Revision,
    Submission,
    stored,
)
from notices.models.drafts import DraftQuerySet, State
from notices.models.imports import OFFERED, Offer, Stage, Verdict

from .. import assignments, bulk_changes
from ..plumbing import sql
from ..plumbing.locks import lock
from ..seen import ChangedMeanwhileError
from ..submissions import file_away
from ..workflow import DELETE, UNSEND

_CHAIN = Coalesce("draft__origin", "draft")


def _created(member: Membership, batch: Import) -> DraftQuerySet:
    return member.drafts.filter(source__batch=batch)


@transaction.atomic
def confirm(
    member: Membership,
    batch: Import,
    attempt: str,
    progress: Progress = unreported,
    *,
    ticked: Collection[int] = (),
    all_of: Collection[str] = (),
) -> None:
    """Of the offers, it takes the rows that are `ticked`, and `all_of` some kinds."""
    lock(member.administration)
    batch.refresh_from_db(fields=["stage", "attempt", "changed_at", "was_sent"])
    if batch.stage == Stage.DONE:
        return  # a double click
    if batch.stage != Stage.PREVIEWED or str(batch.attempt) != attempt or is_stale(member, batch):
        raise ExplainedError(_("Something changed since this preview. Nothing was imported."))
    offers = batch.rows.filter(OFFERED)
    offers.filter(action__in=[kind for kind in Offer.values if kind in all_of]).update(
        verdict=Verdict.NEW
    )
    for some in sql.batches(ticked):
        offers.filter(pk__in=some).update(verdict=Verdict.NEW)
    note = _("Imported from %(file)s", file=batch.file_name)
    written = batch.rows.filter(verdict__in=[Verdict.UPDATE, Verdict.NEW])
    keys, done = list(written.order_by("draft", "pk").values_list("pk", flat=True)), 0
    if not keys and offers.exists():
        raise ExplainedError(_("Nothing is ticked, so nothing was imported."))
    for some in sql.batches(keys):
        rows = ImportRow.objects.filter(pk__in=some)
        _update(member, rows.filter(verdict=Verdict.UPDATE), note)
        _create(member, rows.filter(verdict=Verdict.NEW), note, was_sent=batch.was_sent)
        done += len(some)
        progress(0.9 * done / len(keys))
    _link_twins(member, batch)
    _link_follow_ups(batch)
    submission = _file_as_sent(member, batch) if batch.was_sent else None
    confirmed = Import.objects.filter(pk=batch.pk, attempt=batch.attempt).update(
        stage=Stage.DONE, content=b"", changed_at=timezone.now(), submission=submission
    )
    if not confirmed:
        raise ChangedMeanwhileError


def _with_origin(note: Message, origin: list[Any] | None) -> list[Any]:
    return (joined([note, Message.from_json(origin)], ". ") if origin else note).to_json()


def _update(member: Membership, rows: QuerySet[ImportRow], note: Message) -> None:
    replacements = [
        {"id": row.pop("draft"), "note": _with_origin(note, row.pop("origin")), **row}
        for row in rows.values("draft", "version", "origin", *stored.COLUMNS)
    ]
    bulk_changes.store(member, replacements)


def _create(
    member: Membership, rows: QuerySet[ImportRow], note: Message, *, was_sent: bool
) -> None:
    sql.copy(
        Draft,
        rows.order_by("pk"),
        {"source": "pk", **{column: column for column in stored.COLUMNS}},
        administration=member.administration_id,
        edited_by=member.user_id,
        state=State.EXPORTED if was_sent else State.DRAFT,
    )
    drafts = Draft.objects.filter(source__in=rows)
    columns = {"draft": "pk", "version": "version", "document": "document"}
    sql.copy(
        Revision, drafts, columns, note=note.to_json(), author=member.user_id, awaits_approval=True
    )
    stations = drafts.filter(source__origin__isnull=False)
    origins = list(stations.values_list("revisions", "source__origin"))
    sql.update(Revision, ({"id": pk, "note": _with_origin(note, origin)} for pk, origin in origins))


def _link_twins(member: Membership, batch: Import) -> None:
    created = _created(member, batch).filter(source__draft=None).exclude(source__twin_of="")
    if not (twins := list(created.values_list("pk", "notice_type", "source__twin_of"))):
        return
    rows = batch.rows.values_list("reference", Coalesce("draft", "created"))
    keys = dict(rows.exclude(verdict=Verdict.SKIPPED, draft=None))
    links = []
    for pk, notice_type, twin_of in twins:
        if twin_of in keys:
            kind = FollowUp.RECEIVE if notice_type == "G13" else FollowUp.REVERSE
            links.append({"id": pk, "follows": keys[twin_of], "follows_as": kind.value})
    sql.update(Draft, links)


def _link_follow_ups(batch: Import) -> None:
    taken = batch.rows.filter(verdict=Verdict.NEW).exclude(draft=None)
    rows = taken.values_list("created", "action", "draft", _CHAIN)
    links = [
        {"id": pk, "follows": follows, "follows_as": FollowUp[action].value, "origin": chain}
        for pk, action, follows, chain in rows
    ]
    sql.update(Draft, links)


def _are_offers_stale(member: Membership, batch: Import) -> bool:
    """Whether anything happened in an assignment for which a next notice is offered."""
    offers = batch.rows.filter(OFFERED)
    chains = offers.values_list(_CHAIN)
    related = Q(pk__in=chains) | Q(origin__in=chains) | Q(target__in=offers.values("target"))
    drafts = member.administration.drafts.filter(revisions__created_at__gte=batch.changed_at)
    return offers.exists() and drafts.filter(related).exists()


def is_stale(member: Membership, batch: Import) -> bool:
    """Whether a draft that the preview relied on has changed, or a new row now has a twin."""
    since, new = batch.changed_at, batch.rows.filter(verdict=Verdict.NEW)
    moved = ~Q(draft__version=F("version")) | Q(draft__is_deleted=True)
    frozen = Q(verdict=Verdict.UPDATE, draft__state=State.EXPORTED)
    unnamed = new.exclude(digest="")
    twins = (
        Q(reference__in=new.exclude(reference="").values("reference"))
        | Q(identity__in=unnamed.exclude(identity="").values("identity"))
        | Q(source__digest__in=unnamed.values("digest"))
    )
    return (
        batch.rows.exclude(draft=None).filter(moved | frozen).exists()
        or member.drafts.filter(twins, revisions__created_at__gte=since).exists()
        or _are_offers_stale(member, batch)
    )


def _day_sent(content: bytes) -> date | None:
    """As the file's head gives it, if it does."""
    stated = re.search(rb"t_d_sent *= *([0-9-]{10})", content[:5000])
    with suppress(ValueError):
        return date.fromisoformat(stated[1].decode()) if stated else None
    return None


def _file_as_sent(member: Membership, batch: Import) -> Submission | None:
    created = _created(member, batch).order_by("pk")
    if not (count := created.count()):
        return None
    submission = file_away(member, bytes(batch.content), count, name=batch.file_name)
    sent = {"outcome": Outcome.SENT, "outcome_date": _day_sent(bytes(batch.content))}
    sql.copy(Entry, created, {"draft": "pk"}, submission=submission.pk, **sent)
    sql.copy(Report, submission.entries.all(), {"entry": "pk"}, author=member.user_id, **sent)
    assignments.refresh(member, created.values_list("pk", flat=True))
    return submission


@transaction.atomic
def undo(member: Membership, batch: Import) -> int:
    """Returns how many drafts stay as they are, because they were worked on since."""
    lock(member.administration)
    if not Import.objects.filter(pk=batch.pk, stage=Stage.DONE).update(stage=Stage.UNDONE):
        raise ExplainedError(_("There is nothing to undo."))
    note = _("Undid the import of %(file)s", file=batch.file_name)
    created = _created(member, batch)
    if batch.submission_id:
        entries = Entry.objects.select_for_update().filter(submission=batch.submission_id)
        if any(entries.exclude(outcome=Outcome.SENT).values_list("pk")):
            raise ExplainedError(_("Outcomes are recorded for these notices, so they stay."))
        if member.drafts.filter(follows__in=created).exists():
            raise ExplainedError(_("Other notices follow from these. Delete those first."))
        Submission.objects.filter(pk=batch.submission_id).update(
            cancelled_by=member.user, cancelled_at=timezone.now()
        )
        assignments.refresh(member, UNSEND.apply(member, created, event=note))
    else:
        for keys in sql.batches(_untouched(member, created)):
            DELETE.apply(member, Draft.objects.by_key(member.administration, keys), event=note)
    left = created.count() + _undo_updates(member, batch, note)
    if left and left == batch.rows.filter(verdict__in=[Verdict.NEW, Verdict.UPDATE]).count():
        raise ExplainedError(_("Nothing was undone: each of its drafts has been worked on since."))
    return left


def _untouched(member: Membership, created: DraftQuerySet) -> list[int]:
    """The drafts that hold just what the import gave them, and that nothing else relies on."""
    bare = created.locked().filter(
        ~Exists(Comment.objects.filter(draft=OuterRef("pk"))),
        ~Exists(Attachment.objects.filter(draft=OuterRef("pk"))),
        ~Exists(member.drafts.filter(follows=OuterRef("pk"), source=None)),
        state=State.DRAFT,
    )
    # Compared here, since SQLite would compare the documents as text.
    later = bare.filter(version__gt=1).values_list("pk", "document", "source__document")
    restored = [pk for pk, document, imported in later.iterator(500) if document == imported]
    return [*bare.filter(version=1).values_list("pk", flat=True), *restored]


def _undo_updates(member: Membership, batch: Import, note: Message) -> int:
    updates = batch.rows.filter(verdict=Verdict.UPDATE, draft__is_deleted=False)
    open_rows = updates.exclude(draft__state=State.EXPORTED).values_list(
        "document", "draft__document", "draft", "version", "draft__version"
    )
    untouched = [row[2:] for row in open_rows.iterator(500) if row[0] == row[1]]
    left = updates.count() - len(untouched)
    for rows in sql.batches(untouched):
        before = Revision.objects.filter(
            draft__in=[pk for pk, _then, _now in rows],
            version__in={then for _pk, then, _now in rows},
            document__isnull=False,
        )
        documents = {(r.draft_id, r.version): r.document or {} for r in before}
        replacements = [
            bulk_changes.replacement(member, pk, now, notice_of(documents[pk, then or 0]), note)
            for pk, then, now in rows
        ]
        bulk_changes.store(member, replacements)
    return left
