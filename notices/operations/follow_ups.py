"""Follow-up notices, and the signed commitment of a resubmission."""

from django.db import transaction
from django.db.models import Q

from notices.content.follow_ups import FollowUp, without_unused
from notices.ge06.messages import ExplainedError, _
from notices.models import Draft, Membership
from notices.models.drafts import DraftQuerySet

from . import references
from .drafts import checker, create_draft, store_draft
from .plumbing.locks import lock
from .seen import hold_to

#: The first bytes of each kind of file that a commitment may be.
_SIGNATURES = {
    b"%PDF-": "pdf",
    b"\x89PNG\r\n\x1a\n": "png",
    b"\xff\xd8\xff": "jpg",
    b"II*\x00": "tif",
    b"MM\x00*": "tif",
}


@transaction.atomic
def start_follow_up(member: Membership, earlier: Draft, wanted: str) -> Draft:
    check = checker(member)
    checked = check(earlier.notice)
    if wanted not in FollowUp.offered(checked, is_exported=earlier.is_frozen):
        raise ExplainedError(_("That cannot follow from %(draft)s.", draft=str(earlier)))
    follow_up = FollowUp(wanted)
    # A second click leads to the draft that the first one made.
    lock(member.administration)
    if begun := member.drafts.editable().filter(follows=earlier, follows_as=follow_up).first():
        return begun
    notice = follow_up.of(earlier.notice, checked)
    if follow_up is FollowUp.RECEIVE:
        reference = references.next_reference(member.administration, earlier.reference)
        notice.set("t_adm_ref_id", reference)
    elif follow_up in {FollowUp.SUPPRESS, FollowUp.WITHDRAW, FollowUp.NOTIFY}:
        notice = without_unused(notice, check(notice))
    note = _("Follows %(draft)s: %(how)s", draft=str(earlier), how=follow_up.label)
    return create_draft(
        member, notice, note, follows=earlier, follows_as=follow_up, origin_id=earlier.chain_key
    )


def chain_of(member: Membership, draft: Draft) -> DraftQuerySet:
    linked = Q(pk=draft.chain_key) | Q(origin=draft.chain_key)
    return member.drafts.filter(linked).defer("document").order_by("pk")


@transaction.atomic
def attach_commitment(
    member: Membership, pk: int, name: str, content: bytes, seen: str | None = None
) -> None:
    extension = next((e for start, e in _SIGNATURES.items() if content.startswith(start)), None)
    if extension is None:
        raise ExplainedError(_("%(file)s is not a PDF, PNG, JPEG or TIFF file.", file=name))
    draft = member.drafts.locked().get(pk=pk)
    hold_to(seen, draft.attachments.values_list("pk"))
    # As a new version, so that an approval or an export of the old one does not cover it.
    note = _("Attached the signed commitment %(file)s", file=name)
    store_draft(member, draft, draft.notice, note)
    draft.attachments.update(is_current=False)
    draft.attachments.create(name=name, extension=extension, content=content)
