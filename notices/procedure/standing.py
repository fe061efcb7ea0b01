"""Where an assignment stands, in the List and in the Master Register. It is never typed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from notices.ge06.messages import Message, _

from .coordination import Neighbour
from .outcomes import NOT_SENT, RECORDED, RETURNED, Dated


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

    @property
    def outcome(self) -> str:
        return self.outcomes[-1].outcome if self.outcomes else NOT_SENT

    @property
    def describes(self) -> bool:
        return self.action in {"ADD", "MODIFY"}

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
    ended_by: Step | None = None
    withdrawn: list[Step] = field(default_factory=list)
    #: What was held before the last recorded SUPPRESS.
    _removed: list[Step] = field(default_factory=list)

    @property
    def recorded(self) -> Step | None:
        return next((step for step in self.held[::-1] if step.outcome == RECORDED), None)

    @property
    def pending(self) -> list[Step]:
        """With the Bureau, and not overtaken by a later notice that it has recorded."""
        recorded = self.recorded
        return self.held[self.held.index(recorded) + 1 :] if recorded else self.held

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
        if self.returned and (self.returned.action == "ADD" or not self.ended_by):
            return Standing.RETURNED
        return Standing.ENDED if self.ended_by else None

    def take(self, step: Step) -> None:
        self.steps.append(step)
        if step.outcome == NOT_SENT:
            self.unsent.append(step)
            self.returned = None
        elif step.outcome == RETURNED:
            self.returned = step
        else:
            self.unsent, self.returned = [], None
            self._hold(step)
        if step.lapsed_on:
            self._lapse(step)

    def _lapse(self, step: Step) -> None:
        pending, self.unsent, self.returned = self.pending, [], None
        if self.recorded and step in pending:
            del self.held[-len(pending) :]  # only the proposed change has lapsed
        else:
            self.held, self.ended_by = [], step

    def _hold(self, step: Step) -> None:
        if step.action == "WITHDRAW":
            self._withdraw(step)
        elif step.action == "SUPPRESS" and step.outcome == RECORDED:
            self._removed, self.held, self.ended_by = self.held, [], step
        else:
            self.held.append(step)
            self.ended_by = None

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
            self.held, self.ended_by = self._removed, None
        if not self.held and (target is None or target.action == "ADD"):
            self.ended_by = withdrawal

    def _taken_back_by(self, withdrawal: Step) -> Step | None:
        """The notice that it was started from, also when it is sent again. Or else the newest."""
        key = withdrawal.follows
        for step in self.steps[::-1]:
            if step.key == key:
                if step.action != "WITHDRAW":
                    return step
                key = step.follows
        return self.held[-1] if self.held else None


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
            if first and any(step.key == first.follows for step in own):
                first = None  # it starts again after them
            for step in sorted(own, key=lambda step: step is not first):
                position.take(step)
        return cls(ordered, positions)

    def step(self, key: int) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)

    @property
    def neighbours(self) -> list[Neighbour]:
        """Each one's newest answer about what the Bureau holds for the List."""
        held = self.positions[Place.LIST].held
        named = [neighbour for step in held for neighbour in step.neighbours]
        return list({neighbour.symbol: neighbour for neighbour in named}.values())
