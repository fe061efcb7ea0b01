"""Save what someone did in the editor, merged with what colleagues did meanwhile."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from django.db import transaction

from notices.content.document import notice_of
from notices.content.edits import Conflict, Edit, merge, removed_section
from notices.content.labels import label_of
from notices.content.shape import discard, specs_at
from notices.ge06 import Section, limits
from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.notice import SINGLE_SECTIONS, split_path
from notices.models import Draft, Membership, Revision

from .drafts import content_of, refuse_if_frozen, store_draft
from .seen import ChangedMeanwhileError


@dataclass
class Changes:
    #: The version that the person was looking at.
    version: int
    edits: list[Edit] = field(default_factory=list)
    #: The button that was pressed (add, remove, mine, theirs), and the path that it is about.
    verb: str = ""
    path: str = ""


@dataclass
class Saved:
    draft: Draft
    conflicts: list[Conflict] = field(default_factory=list)
    refusal: Message | None = None
    #: Edits that came too late, because the draft was exported meanwhile.
    lost: list[Edit] = field(default_factory=list)
    #: The path of a section that was added.
    added: str = ""
    #: Where values that were worked out come from.
    origin: Message | None = None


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


@transaction.atomic
def save_edits(member: Membership, pk: int, changes: Changes) -> Saved:
    # The lock makes writers take turns, so each merges with what the last one left.
    draft = member.drafts.locked().get(pk=pk)
    refuse_if_frozen(draft)
    notice = draft.notice
    saved = Saved(draft, merge(notice, _decided(draft, notice, changes)))
    if changes.verb == "add":
        try:
            saved.added = _add_section(notice, changes.path, f"v{draft.version + 1}")
        except ExplainedError as refusal:
            saved.refusal = refusal.message  # the typing that came with it is still saved
    elif changes.verb == "remove":
        saved.refusal = _remove(draft, notice, changes)
    if notice != draft.notice:
        store_draft(member, draft, content_of(member, notice))
    return saved


@transaction.atomic
def restore_version(member: Membership, pk: int, version: int, seen: str) -> None:
    """Make an old version the newest, unless there is one newer than `seen`."""
    draft = member.drafts.locked().get(pk=pk)
    if str(draft.version) != seen:
        raise ChangedMeanwhileError
    content = content_of(member, notice_at(draft, version))
    store_draft(member, draft, content, _("Restored version %(number)s", number=version))


def _decided(draft: Draft, notice: Section, changes: Changes) -> Iterator[Edit]:
    """The edits, once the choice between mine and theirs is carried out."""
    if changes.verb == "mine":
        _bring_back(draft, notice, changes.path)
    for edit in changes.edits:
        if edit.path != changes.path or changes.verb not in {"mine", "theirs"}:
            yield edit
        elif changes.verb == "mine":
            # It replaces the value that was shown as theirs, and none that came after.
            seen = notice_at(draft, changes.version)
            shown = notice if removed_section(seen, edit.path) else seen
            if shown.get(edit.path) != edit.now:
                yield edit._replace(was=shown.get(edit.path))


def _bring_back(draft: Draft, notice: Section, path: str) -> None:
    while gone := removed_section(notice, path):
        section = next(filter(None, (old.find(gone) for _revision, old in snapshots(draft))), None)
        parent = notice.find(split_path(gone)[0])
        if section is None or parent is None:
            return
        parent.children.append(section)


def _add_section(notice: Section, path: str, unused_id: str) -> str:
    parent_path, name = split_path(path)
    parent, specs = notice.find(parent_path), specs_at(path)
    if parent is None or not (name and specs) or name in SINGLE_SECTIONS or "-" in name:
        return ""
    if len(parent.named(name)) >= (most := max(spec.most for spec in specs)):
        raise ExplainedError(
            _("%(label)s: there can be at most %(most)s.", label=specs[0].label, most=most)
        )
    if len(list(notice.walk())) > limits.SECTIONS_PER_NOTICE:
        raise ExplainedError(limits.too_many_sections())
    # An id is never used twice, so a late edit cannot land in the wrong antenna.
    parent.children.append(Section(name, id=unused_id))
    return f"{path}-{unused_id}"


def _remove(draft: Draft, notice: Section, changes: Changes) -> Message | None:
    path, seen = changes.path, notice_at(draft, changes.version)
    merge(seen, changes.edits)
    present = (notice.find(path), notice.get(path))
    if any(present) and present != (seen.find(path), seen.get(path)):
        return _(
            "%(label)s was not removed, because a colleague has just changed it.",
            label=label_of(notice, path),
        )
    discard(notice, path)
    return None
