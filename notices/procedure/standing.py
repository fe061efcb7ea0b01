"""Where an assignment stands, in the List and in the Master Register. It is never typed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from itertools import takewhile

from notices.ge06.messages import Message, _

from .coordination import Neighbour
from .outcomes import NOT_SENT, PUBLISHED, RECORDED, RETURNED, Dated


class Place(StrEnum):
    """Its values are the fragments."""

    LIST = "GE06L"
    REGISTER = "NTFD_RR"

    @property
    def label(self) -> Message:
        return _("List (Article 4)") if self is Place.LIST else _("Master Register (Article 5)")


class Standing(StrEnum):
    NOT_SENT = "not-sent"
    WITH_BUREAU = "with-bureau"
    RECORDED = "recorded"
    RETURNED = "returned"
    ENDED = "ended"

    @property
    def label(self) -> Message:
        return {
            Standing.NOT_SENT: _("Not yet sent"),
            Standing.WITH_BUREAU: _("With the Bureau"),
            Standing.RECORDED: _("Recorded"),
            Standing.RETURNED: _("Returned"),
            Standing.ENDED: _("Ended"),
        }[self]


@dataclass(frozen=True)
class Step:
    """An exported notice whose submission is not cancelled."""

    key: int
    place: Place
    action: str
    exported_on: date
    #: In the order in which they were entered.
    outcomes: tuple[Dated, ...] = ()
    #: The key of the notice that it was started from.
    follows: int | None = None
    is_primary: bool = False
    expiry: date | None = None
    neighbours: tuple[Neighbour, ...] = ()
    #: It carries the final characteristics and agreements, or a letter about it did.
    is_final: bool = False
    final_letter_on: date | None = None
    #: The user confirmed that what stood with this notice has lapsed.
    lapsed_on: date | None = None
    #: Its own reference and identity, and the one that it names as its target.
    names: tuple[str, ...] = ()
    target: str = ""
    #: It came in as "already sent" with no date, so `exported_on` is only the day of that import.
    is_undated: bool = False

    @property
    def outcome(self) -> str:
        return self.outcomes[-1].outcome if self.outcomes else NOT_SENT

    @property
    def describes(self) -> bool:
        return self.action in {"ADD", "MODIFY"}

    @property
    def is_removal_recorded(self) -> bool:
        return self.action == "SUPPRESS" and self.outcome == RECORDED

    def day_of(self, outcome: str) -> date | None:
        return next((one.day for one in self.outcomes[::-1] if one.outcome == outcome), None)


@dataclass
class Position:
    """An assignment in one place."""

    steps: list[Step] = field(default_factory=list)
    #: The notices that the Bureau holds: recorded, or still with it.
    held: list[Step] = field(default_factory=list)
    #: Since the last notice that the Bureau took.
    unsent: list[Step] = field(default_factory=list)
    #: A returned notice that no other has followed yet.
    returned: Step | None = None
    #: The same, until the Bureau has the notice that follows it.
    to_resend: Step | None = None
    withdrawn: list[Step] = field(default_factory=list)
    #: It comes back if a later change is withdrawn.
    _end: Step | None = None
    #: What was held before the last recorded SUPPRESS.
    _removed: list[Step] = field(default_factory=list)

    @property
    def ended_by(self) -> Step | None:
        return None if self.held else self._end

    @property
    def recorded(self) -> Step | None:
        return next((step for step in self.held[::-1] if step.outcome == RECORDED), None)

    @property
    def pending(self) -> list[Step]:
        """With the Bureau, and not overtaken by a later notice that it has recorded."""
        recorded = self.recorded
        return self.held[self.held.index(recorded) + 1 :] if recorded else self.held

    @property
    def awaited(self) -> list[Step]:
        """The notices that the Bureau's next word can be about."""
        steps = [*self.pending, *self.unsent]
        if any(step.is_final for step in steps):
            steps = [step for step in steps if step.is_final or step.outcome != PUBLISHED]
        withdrawal = [step for step in self.steps[-1:] if step.action == "WITHDRAW"]
        return steps + withdrawal

    @property
    def newest(self) -> Step | None:
        """The notice with the newest values that stand, are with the Bureau or are on their way."""
        return next((step for step in [*self.held, *self.unsent][::-1] if step.describes), None)

    @property
    def leading(self) -> Step | None:
        """The notice from which the standing follows."""
        if latest := self.unsent or self.held:
            return latest[-1]
        return self.returned if self.standing is Standing.RETURNED else self.ended_by

    @property
    def standing(self) -> Standing | None:
        if self.unsent:
            return Standing.NOT_SENT
        if self.held:
            return Standing.WITH_BUREAU if self.pending else Standing.RECORDED
        if self.returned:
            return Standing.RETURNED
        return Standing.ENDED if self.ended_by else None

    def take(self, step: Step) -> None:
        self.steps.append(step)
        # A change to what has ended needs no second try.
        is_open = step.outcome == RETURNED and (step.action == "ADD" or not self.ended_by)
        if _settles(step, self.returned):
            self.returned = step if is_open else None
        if _settles(step, self.to_resend) and step.outcome != NOT_SENT:
            self.to_resend = step if is_open else None
        if step.outcome == NOT_SENT:
            self.unsent.append(step)
        elif step.outcome != RETURNED:
            self.unsent = []
            self._hold(step)
        if step.lapsed_on:
            self._lapse(step)

    def _lapse(self, step: Step) -> None:
        pending, self.unsent = self.pending, []
        self.returned = self.to_resend = None
        if self.recorded and step in pending:
            del self.held[-len(pending) :]  # only the proposed change has lapsed
        else:
            self.held, self._end = [], step

    def _hold(self, step: Step) -> None:
        if step.action == "WITHDRAW":
            self._withdraw(step)
        elif step.is_removal_recorded:
            self._removed, self.held, self._end = self.held, [], step
        else:
            self.held.append(step)

    def _withdraw(self, withdrawal: Step) -> None:
        target = self._taken_back_by(withdrawal)
        if target and target in self.held:
            start = self.held.index(target)
            # The changes to an ADD go with it.
            end = len(self.held) if target.action == "ADD" else start + 1
            self.withdrawn += self.held[start:end]
            del self.held[start:end]
        elif target and target is self.ended_by and not target.lapsed_on:
            self.withdrawn.append(target)
            self.held, self._end = self._removed, None
        if not self.held and (target is None or target.action == "ADD"):
            self._end = withdrawal

    def _taken_back_by(self, withdrawal: Step) -> Step | None:
        """The notice that it was started from, also when it is sent again."""
        key = withdrawal.follows
        for step in self.steps[::-1]:
            if step.key == key:
                if step.action != "WITHDRAW":
                    return step
                key = step.follows
        return self._named_by(withdrawal)

    def _named_by(self, withdrawal: Step) -> Step | None:
        """Of the notices sent since the last recorded one, the one that it names, or the newest."""
        since = takewhile(lambda step: step.outcome != RECORDED, self.steps[::-1])
        sent = [step for step in since if step.action != "WITHDRAW" and step.outcome != NOT_SENT]
        named = [step for step in sent if withdrawal.target in step.names]
        return next(iter(named or sent or self.held[::-1]), None)


