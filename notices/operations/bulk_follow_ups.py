"""Start one kind of follow-up for a selection: for all that were shown, or for none."""

import pickle
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from django.db import transaction
from django.db.models import Max

from notices.content import twins
from notices.content.follow_ups import FollowUp
from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.progress import Progress, unreported
from notices.models import Draft, Membership, Revision
from notices.models.drafts import DraftQuerySet
from notices.procedure.next_steps import NextStep
from notices.procedure.standing import Assignment

from .assignments import assignments_in, notices_in
from .drafts import checker, columns_of
from .next_notices import next_notice, steps_from
from .plumbing import sql
from .plumbing.locks import lock
from .references import TwinReferences
from .seen import ChangedMeanwhileError, Rows, hold_to


class Fit(IntEnum):
    """Of the selected notices of one assignment, the one with the highest speaks for it."""

    SAME_ASSIGNMENT = 0
    CANNOT = 1
    DOUBT = 2
    FITS = 3
    BEGUN = 4


@dataclass
class Prospect:
    """What would become of one selected draft."""

    draft: Draft
    fit: Fit
    reason: Message | None = None
    next_step: tuple[Assignment, NextStep] | None = None
    #: The positions of the twins that its assignment has.
    served: tuple[tuple[float | None, float | None], ...] = ()


def shown_by(prospects: list[Prospect]) -> Rows:
    for one in prospects:
        step = one.next_step[1] if one.next_step else None
        notices = step and (step.source.key, step.target and step.target.key)
        yield one.draft.pk, one.draft.version, int(one.fit), notices, one.served


def prospects_of(member: Membership, selection: DraftQuerySet, kind: FollowUp) -> list[Prospect]:
    keys = selection.filter(is_deleted=False).order_by("pk").values_list("pk", flat=True)
    found: list[Prospect] = []
    for batch in sql.batches(list(keys), 400):
        drafts = Draft.objects.by_key(member.administration, batch).order_by("pk")
        if kind.is_twin:
            found += _twin_prospects(member, list(drafts), kind)
        else:
            found += _step_prospects(list(drafts.defer("document")), kind)
    # Among equals it is the newest notice.
    best = {one.draft.chain_key: one for one in sorted(found, key=lambda one: one.fit)}
    for one in found:
        if best[one.draft.chain_key] is not one and best[one.draft.chain_key].fit > Fit.CANNOT:
            one.fit = Fit.SAME_ASSIGNMENT
            one.reason = _("Another selected notice stands for its assignment.")
    return found


def _step_prospects(drafts: list[Draft], kind: FollowUp) -> Iterator[Prospect]:
    chains = {draft.chain_key for draft in drafts}
    assignments = assignments_in(chains)
    open_drafts = notices_in(chains).editable().filter(is_deleted=False, follows_as=kind)
    begun = set(open_drafts.values_list("follows", flat=True))
    for draft in drafts:
        assignment = assignments[draft.chain_key]
        step = next((s for s in steps_from(assignment, draft) if s.follow_up is kind), None)
        if not draft.is_frozen:
            yield Prospect(draft, Fit.CANNOT, _("It has not been exported."))
        elif step is None:
            yield Prospect(draft, Fit.CANNOT, _("This step does not exist for such a notice."))
        elif step.source.key in begun:
            yield Prospect(draft, Fit.BEGUN, _("Such a draft is begun already."))
        else:
            fit = Fit.DOUBT if step.doubt else Fit.FITS
            yield Prospect(draft, fit, step.doubt, (assignment, step))


def _twin_prospects(member: Membership, drafts: list[Draft], kind: FollowUp) -> Iterator[Prospect]:
    check, served = checker(member), _twin_positions({d.chain_key for d in drafts}, kind)
    for draft in drafts:
        checked, places = check(draft.notice), tuple(served[draft.chain_key])
        del draft.document  # so that a large selection takes little memory
        if not checked.root or kind not in FollowUp.twins_for(checked):
            yield Prospect(draft, Fit.CANNOT, _("Such a notice has no such twin."))
        elif kind not in FollowUp.twins_for(checked, len(places)):
            yield Prospect(draft, Fit.BEGUN, _("It has its twin already."))
        elif kind is FollowUp.RECEIVE and twins.is_band_in_doubt(checked.root):
            doubt = _("Its block lies in several bands, so the uplink is not known.")
            yield Prospect(draft, Fit.DOUBT, doubt)
        else:
            yield Prospect(draft, Fit.FITS, served=places)


