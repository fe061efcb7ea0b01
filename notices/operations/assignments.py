"""Find the notices of an assignment, and keep what follows from their outcomes up to date."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from notices.content.follow_ups import FollowUp
from notices.models import Consultation, Draft, Due, Entry, Membership, Report
from notices.models.drafts import DraftQuerySet, State
from notices.procedure.deadlines import deadlines_of
from notices.procedure.outcomes import Dated
from notices.procedure.standing import Assignment, Place, Step

from .plumbing import sql
from .plumbing.locks import lock

_CHAIN = Coalesce("origin", "pk")
_NAMING = ("pk", "origin", "state", "fragment", "notice_type", "frequency", "action")
_NAMES = ("reference", "identity", "target")


def notices_in(chains: Iterable[int]) -> DraftQuerySet:
    """The drafts of these assignments, each given as the key of its first notice."""
    keys = list(chains)
    return Draft.objects.filter(Q(pk__in=keys, origin=None) | Q(origin__in=keys))


def chain_of(member: Membership, draft: Draft) -> int:
    """The key of a draft's assignment. Before export, its target alone may tell."""
    return chains_of(member, [draft])[draft.pk]


def chains_of(member: Membership, drafts: list[Draft]) -> dict[int, int]:
    """`chain_of` by each draft's key, in a fixed number of queries."""
    chains = {draft.pk: draft.chain_key for draft in drafts}
    loose = [
        {name: draft.serializable_value(name) for name in (*_NAMING, *_NAMES)}
        for draft in drafts
        if draft.target and not (draft.origin_id or draft.is_frozen)
    ]
    others = _namesakes(member, loose) if loose else []
    for own in loose:
        joined = [other for other in others if _belong_together(own, other)]
        # Its target tells more than a reference that it happens to share.
        for other in sorted(joined, key=partial(_aims_at, own))[-1:]:
            chains[own["pk"]] = other["origin"] or other["pk"]
    return chains


def assignment_of(member: Membership, draft: Draft) -> Assignment:
    chain = chain_of(member, draft)
    return assignments_in([chain])[chain]


def assignments_in(chains: Iterable[int]) -> dict[int, Assignment]:
    """For at most 500 keys."""
    steps: dict[int, list[Step]] = {chain: [] for chain in chains}
    entries = Entry.objects.filter(draft__in=notices_in(steps), submission__cancelled_at=None)
    outcomes, neighbours = defaultdict(list), defaultdict(list)
    reports = Report.objects.filter(entry__in=entries)
    for entry, outcome, day in reports.values_list("entry", "outcome", "outcome_date"):
        outcomes[entry].append(Dated(outcome, day))
    for consultation in Consultation.objects.filter(entry__in=entries):
        neighbours[consultation.entry_id].append(consultation.neighbour)
    of_draft = ("origin", "fragment", "action", "follows", "follows_as", "is_primary", "expiry")
    columns = (*of_draft, *_NAMES)
    finals: set[int] = set()
    rows: Iterable[dict[str, Any]] = entries.values(
        *("pk", "draft", "final_letter_on", "lapsed_on"),
        *("submission__created_at", "submission__fingerprint"),
        *(f"draft__{column}" for column in columns),
    )
    for row in rows:
        how = row["draft__follows_as"]
        if how == FollowUp.FINAL or (how == FollowUp.RESEND and row["draft__follows"] in finals):
            finals.add(row["draft"])
        row["is_final"] = row["draft"] in finals
        # A file that came in as "already sent" may hold a notice without a readable provision.
        if row["draft__fragment"] in set(Place):
            step = _step(row, tuple(outcomes[row["pk"]]), tuple(neighbours[row["pk"]]))
            steps[row["draft__origin"] or row["draft"]].append(step)
    return {chain: Assignment.of(found) for chain, found in steps.items()}


def _step(row: dict[str, Any], outcomes: tuple[Dated, ...], neighbours: tuple[Any, ...]) -> Step:
    exported_on: date = timezone.localdate(row["submission__created_at"])
    is_imported = not row["submission__fingerprint"]  # as "already sent"
    days = [outcome.day for outcome in outcomes if outcome.day]
    if is_imported and days:
        exported_on = days[0]
    # A removal has no name but that of its target.
    own = ("target",) if row["draft__action"] == "SUPPRESS" else ("reference", "identity")
    return Step(
        key=row["draft"],
        place=Place(row["draft__fragment"]),
        action=row["draft__action"],
        exported_on=exported_on,
        outcomes=outcomes,
        follows=row["draft__follows"],
        is_primary=row["draft__is_primary"],
        expiry=row["draft__expiry"],
        neighbours=neighbours,
        is_final=row["is_final"],
        final_letter_on=row["final_letter_on"],
        lapsed_on=row["lapsed_on"],
        names=tuple(filter(None, (row[f"draft__{column}"] for column in own))),
        target=row["draft__target"],
        is_undated=is_imported and not days,
    )


