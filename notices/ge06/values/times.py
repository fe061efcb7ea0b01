"""Dates and hours of operation.

>>> Day().parse("20.09.2026")
'2026-09-20'
>>> Hour("0001", "2400").parse("24:00:00")
'2400'
"""

import re
from datetime import date

from ..messages import Message, _
from .base import Kind, RefusedError
from .ranges import padded

_TIME_OF_DAY = re.compile(r"[ T][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?$")
_YEAR_FIRST = re.compile(
    r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})"
)
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4})")
_MONTH_NAMED = re.compile(r"([0-9]{1,2})?[ -]?([a-z]{3,9})\.?[ -](?:([0-9]{1,2}),? )?([0-9]{4})")
_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"([0-9]{1,2}) ?(?:[:.h] ?([0-5][0-9])(?::00)?|h)|([0-9]{0,2})([0-5][0-9]|^[0-9])"
)


def year_last(text: str) -> tuple[int, int, int] | None:
    """The numbers of a date such as 03/04/2026, whose order the text does not state."""
    match = _YEAR_LAST.fullmatch(_TIME_OF_DAY.sub("", text))
    # Nobody puts the month first in a date written with points.
    return (int(match[1]), int(match[3]), int(match[4])) if match and match[2] != "." else None


class Day(Kind):
    def understand(self, text: str) -> str:
        try:
            return date(*self._year_month_day(_TIME_OF_DAY.sub("", text))).isoformat()
        except RefusedError:
            raise
        except ValueError:
            raise RefusedError(_("The calendar has no such day.")) from None

    def written_form(self) -> str:
        days = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)"
        return f"[12][0-9]{{3}}-(?:{days}|(?:0[13578]|1[02])-31)"

    def _year_month_day(self, text: str) -> tuple[int, int, int]:
        if match := _YEAR_FIRST.fullmatch(text):
            year, month, day = (int(part) for part in match.groups() if part)
            return year, month, day
        if numbers := year_last(text):
            first, second, year = numbers
            if first != second and max(first, second) <= 12:
                raise RefusedError(
                    _(
                        "Day and month could be in either order. Type %(one)s or %(other)s.",
                        one=f"{year}-{second:02}-{first:02}",
                        other=f"{year}-{first:02}-{second:02}",
                    )
                )
            return year, min(first, second), max(first, second)
        if match := _YEAR_LAST.fullmatch(text):
            return int(match[4]), int(match[3]), int(match[1])
        if (match := _MONTH_NAMED.fullmatch(text.lower())) and bool(match[1]) != bool(match[3]):
            for month, name in enumerate(_MONTHS.split(), 1):
                if name.startswith(match[2]):
                    return int(match[4]), month, int(match[1] or match[3])
        raise RefusedError(_("Type a date with its full year, such as 2027-03-31."))

    def expected(self) -> Message:
        return _("a date, YYYY-MM-DD")

    def echo(self, value: str) -> str:
        return value


class Hour(Kind):
    unit = "UTC"

    def __init__(self, earliest: str, latest: str) -> None:
        self.earliest, self.latest = earliest, latest

    def understand(self, text: str) -> str:
        # Programs that hold every number as a float save 2400 as 2400.0.
        text = re.sub(r"^([0-9]{3,4}|0)\.0$", r"\1", text)
        if text == "24" and self.latest == "2400":
            return self.latest
        if re.fullmatch("[0-9]{1,2}", text) and 1 <= int(text) <= 24:
            raise RefusedError(_("It could be hours or minutes."), f"{int(text):02}:00")
        match = _CLOCK.fullmatch(text.lower())
        if not match:
            raise RefusedError(_("Type hours and minutes, such as 06:30."))
        value = f"{int(match[1] or match[3] or 0):02}{int(match[2] or match[4] or 0):02}"
        if not self.earliest <= value <= self.latest:
            other_midnight = {"0000": "24:00", "2400": "00:00"}.get(value)
            raise RefusedError(_("It must lie %(range)s.", range=self.expected()), other_midnight)
        return value

    def written_form(self) -> str:
        return f"(?=..[0-5]){padded(self.earliest, self.latest)}"

    def tolerates(self, text: str) -> bool:
        return re.fullmatch("[0-9]{2}:[0-9]{2}", text) is not None

    def expected(self) -> Message:
        return _("from %(lowest)s to %(highest)s", lowest=self.earliest, highest=self.latest)

    def echo(self, value: str) -> str:
        return f"{value[:2]}:{value[2:]}"
