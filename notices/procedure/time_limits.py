"""The time limits of the two procedures, each with its provision.

>>> LIMITS["notify"].after(date(2028, 2, 29))
datetime.date(2029, 2, 28)
"""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from notices.ge06.messages import Message, ngettext
from notices.ge06.reference import read_table


@dataclass(frozen=True)
class TimeLimit:
    #: What starts it, and what is to happen before it ends.
    event: Message
    then: Message
    count: int
    unit: str
    if_silent: Message
    provision: str

    @property
    def length(self) -> Message:
        if self.unit == "days":
            return ngettext("%(count)s day", "%(count)s days", self.count)
        return ngettext("%(count)s month", "%(count)s months", self.count)

    def after(self, day: date) -> date:
        """Its last day. A month that lacks the day ends on its own last day."""
        try:
            if self.unit == "days":
                return day + timedelta(self.count)
            year, month = divmod(day.year * 12 + day.month - 1 + self.count, 12)
            return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
        except (OverflowError, ValueError):
            return date.max


def _limit(row: dict[str, str]) -> TimeLimit:
    count, unit = row["limit"].split()
    event, then, if_silent = (Message(row[column]) for column in _TEXTS)
    return TimeLimit(event, then, int(count), unit, if_silent, row["provision"])


_TEXTS = ("event", "then", "if_silent")
_ROWS = read_table(Path(__file__).with_suffix(".csv"))
LIMITS = {row["key"]: _limit(row) for row in _ROWS}


def translatable_texts() -> list[str]:
    return [row[column] for row in _ROWS for column in _TEXTS if row[column]]
