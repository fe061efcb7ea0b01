"""What a register's next edition means for the assignments whose notices were exported."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q

from notices.content.follow_ups import FollowUp
from notices.ge06 import Section
from notices.ge06.findings import WARNING
from notices.ge06.messages import Message, _, joined
from notices.models import Draft, Import, ImportRow, Membership
from notices.models.drafts import State
from notices.models.imports import CLOSED, Remark, Verdict
from notices.procedure.next_steps import next_steps
from notices.procedure.standing import Assignment, Place
from notices.sheets.registers.presence import Presence

from ..assignments import assignments_in, notices_in
from ..drafts import columns_of
from ..next_notices import next_notice
from ..plumbing import sql


@dataclass
class Standing:
    """An assignment in one place, with the newest values that stand there."""

    assignment: Assignment
    place: Place
    newest: Draft
    #: Its next notices that are not exported yet.
    begun: list[Draft] = field(default_factory=list)

    @property
    def is_being_removed(self) -> bool:
        position = self.assignment.positions[self.place]
        notices: list[Any] = [*position.pending, *position.unsent, *self.begun]
        return any(notice.action == "SUPPRESS" for notice in notices)

    def next_notice(
        self, member: Membership, kind: FollowUp
    ) -> tuple[Section, list[Message], list[Remark]]:
        """With the notes for its history, and the doubt whether it fits."""
        start = self.assignment.positions[self.place].newest
        assert start  # it is `newest`
        step = next(s for s in next_steps(self.assignment, start) if s.follow_up is kind)
        notice, notes = next_notice(member, self.assignment, step)
        note = _("Follows %(draft)s: %(how)s", draft=self.newest.designation, how=kind.label)
        return notice, [note, *notes], [Remark(WARNING, step.doubt)] if step.doubt else []


def standings_in(
    member: Membership, chains: set[int], loaded: Iterable[Draft] = ()
) -> dict[tuple[int, str], Standing]:
    """By assignment and fragment. One that has ended, or whose ADD was returned, has none."""
    newest = {
        position.newest.key: (chain, assignment, place)
        for chain, assignment in assignments_in(chains).items()
        for place, position in assignment.positions.items()
        if position.newest
    }
    drafts = {draft.pk: draft for draft in loaded}
    drafts |= Draft.objects.in_bulk(newest.keys() - drafts.keys())
    found = {
        (chain, place.value): Standing(assignment, place, drafts[key])
        for key, (chain, assignment, place) in newest.items()
    }
    # A notice that was typed or imported names its target, and may have no other link to it.
    named = {
        (name, one.place.value): one
        for one in found.values()
        for name in {one.newest.reference, one.newest.identity} - {""}
    }
    aimed = member.drafts.filter(target__in={name for name, _fragment in named})
    linked = notices_in(chains).filter(is_deleted=False)
    for draft in {*aimed.editable(), *linked.editable()}:
        own = found.get((draft.chain_key, draft.fragment))
        if standing := own or named.get((draft.target, draft.fragment)):
            standing.begun.append(draft)
    return found


@dataclass(frozen=True, slots=True)
class Absentee:
    """An exported notice of an earlier edition, as its row gave it then."""

    chain: int
    #: For a twin, that of the notice that it was made from.
    reference: str
    frequency: float | None
    position: tuple[float, float] | None


def absentees(batch: Import) -> list[Absentee]:
    """Those that no notice of this import is about."""
    same = Q(file_name=batch.file_name)
    if batch.saved_mapping:
        same = Q(saved_mapping=batch.saved_mapping) | (same & Q(saved_mapping=None))
    earlier = batch.administration.imports.filter(same, is_spreadsheet=True, stage__in=CLOSED)
    rows = ImportRow.objects.filter(batch__in=earlier, draft=None, action="ADD")
    exported = rows.filter(created__state=State.EXPORTED).order_by("pk")
    if not exported.exists():
        return []
    arrived: dict[str, set[object]] = defaultdict(set)
    for row in batch.rows.values("reference", "identity", "draft", "draft__origin").iterator():
        arrived["names"] |= {row["reference"], row["identity"]} - {""}
        arrived["chains"].add(row["draft__origin"] or row["draft"])
    columns = ("reference", "twin_of", "identity", "frequency", "latitude", "longitude")
    found = []
    for one in exported.values("created", "created__origin", *columns).iterator():
        chain = one["created__origin"] or one["created"]
        names = {one["reference"], one["twin_of"], one["identity"]}
        if chain not in arrived["chains"] and not names & arrived["names"]:
            position = None if one["latitude"] is None else (one["latitude"], one["longitude"])
            reference = one["twin_of"] or one["reference"]
            found.append(Absentee(chain, reference, one["frequency"], position))
    return found


def gone(absent: list[Absentee], presence: Presence) -> set[int]:
    """The assignments for which the file has no row at all."""
    held = {a.reference for a in absent if presence.may_hold(a.reference, a.frequency, a.position)}
    return {one.chain for one in absent} - {one.chain for one in absent if one.reference in held}


def removals(member: Membership, chains: Iterable[int]) -> Iterator[dict[str, Any]]:
    """The columns of an `ImportRow` that offers a SUPPRESS, for each place in which they stand."""
    for standing in standings_in(member, set(chains)).values():
        if not standing.is_being_removed:
            notice, notes, doubts = standing.next_notice(member, FollowUp.SUPPRESS)
            columns = columns_of(member, notice, 1)
            yield columns | {
                "document": sql.Json.of(columns["document"]),
                "place": _("No longer in the file").to_json(),
                "verdict": Verdict.SKIPPED.value,
                "findings": [doubt.to_json() for doubt in doubts],
                "origin": joined(notes, ". ").to_json(),
                "draft": standing.newest.pk,
                "version": standing.newest.version,
            }
