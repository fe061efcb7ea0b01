"""Create, change and delete drafts."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from notices.content.document import Document, document_of
from notices.content.shape import furnish
from notices.content.summary import Summary, summary_of
from notices.ge06 import CheckedNotice, Section, check_notice
from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.rulebook import NOTICES
from notices.ge06.values.codes import Code
from notices.models import Draft, Membership, Revision
from notices.models.drafts import DraftQuerySet, State

from .plumbing import sql
from .references import next_reference
from .seen import ChangedMeanwhileError, fingerprint

WITHDREW_APPROVAL = _("The edit withdrew the approval")


class Content(NamedTuple):
    """A notice that is ready to be stored. Making it needs no lock."""

    document: Document
    summary: Summary


def checker(member: Membership) -> Callable[[Section], CheckedNotice]:
    symbol, today = member.symbol, timezone.localdate()
    return lambda notice: check_notice(notice, administration=symbol, on=today, typed=True)


def content_of(member: Membership, notice: Section) -> Content:
    checked = furnish(notice, checker(member))
    return Content(document_of(notice), summary_of(notice, checked))


@transaction.atomic
def create_draft(member: Membership, notice: Section, note: Message, **columns: object) -> Draft:
    document, summary = content_of(member, notice)
    draft = Draft.objects.create(
        administration=member.administration,
        document=document,
        edited_by=member.user,
        **columns,
        **summary,
    )
    draft.revisions.create(version=1, document=document, note=note.to_json(), author=member.user)
    return draft


@transaction.atomic
def start_draft(member: Membership, answers: dict[str, str]) -> Draft:
    notice = Section("NOTICE", dict(answers))
    notice.set("t_addr_code", member.administration.address_code)
    classes = NOTICES[answers["t_notice_type"]].item["t_stn_cls"].kind
    if isinstance(classes, Code) and len(classes.meanings) == 1:
        notice.set("t_stn_cls", *classes.meanings)
    if answers["t_action"] == "ADD":
        notice.set("t_adm_ref_id", next_reference(member.administration))
    return create_draft(member, notice, _("Created"))


@transaction.atomic
def duplicate_draft(member: Membership, original: Draft) -> Draft:
    notice = original.notice
    notice.set("t_adm_ref_id", next_reference(member.administration, original.reference))
    return create_draft(member, notice, _("Copied from %(draft)s", draft=str(original)))


def refuse_if_frozen(draft: Draft) -> None:
    if draft.is_frozen:
        raise ExplainedError(_("%(draft)s was exported, and is frozen.", draft=str(draft)))


@transaction.atomic(savepoint=False)
def store_draft(
    member: Membership, draft: Draft, content: Content, note: Message | None = None
) -> None:
    """Write the version after `draft.version`, or refuse if that is no longer the newest."""
    refuse_if_frozen(draft)
    changes = content.summary | {
        "document": content.document,
        "version": draft.version + 1,
        "edited_by": member.user,
        "edited_at": timezone.now(),
    }
    was_approved = draft.state == State.APPROVED
    if was_approved:
        changes |= {"state": State.DRAFT, "approved_by": None}
    unchanged = member.drafts.filter(pk=draft.pk, version=draft.version, state=draft.state)
    if not unchanged.update(**changes):
        raise ChangedMeanwhileError
    for name, value in changes.items():
        setattr(draft, name, value)
    Revision.objects.create(
        draft=draft,
        version=draft.version,
        document=content.document,
        note=note.to_json() if note else None,
        author=member.user,
    )
    if was_approved:
        record_event(member, [(draft.pk, draft.version)], WITHDREW_APPROVAL)


def versions_of(drafts: DraftQuerySet) -> list[tuple[int, int]]:
    return list(drafts.values_list("pk", "version"))


def record_event(member: Membership, drafts: Iterable[tuple[int, int]], event: Message) -> None:
    """Add an event to the history of each draft, given as its key and version."""
    note, now = event.to_json(), timezone.now()
    rows = ({"draft": pk, "version": version} for pk, version in drafts)
    sql.insert(Revision, rows, note=note, author=member.user_id, created_at=now)


@transaction.atomic
def update_drafts(
    member: Membership,
    drafts: DraftQuerySet,
    event: Message,
    seen: str | None = None,
    /,
    **changes: object,
) -> list[int]:
    """Change what is known about drafts, not their notices. Returns their keys."""
    chosen = versions_of(drafts.locked())
    if seen is not None and seen != fingerprint(chosen):
        raise ChangedMeanwhileError
    keys = [pk for pk, _version in chosen]
    for batch in sql.batches(keys):
        Draft.objects.filter(pk__in=batch).update(**changes)
    record_event(member, chosen, event)
    return keys


def delete_drafts(member: Membership, drafts: DraftQuerySet) -> list[int]:
    return update_drafts(
        member, drafts.editable().filter(is_deleted=False), _("Deleted"), is_deleted=True
    )


@transaction.atomic
def undelete_drafts(member: Membership, keys: list[int]) -> int:
    deleted, note = Draft.objects.filter(is_deleted=True), _("Brought back")
    return sum(
        len(
            update_drafts(
                member, deleted.by_key(member.administration, batch), note, is_deleted=False
            )
        )
        for batch in sql.batches(sorted(keys))
    )