@transaction.atomic
def refresh(member: Membership, keys: Iterable[int]) -> None:
    """After these drafts were exported, freed or judged again, or something was entered on them."""
    lock(member.administration)
    for batch in sql.batches(sorted(keys), 400):
        drafts = Draft.objects.by_key(member.administration, batch)
        _join(member, [row for row in drafts.values(*_NAMING, *_NAMES) if _is_exported(row)])
        _derive(member, set(drafts.values_list(_CHAIN, flat=True)))


def _is_exported(row: dict[str, Any]) -> bool:
    return bool(row["state"] == State.EXPORTED)


def _namesakes(member: Membership, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    references, identities, targets = ({row[name] for row in rows} - {""} for name in _NAMES)
    drafts = member.administration.drafts.values(*_NAMING, *_NAMES)
    # One query for each index, because SQLite uses none for an OR.
    found = [
        *drafts.filter(reference__in=references | targets),
        *drafts.filter(identity__in=targets),
        *drafts.filter(target__in=references | identities | targets),
    ]
    return list(filter(_is_exported, found))


def _belong_together(one: dict[str, Any], other: dict[str, Any]) -> bool:
    if one["notice_type"] != other["notice_type"]:
        return False  # a G13 may carry the reference of its G12
    is_namesake = _own_reference(one) == _own_reference(other) != ""
    if one["fragment"] != other["fragment"]:
        # It was notified under Article 5 without this service's help.
        return bool(is_namesake and one["frequency"] == other["frequency"])
    return is_namesake or _aims_at(one, other) or _aims_at(other, one)


def _aims_at(one: dict[str, Any], other: dict[str, Any]) -> bool:
    names = {_own_reference(other), other["identity"], other["target"]}
    return bool(one["target"]) and one["target"] in names


def _own_reference(row: dict[str, Any]) -> str:
    """A removal may keep the reference of the draft that it was copied from, but sends none."""
    return str(row["reference"]) if row["action"] in {"ADD", "MODIFY"} else ""


def _join(member: Membership, rows: list[dict[str, Any]]) -> None:
    """Make one assignment of the notices that name each other, however they came in."""
    by_name = defaultdict(list)
    for other in _namesakes(member, rows):
        for name in {other[column] for column in _NAMES} - {""}:
            by_name[name].append(other)
    merged: dict[int, int] = {}

    def chain(row: dict[str, Any]) -> int:
        key: int = row["origin"] or row["pk"]
        while key in merged:
            key = merged[key]
        return key

    for row in rows:
        for other in (other for column in _NAMES for other in by_name.get(row[column], ())):
            if chain(row) != chain(other) and _belong_together(row, other):
                first, later = sorted([chain(row), chain(other)])
                merged[later] = first
    for some in sql.batches(merged):
        moved = notices_in(some).values("pk", "origin")
        sql.update(Draft, [{"id": row["pk"], "origin": chain(dict(row))} for row in moved])


def _derive(member: Membership, chains: set[int]) -> None:
    wanted: dict[int, tuple[str, date | None, str]] = {}
    dues = []
    for assignment in assignments_in(chains).values():
        positions = assignment.positions.values()
        standings = {p.leading.key: p.standing for p in positions if p.leading and p.standing}
        for step in assignment.steps:
            standing = str(standings.get(step.key, ""))
            wanted[step.key] = step.outcome, step.day_of(step.outcome), standing
        dues += [
            {"draft": d.key, "matter": str(d.matter), "day": d.day, "near_from": d.near_from}
            | {"provision": d.limit.provision if d.limit else ""}
            for d in deadlines_of(assignment)
        ]
    columns, drafts = ("outcome", "outcome_date", "standing"), notices_in(chains)
    changed = [
        {"id": pk, **dict(zip(columns, new, strict=True))}
        for pk, *old in drafts.order_by("pk").values_list("pk", *columns)
        if (new := wanted.get(pk, ("", None, ""))) != tuple(old)
    ]
    sql.update(Draft, changed)
    Due.objects.filter(draft__in=drafts).delete()
    sql.insert(Due, dues, administration=member.administration_id)