def _twin_positions(chains: set[int], kind: FollowUp) -> dict[int, list[Any]]:
    """By assignment: the twins that were made from it, and the draft that it is the twin of."""
    linked = Draft.objects.filter(follows_as=kind, is_deleted=False).order_by("pk")
    made = linked.filter(follows__in=notices_in(chains))
    positions = defaultdict(list)
    for origin, first, *at in made.values_list("follows__origin", "follows", *_POSITION):
        positions[origin or first].append(tuple(at))
    own = linked.filter(pk__in=chains, follows__is_deleted=False)
    for chain, *at in own.values_list("pk", *(f"follows__{column}" for column in _POSITION)):
        positions[chain].append(tuple(at))
    return positions


_POSITION = ("latitude", "longitude")


def start_all(
    member: Membership,
    selection: DraftQuerySet,
    kind: FollowUp,
    seen: str,
    *,
    with_doubts: bool,
    progress: Progress = unreported,
) -> list[int]:
    """Returns the keys of the new drafts, in order."""
    prospects = prospects_of(member, selection, kind)
    hold_to(seen, shown_by(prospects))
    wanted = {Fit.FITS, Fit.DOUBT} if with_doubts else {Fit.FITS}
    if not (taken := [one for one in prospects if one.fit in wanted]):
        raise ExplainedError(_("No draft was started: the step fits none of these notices."))
    # The notices are made before the transaction, so that colleagues can save meanwhile.
    rows = _rows(member, taken, kind, progress)
    packs = [zlib.compress(pickle.dumps(batch), 1) for batch in sql.batches(rows)]
    with transaction.atomic():
        lock(member.administration)
        hold_to(seen, shown_by(prospects_of(member, selection, kind)))
        return [
            key
            for pack in packs
            for key in _create(member, pickle.loads(zlib.decompress(pack)), kind)
        ]


def _rows(
    member: Membership, taken: list[Prospect], kind: FollowUp, progress: Progress
) -> Iterator[dict[str, Any]]:
    references = TwinReferences(member.administration)

    def row(notice: Section, notes: list[Message], follows: int, origin: int | None) -> Any:
        links = {"follows": follows, "origin": origin, "note": joined(notes).to_json()}
        return columns_of(member, notice, 1) | links

    for number, one in enumerate(taken):
        progress(0.9 * number / len(taken))
        if one.next_step:
            notice, notes = next_notice(member, *one.next_step)
            note = _("Follows %(draft)s: %(how)s", draft=one.draft.designation, how=kind.label)
            source = one.next_step[1].source.key
            yield row(notice, [joined([note, *notes], ". ")], source, one.draft.chain_key)
            continue
        for twin in _twins(member, one, kind):
            twin.notice.set("t_adm_ref_id", references.take(one.draft.reference, kind))
            note = _("Made from %(draft)s.", draft=one.draft.designation)
            yield row(twin.notice, [note, twin.note], one.draft.pk, None)


def _twins(member: Membership, one: Prospect, kind: FollowUp) -> list[twins.Twin]:
    checked = checker(member)(member.drafts.get(pk=one.draft.pk).notice)
    if kind not in FollowUp.twins_for(checked) or not checked.root:
        raise ChangedMeanwhileError
    if kind is FollowUp.RECEIVE:
        return [twins.g13_of(checked)]
    return twins.lacking_reverse_links(checked.root, one.served)


def _create(member: Membership, rows: list[dict[str, Any]], kind: FollowUp) -> list[int]:
    names = [row["reference"] for row in rows]
    if kind.is_twin and member.administration.drafts.filter(reference__in=names).exists():
        raise ChangedMeanwhileError
    notes = [row.pop("note") for row in rows]
    newest = Draft.objects.aggregate(key=Max("pk"))["key"]
    owners = {"administration": member.administration_id, "edited_by": member.user_id}
    sql.insert(Draft, rows, follows_as=kind.value, **owners)
    made = Draft.objects.filter(pk__gt=newest, follows__in={row["follows"] for row in rows})
    keys = list(made.order_by("pk").values_list("pk", flat=True))
    revisions = (
        {"draft": key, "document": row["document"], "note": note}
        for key, row, note in zip(keys, rows, notes, strict=True)
    )
    sql.insert(Revision, revisions, version=1, author=member.user_id, awaits_approval=True)
    return keys
