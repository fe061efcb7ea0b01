"""The answers of the administrations that the Bureau named under Article 4."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from .time_limits import LIMITS, TimeLimit

AGREED, OBJECTED, REMINDED = "agreed", "objected", "reminded"


@dataclass(frozen=True)
class Neighbour:
    symbol: str
    #: The day of Part A, or of the addendum that names it.
    named_on: date
    answer: str = ""
    #: Of the answer, or of the Bureau's reminder.
    answered_on: date | None = None
    agreed_until: date | None = None

    @property
    def is_outstanding(self) -> bool:
        return self.answer not in {AGREED, OBJECTED}

    @property
    def limit(self) -> TimeLimit:
        return LIMITS["answer-to-reminder" if self.answer == REMINDED else "answers"]

    @property
    def last_day(self) -> date:
        """After it, silence means what `limit.if_silent` says."""
        reminded_on = self.answered_on if self.answer == REMINDED else None
        return self.limit.after(reminded_on or self.named_on)

    def agrees(self, today: date) -> bool:
        return self.answer == AGREED or (self.answer == REMINDED and today > self.last_day)


def agreements(neighbours: Iterable[Neighbour], today: date) -> tuple[list[str], date | None]:
    """Who agrees, and the earliest end among their agreements."""
    agreeing = [neighbour for neighbour in neighbours if neighbour.agrees(today)]
    ends = [neighbour.agreed_until for neighbour in agreeing if neighbour.agreed_until]
    return sorted(neighbour.symbol for neighbour in agreeing), min(ends, default=None)
