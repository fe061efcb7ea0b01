"""What open drafts follow or aim at, read in a fixed number of queries."""

from dataclasses import dataclass
from functools import cached_property

from notices.content.follow_ups import FollowUp
from notices.ge06 import CheckedNotice
from notices.models import Draft, Membership
from notices.procedure.coordination import Neighbour
from notices.procedure.next_steps import NextStep, next_steps
from notices.procedure.standing import Assignment, Place, Step

from .assignments import assignments_in, chains_of
from .drafts import checker

#: The follow-ups that each action can be. The first is for a notice that was typed or imported.
_AGAIN = [FollowUp.RESEND, FollowUp.RESUBMIT]
_KINDS: dict[str, list[FollowUp]] = {
    "ADD": [FollowUp.RESTART, FollowUp.NOTIFY, *_AGAIN],
    "MODIFY": [FollowUp.MODIFY, FollowUp.FINAL, FollowUp.NOTIFY, *_AGAIN],
    "SUPPRESS": [FollowUp.SUPPRESS, FollowUp.RESEND],
    "WITHDRAW": [FollowUp.WITHDRAW, FollowUp.RESEND],
}


@dataclass
class Earlier:
    """An exported notice, which is checked only if its values are needed."""

    member: Membership
    draft: Draft

    @cached_property
    def checked(self) -> CheckedNotice:
        return checker(self.member)(self.draft.notice)


@dataclass(frozen=True)
class Background:
    assignment: Assignment
    #: The step that the draft is, as it would be started today.
    step: NextStep | None
    source: Earlier | None
    #: The notice with the newest values in the draft's place.
    target: Earlier | None
    #: What the draft follows or aims at, if the submission of that was cancelled.
    cancelled: Draft | None

    @property
    def neighbours(self) -> list[Neighbour]:
        return self.assignment.neighbours_for(self.step.source if self.step else None)


def backgrounds_of(member: Membership, drafts: list[Draft]) -> dict[int, Background]:
    """By each draft's key. An ADD that follows nothing has none, and costs no query."""
    drafts = [draft for draft in drafts if _has_background(draft)]
    if not drafts:
        return {}
    chains = chains_of(member, drafts)
    assignments = assignments_in(set(chains.values()))
    steps = {draft.pk: _step(draft, assignments[chains[draft.pk]]) for draft in drafts}
    sources = {pk: step.source.key for pk, step in steps.items() if step}
    targets = {
        draft.pk: newest.key
        for draft in drafts
        if (newest := assignments[chains[draft.pk]].positions[Place(draft.fragment)].newest)
    }
    needed = Draft.objects.by_key(member.administration, {*sources.values(), *targets.values()})
    earlier: dict[int | None, Earlier] = {draft.pk: Earlier(member, draft) for draft in needed}
    freed = _freed(member, drafts)
    return {
        draft.pk: Background(
            assignments[chains[draft.pk]],
            steps[draft.pk],
            earlier.get(sources.get(draft.pk)),
            earlier.get(targets.get(draft.pk)),
            _cancelled(draft, freed, has_target=draft.pk in targets),
        )
        for draft in drafts
    }


def followed_by(draft: Draft) -> int | None:
    """The key of the notice of its own assignment that a draft was started from."""
    is_step = draft.follows_as and not FollowUp(draft.follows_as).is_twin
    return draft.follows_id if is_step else None


def _has_background(draft: Draft) -> bool:
    if draft.is_frozen or not (draft.target or followed_by(draft)):
        return False
    return draft.action in _KINDS and draft.fragment in set(Place)


def _step(draft: Draft, assignment: Assignment) -> NextStep | None:
    kinds = _KINDS[draft.action]
    start: Step | None = assignment.step(followed_by(draft) or 0)
    kind: str = draft.follows_as
    if not (start and kind in kinds):
        in_place = assignment.positions[Place(draft.fragment)].steps
        start = next((step for step in in_place[::-1] if step.action != "WITHDRAW"), None)
        kind = kinds[0]
    offered = next_steps(assignment, start) if start else []
    return next((step for step in offered if step.follow_up == kind), None)


def _freed(member: Membership, drafts: list[Draft]) -> list[Draft]:
    """The drafts that these name or follow, and that were exported once but are no longer."""
    targets = {draft.target for draft in drafts} - {""}
    followed = {key for draft in drafts if (key := followed_by(draft))}
    named = member.administration.drafts
    # One query for each index, because SQLite uses none for an OR.
    parts = (
        Draft.objects.by_key(member.administration, followed),
        named.filter(reference__in=targets),
        named.filter(identity__in=targets),
    )
    columns = ("administration", "reference", "identity", "fragment", "action")
    first, *rest = (part.editable().filter(entries__isnull=False).only(*columns) for part in parts)
    return list(first.union(*rest))


def _cancelled(draft: Draft, freed: list[Draft], *, has_target: bool) -> Draft | None:
    def is_target(other: Draft) -> bool:
        is_named = bool(draft.target) and draft.target in {other.reference, other.identity}
        describes = other.action in {"ADD", "MODIFY"}
        return is_named and describes and other.fragment == draft.fragment and other != draft

    found = (o for o in freed if o.pk == followed_by(draft) or (not has_target and is_target(o)))
    return next(found, None)