def _settles(step: Step, returned: Step | None) -> bool:
    """A change does not mend a returned ADD, unless the Bureau has acted on it."""
    if returned is None or returned.action != "ADD":
        return True
    return step.action in {"ADD", "WITHDRAW"} or step.outcome in {PUBLISHED, RECORDED}


def _starts_again(add: Step, steps: list[Step]) -> bool:
    before = steps[: steps.index(add)]
    has_ended = any(step.is_removal_recorded or step.lapsed_on for step in before)
    return any(step.key == add.follows for step in steps) or (has_ended and not add.is_undated)


@dataclass(frozen=True)
class Assignment:
    #: In the order in which they went to the Bureau.
    steps: list[Step]
    positions: dict[Place, Position]

    @classmethod
    def of(cls, steps: Iterable[Step]) -> "Assignment":
        """Steps of one day keep the order in which they are given."""
        ordered = sorted(steps, key=lambda step: step.exported_on)
        positions = {place: Position() for place in Place}
        for place, position in positions.items():
            own = [step for step in ordered if step.place is place]
            # An old file with the ADD may have been entered after the notices that change it.
            first = next((step for step in own if step.action == "ADD"), None)
            if first and _starts_again(first, own):
                first = None
            for step in sorted(own, key=lambda step: step is not first):
                position.take(step)
        return cls(ordered, positions)

    def step(self, key: int) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)

    def neighbours_for(self, source: Step | None) -> list[Neighbour]:
        """Each one's newest answer about a notice's values, and none about a later change."""
        in_list = self.positions[Place.LIST]
        last = source if source and source.place is Place.LIST else in_list.recorded
        end = in_list.held.index(last) + 1 if last and last in in_list.held else None
        named = [neighbour for step in in_list.held[:end] for neighbour in step.neighbours]
        return list({neighbour.symbol: neighbour for neighbour in named}.values())
