"""Follow-up notices, twins, and the signed commitment of a resubmission."""

from django.db import transaction
from django.db.models import F, Q

from notices.content import twins
from notices.content.follow_ups import FollowUp
from notices.ge06 import CheckedNotice
from notices.ge06.bands import Band, Span
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined
from notices.ge06.rulebook.procedure import BAND
from notices.models import Draft, Membership
from notices.models.drafts import DraftQuerySet, State

from . import references
from .assignments import notices_in
from .drafts import checker, create_draft, store_draft
from .next_notices import cannot_follow, start_next_notice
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
_TWINS = [follow_up for follow_up in FollowUp if follow_up.is_twin]


@transaction.atomic
def start_follow_up(member: Membership, earlier: Draft, wanted: str, band: str = "") -> Draft:
    """`band` answers the question of `bands_to_choose`."""
    lock(member.administration)
    if wanted not in _TWINS:
        return start_next_notice(member, earlier, wanted)
    checked = checker(member)(earlier.notice)
    if wanted not in FollowUp.twins_for(checked):
        raise cannot_follow(earlier)
    if wanted == FollowUp.RECEIVE:
        return _add_g13(member, earlier, checked, band)
    return _add_reverse_links(member, earlier, checked)


def bands_to_choose(member: Membership, g12: Draft) -> dict[Band, Span | None]:
    """Each band with its uplink, if a G13 is still to be made and its frequency depends on it."""
    checked, twin_count = checker(member)(g12.notice), len(twins_of(member, g12))
    offered = FollowUp.twins_for(checked, twin_count)
    if checked.root and FollowUp.RECEIVE in offered and twins.is_band_in_doubt(checked.root):
        return twins.uplinks(checked.root)
    return {}


def _add_g13(member: Membership, g12: Draft, checked: CheckedNotice, band: str) -> Draft:
    if existing := twins_of(member, g12):
        return existing[0]
    if band:
        checked = _choose_band(member, g12, checked, band)
    return _create_twin(member, g12, FollowUp.RECEIVE, twins.g13_of(checked))


def _choose_band(
    member: Membership, g12: Draft, checked: CheckedNotice, name: str
) -> CheckedNotice:
    uplinks = twins.uplinks(checked.root) if checked.root else {}
    if name not in {band.name for band, uplink in uplinks.items() if uplink}:
        problem = _("“%(band)s” gives no uplink for %(draft)s.", band=excerpt(name), draft=str(g12))
        raise ExplainedError(problem)
    notice = g12.notice
    notice.set(BAND.key, name)
    # The band does not go into the file, so it is not worth a review or an approval.
    if g12.state == State.DRAFT:
        store_draft(member, g12, notice, _("Chose %(band)s for its G13", band=Message(name)))
    return checker(member)(notice)


def _add_reverse_links(member: Membership, g11: Draft, checked: CheckedNotice) -> Draft:
    """One for each receiving point that has none. Returns the first."""
    existing, made = twins_of(member, g11), []
    if root := checked.root:
        links = twins.lacking_reverse_links(root, [(t.latitude, t.longitude) for t in existing])
        made = [_create_twin(member, g11, FollowUp.REVERSE, link) for link in links]
    return (made or existing)[0]


def _create_twin(member: Membership, first: Draft, kind: FollowUp, twin: twins.Twin) -> Draft:
    reference = references.twin_reference(member.administration, first.reference, kind)
    twin.notice.set("t_adm_ref_id", reference)
    note = joined([_("Made from %(draft)s.", draft=first.designation), twin.note])
    return create_draft(member, twin.notice, note, follows=first, follows_as=kind)


def twins_of(member: Membership, draft: Draft) -> list[Draft]:
    """The twins that were made from a draft's assignment, and the draft that it is the twin of."""
    own = notices_in([draft.chain_key])
    linked = Q(follows__in=own, follows_as__in=_TWINS)
    linked |= Q(pk__in=own.filter(follows_as__in=_TWINS).values("follows"))
    # Given the bare column, SQLite reads the administration's whole index, not the keys.
    owned = Draft.objects.alias(owner=F("administration") + 0).filter(
        owner=member.administration_id
    )
    found = owned.filter(linked, is_deleted=False).select_related("administration")
    return list(found.defer("document").order_by("pk"))


def twins_left_out(member: Membership, selection: DraftQuerySet) -> DraftQuerySet:
    """The editable drafts outside a selection that belong with an editable one inside it."""
    chosen = selection.editable().order_by()
    keys, firsts = chosen.values("pk"), chosen.filter(follows_as__in=_TWINS).values("follows")
    made_from = Q(follows_as__in=_TWINS) & (Q(follows__in=keys) | Q(follows__in=firsts))
    return member.drafts.editable().filter(made_from | Q(pk__in=firsts)).exclude(pk__in=keys)


def with_twins(member: Membership, selection: DraftQuerySet) -> DraftQuerySet:
    added = twins_left_out(member, selection).values("pk")
    return member.drafts.filter(Q(pk__in=selection.values("pk")) | Q(pk__in=added))


def notices_with(member: Membership, draft: Draft) -> DraftQuerySet:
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
    note = _("Attached the signed commitment %(file)s", file=name)
    if draft.is_frozen and checker(member)(draft.notice).values.get("t_is_resub") == "TRUE":
        # It is often signed after export. It goes into the zip, and the notice file stays as it is.
        # If the file is cancelled, the old approval must not cover it.
        draft.revisions.create(
            version=draft.version, note=note.to_json(), author=member.user, awaits_approval=True
        )
    else:
        # As a new version, so that an approval of the old one does not cover it.
        store_draft(member, draft, draft.notice, note)
    draft.attachments.update(is_current=False)
    signed = draft.attachments.create(name=name, extension=extension, content=content)
    draft.entries.filter(submission__cancelled_at=None).update(commitment=signed)
