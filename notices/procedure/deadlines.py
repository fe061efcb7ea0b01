"""The dates that an assignment's notices and outcomes set."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from notices.ge06.messages import Message, _

from .coordination import REMINDED
from .outcomes import NOT_SENT, PUBLISHED, RECORDED, RETURNED, SENT
from .standing import Assignment, Place, Position, Step
from .time_limits import LIMITS, TimeLimit


class Matter(StrEnum):
    """The most urgent comes first."""

    NOTIFY = "notify"
    FINAL = "final"
    RESUBMIT = "resubmit"
    EXPIRY = "expiry"
    ANSWERS = "answers"
    RETURNED = "returned"
    UNSENT = "unsent"
    NO_WORD = "no-word"

    @property
    def label(self) -> Message:
        return {
            Matter.NOTIFY: _("Notify under Article 5, or the assignment lapses"),
            Matter.FINAL: _("Send the final characteristics, or the proposal lapses"),
            Matter.RESUBMIT: _("Resubmit, or the first date of receipt is lost"),
            Matter.EXPIRY: _("The assignment expires"),
            Matter.ANSWERS: _("The neighbours' answers are due"),
            Matter.RETURNED: _("Returned, with no follow-up"),
            Matter.UNSENT: _("Exported, but not marked as sent"),
            Matter.NO_WORD: _("No word from the Bureau within its own limit"),
        }[self]


#: How many days before its date a matter is near. Others count from the day after it.
_NEAR = {Matter.NOTIFY: 90, Matter.FINAL: 90, Matter.RESUBMIT: 60, Matter.EXPIRY: 90}
_NEAR |= {Matter.ANSWERS: 14, Matter.NO_WORD: -1}


@dataclass(frozen=True)
class Deadline:
    matter: Matter
    #: The key of the notice that it is about.
    key: int
    day: date
    limit: TimeLimit | None = None

    @property
    def near_from(self) -> date:
        if self.matter not in _NEAR:
            return date.min
        try:
            return self.day - timedelta(_NEAR[self.matter])
        except OverflowError:
            return self.day


def deadlines_of(assignment: Assignment) -> list[Deadline]:
    """The earliest first. An outcome without a date starts no time limit."""
    found = [*_of_a_proposal(assignment.positions[Place.LIST]), *_to_notify(assignment)]
    for position in assignment.positions.values():
        found += _in_any_place(position)
    return sorted(found, key=lambda deadline: deadline.day)


def open_proposal(position: Position) -> Step | None:
    """The notice in Part A whose final characteristics the Bureau still awaits."""
    return next(reversed(_in_part_a(position)), None)


def _in_part_a(position: Position) -> list[Step]:
    proposals = []
    for step in position.pending:
        if step.place is Place.LIST and step.describes and step.outcome == PUBLISHED:
            proposals.append(step)
        if step.is_final or step.final_letter_on:
            proposals = []
    return proposals


def _after(matter: Matter, step: Step, day: date | None, name: str) -> Iterator[Deadline]:
    if day:
        yield Deadline(matter, step.key, LIMITS[name].after(day), LIMITS[name])


def _of_a_proposal(position: Position) -> Iterator[Deadline]:
    dated = [(step, day) for step in _in_part_a(position) if (day := step.day_of(PUBLISHED))]
    if not dated:
        return
    (_first, begun), (proposal, published) = dated[0], dated[-1]
    # No text says that a change during coordination adds time, so the earlier date is the safe one.
    yield from _after(Matter.FINAL, proposal, LIMITS["answers"].after(begun), "final")
    if not proposal.neighbours:
        yield from _after(Matter.ANSWERS, proposal, published, "answers")
    elif outstanding := [one for one in proposal.neighbours if one.is_outstanding]:
        # Silence after a reminder is agreement, so those who were not reminded come first.
        first = min(outstanding, key=lambda one: (one.answer == REMINDED, one.last_day))
        yield Deadline(Matter.ANSWERS, proposal.key, first.last_day, first.limit)


def _to_notify(assignment: Assignment) -> Iterator[Deadline]:
    in_list, register = (assignment.positions[place] for place in Place)
    if not (recorded := in_list.recorded):
        return
    # The first entry is notified by any notice, a change or a new start only by a later one.
    before = in_list.steps[: in_list.steps.index(recorded)]
    is_change = any(step.outcome == RECORDED and step not in in_list.withdrawn for step in before)
    since = assignment.steps[assignment.steps.index(recorded) if is_change else 0 :]
    outdated = {step.key for step in before} if is_change else set()
    for step in register.steps:
        if step.follows in outdated:
            # It carries the List's earlier values, and so does the notice that sends it again.
            outdated |= {step.key} if step.outcome == RETURNED else set()
        elif step in since and step not in register.withdrawn and _is_taken(step):
            return
    yield from _after(Matter.NOTIFY, recorded, recorded.day_of(RECORDED), "notify")


def _is_taken(step: Step) -> bool:
    return step.describes and step.outcome not in {NOT_SENT, RETURNED}


def _in_any_place(position: Position) -> Iterator[Deadline]:
    for step in position.steps:
        if step.outcome == NOT_SENT:
            yield Deadline(Matter.UNSENT, step.key, step.exported_on)
    for step in position.pending[-1:]:
        if step.final_letter_on:
            yield from _after(Matter.NO_WORD, step, step.final_letter_on, "part-b")
        elif step.outcome == SENT:
            yield from _after(Matter.NO_WORD, step, step.day_of(SENT), _bureaus_limit(step))
    if returned := position.returned:
        yield Deadline(Matter.RETURNED, returned.key, returned.day_of(RETURNED) or date.min)
    # The six months run until the Bureau has the notice again, not until it is exported.
    if (again := position.to_resend) and again.place is Place.REGISTER and again.describes:
        yield from _after(Matter.RESUBMIT, again, again.day_of(RETURNED), "resubmit")
    if (recorded := position.recorded) and recorded.expiry:
        yield Deadline(Matter.EXPIRY, recorded.key, recorded.expiry)


def _bureaus_limit(step: Step) -> str:
    if step.place is Place.REGISTER:
        return "part-i"
    return "part-b" if step.is_final else "part-a"
