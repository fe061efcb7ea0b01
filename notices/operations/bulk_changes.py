"""Change the notices of many drafts as one change: all of them, or none."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from django.db import transaction
from django.utils import timezone

from notices.content.document import notice_of
from notices.ge06 import Section
from notices.ge06.messages import Message
from notices.models import Draft, Membership, Revision
from notices.models.drafts import DraftQuerySet, State

from .drafts import WITHDREW_APPROVAL, content_of, update_drafts, versions_of
from .jobs import Progress, unreported
from .plumbing import sql
from .plumbing.locks import lock
from .seen import ChangedMeanwhileError, fingerprint

#: The columns of a `StoredNotice`, with the draft's `id` and the `version` that they replace.
Replacement = dict[str, Any]


def notices_of(keys: list[int], progress: Progress = unreported) -> Iterator[tuple[int, Section]]:
    """In the order of the keys, and never all in memory."""
    for batch in sql.batches(enumerate(keys)):
        stored = Draft.objects.filter(pk__in=[pk for _number, pk in batch])
        documents = dict(stored.values_list("pk", "document"))
        for number, pk in batch:
            progress(number / len(keys))
            yield pk, notice_of(documents[pk])


def replacement(member: Membership, pk: int, version: int, notice: Section) -> Replacement:
    document, summary = content_of(member, notice)
    return {"id": pk, "version": version, "document": sql.Json.of(document), **summary}


def revise(
    member: Membership,
    drafts: DraftQuerySet,
    seen: str,
    change: Callable[[Section], Message | None],
    progress: Progress = unreported,
) -> int:
    """`change` alters a notice and gives the note for its history, or None."""
    versions = dict(versions_of(drafts))
    if fingerprint(versions.items()) != seen:
        raise ChangedMeanwhileError
    by_note: dict[Message, list[Replacement]] = defaultdict(list)
    for pk, notice in notices_of(list(versions), lambda share: progress(0.9 * share)):
        if note := change(notice):
            by_note[note].append(replacement(member, pk, versions[pk], notice))
    with transaction.atomic():
        lock(member.administration)  # bulk changes take turns, so none deadlocks
        for note, replacements in by_note.items():
            store(member, replacements, note)
    return sum(map(len, by_note.values()))


@transaction.atomic
def store(member: Membership, replacements: list[Replacement], note: Message) -> None:
    now = timezone.now()
    for batch in sql.batches(sorted(replacements, key=lambda row: row["id"])):
        expected = [(row["id"], row["version"]) for row in batch]
        drafts = Draft.objects.by_key(member.administration, (row["id"] for row in batch))
        drafts = drafts.editable().filter(is_deleted=False)
        if versions_of(drafts.locked()) != expected:
            raise ChangedMeanwhileError
        rows = (row | {"version": row["version"] + 1} for row in batch)
        sql.update(Draft, rows, edited_by=member.user_id, edited_at=now)
        add_revisions(member, drafts, note)
        approved = drafts.filter(state=State.APPROVED)
        update_drafts(member, approved, WITHDREW_APPROVAL, state=State.DRAFT, approved_by=None)


def add_revisions(member: Membership, drafts: DraftQuerySet, note: Message) -> None:
    columns = {"draft": "pk", "version": "version", "document": "document"}
    sql.copy(Revision, drafts, columns, note=note.to_json(), author=member.user_id)
