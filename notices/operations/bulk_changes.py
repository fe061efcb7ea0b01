"""Change the notices of many drafts as one change: all of them, or none."""

import pickle
import zlib
from collections.abc import Callable, Iterator
from typing import Any

from django.db import transaction
from django.utils import timezone

from notices.content.document import notice_of
from notices.ge06 import Section
from notices.ge06.messages import Message
from notices.ge06.progress import Progress, unreported
from notices.models import Draft, Membership, Revision
from notices.models.drafts import DraftQuerySet

from .drafts import columns_of, versions_of
from .plumbing import sql
from .plumbing.locks import lock
from .seen import ChangedMeanwhileError, hold_to
from .workflow import EDIT, LOSE_APPROVAL

#: The columns of a `StoredNotice`, with the draft's `id` and the `version` that they replace,
#: and the `note` for its history.
Replacement = dict[str, Any]


def notices_of(keys: list[int], progress: Progress = unreported) -> Iterator[tuple[int, Section]]:
    """In the order of the keys, and never all in memory."""
    for batch in sql.batches(enumerate(keys)):
        stored = Draft.objects.filter(pk__in=[pk for _number, pk in batch])
        documents = dict(stored.values_list("pk", "document"))
        for number, pk in batch:
            progress(number / len(keys))
            yield pk, notice_of(documents[pk])


def replacement(
    member: Membership, pk: int, version: int, notice: Section, note: Message
) -> Replacement:
    columns = columns_of(member, notice, version + 1)
    texts = {"document": sql.Json.of(columns["document"]), "note": sql.Json.of(note.to_json())}
    return columns | texts | {"id": pk, "version": version}


def revise(
    member: Membership,
    drafts: DraftQuerySet,
    seen: str,
    change: Callable[[Section], Message | None],
    progress: Progress = unreported,
) -> int:
    """`change` alters a notice and gives the note for its history, or None."""
    return revise_by_key(member, drafts, seen, lambda _pk, notice: change(notice), progress)


def revise_by_key(
    member: Membership,
    drafts: DraftQuerySet,
    seen: str,
    change: Callable[[int, Section], Message | None],
    progress: Progress = unreported,
) -> int:
    """For a change that must know whose notice it has."""
    versions = dict(versions_of(drafts))
    hold_to(seen, versions.items())
    replacements = (
        replacement(member, pk, versions[pk], notice, note)
        for pk, notice in notices_of(list(versions), lambda share: progress(0.9 * share))
        if (note := change(pk, notice))
    )
    # All wait for the one transaction. Packed, they take a small part of the memory.
    packs = [zlib.compress(pickle.dumps(batch), 1) for batch in sql.batches(replacements)]
    changed = 0
    with transaction.atomic():
        lock(member.administration)  # bulk changes take turns, so none deadlocks
        for number, pack in enumerate(packs):
            progress(0.9 + 0.1 * number / len(packs))
            batch = pickle.loads(zlib.decompress(pack))
            store(member, batch)
            changed += len(batch)
    return changed


@transaction.atomic
def store(member: Membership, replacements: list[Replacement]) -> None:
    now = timezone.now()
    for batch in sql.batches(sorted(replacements, key=lambda row: row["id"])):
        expected = [(row["id"], row["version"]) for row in batch]
        drafts = Draft.objects.by_key(member.administration, (row["id"] for row in batch))
        drafts = EDIT.eligible(member, drafts)
        if versions_of(drafts.locked()) != expected:
            raise ChangedMeanwhileError
        rows = [row | {"version": row["version"] + 1} for row in batch]
        revisions = [
            {
                "draft": row["id"],
                "version": row["version"],
                "document": row["document"],
                "note": row.pop("note"),
            }
            for row in rows
        ]
        sql.update(Draft, rows, edited_by=member.user_id, edited_at=now)
        sql.insert(Revision, revisions, author=member.user_id, awaits_approval=True)
        LOSE_APPROVAL.apply(member, drafts)
