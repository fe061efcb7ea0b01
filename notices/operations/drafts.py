"""Create drafts, and store their next version."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.utils import timezone

from notices.content.defaults import defaults_of
from notices.content.document import document_of
from notices.content.profiles import Profile, fill_gaps
from notices.content.shape import furnish
from notices.content.summary import summary_of
from notices.ge06 import CheckedNotice, Section, check_notice
from notices.ge06.messages import Message, _
from notices.models import Draft, Membership, Revision
from notices.models.drafts import DraftQuerySet

from .plumbing import sql
from .references import next_reference
from .seen import ChangedMeanwhileError
from .workflow import LOSE_APPROVAL, refuse_unless_editable


def checker(member: Membership) -> Callable[[Section], CheckedNotice]:
    symbol, today = member.symbol, timezone.localdate()
    return lambda notice: check_notice(notice, administration=symbol, on=today, typed=True)


def columns_of(member: Membership, notice: Section, version: int) -> dict[str, Any]:
    """All that is stored of a notice that is to be this version. Making it needs no lock."""
    return _columns(notice, furnish(notice, checker(member), version))


def _columns(notice: Section, checked: CheckedNotice) -> dict[str, Any]:
    return {"document": document_of(notice), **summary_of(notice, checked)}


@transaction.atomic
def create_draft(member: Membership, notice: Section, note: Message, **columns: object) -> Draft:
    columns |= columns_of(member, notice, 1)
    draft = member.administration.drafts.create(edited_by=member.user, **columns)
    _add_revision(member, draft, note, changes_notice=True)
    return draft


def _add_revision(
    member: Membership, draft: Draft, note: Message | None, *, changes_notice: bool
) -> None:
    row = {
        "draft": draft.pk,
        "version": draft.version,
        "document": draft.document,
        "note": note.to_json() if note else None,
        "author": member.user_id,
        "awaits_approval": changes_notice,
    }
    sql.insert(Revision, [row])


@transaction.atomic
def start_draft(
    member: Membership, answers: dict[str, str], profile: Profile | None = None
) -> Draft:
    notice, check, note = Section("NOTICE", dict(answers)), checker(member), _("Created")
    if profile:
        profile.fill(notice, check)
        note = _("Created from the profile “%(name)s”", name=profile.name)
    defaults = defaults_of(answers["t_notice_type"], member.symbol, _address_code(member))
    fill_gaps(notice, defaults, check)
    if answers["t_action"] == "ADD":
        notice.set("t_adm_ref_id", next_reference(member.administration))
    return create_draft(member, notice, note)


def _address_code(member: Membership) -> str:
    if code := member.administration.address_code:
        return code
    newest = member.drafts.order_by("-pk").first()
    return newest.notice.get("t_addr_code") if newest else ""


@transaction.atomic
def duplicate_draft(member: Membership, original: Draft) -> Draft:
    notice = original.notice
    notice.set("t_adm_ref_id", next_reference(member.administration, original.reference))
    return create_draft(member, notice, _("Copied from %(draft)s", draft=original.designation))


@transaction.atomic(savepoint=False)
def store_draft(
    member: Membership, draft: Draft, notice: Section, note: Message | None = None
) -> None:
    """Write the version after `draft.version`, or refuse if that is no longer the newest."""
    refuse_unless_editable(member, draft)
    changes_notice, version = notice != draft.notice, draft.version + 1
    checked = furnish(notice, checker(member), version)
    changes = _columns(notice, checked)
    if draft.judged_by == changes["judged_by"]:
        # SQLite rewrites the indexes of every column that is set, even to the same value.
        same = {name for name, new in changes.items() if new == getattr(draft, name)} - {"document"}
        changes = {name: new for name, new in changes.items() if name not in same}
    changes |= {"version": version, "edited_by": member.user, "edited_at": timezone.now()}
    unchanged = {"version": draft.version, "state": draft.state, "is_deleted": False}
    if not Draft.objects.filter(pk=draft.pk, **unchanged).update(**changes):
        raise ChangedMeanwhileError
    for name, value in changes.items():
        setattr(draft, name, value)
    draft.just_checked = notice, checked
    _add_revision(member, draft, note, changes_notice=changes_notice)
    if draft.state in LOSE_APPROVAL.sources:
        LOSE_APPROVAL.apply(member, member.drafts.filter(pk=draft.pk))
        draft.refresh_from_db(fields=list(LOSE_APPROVAL.changes))


def versions_of(drafts: DraftQuerySet) -> list[tuple[int, int]]:
    return list(drafts.values_list("pk", "version"))
