"""Dates and hours of operation.

>>> Day().parse("20.09.2026")
'2026-09-20'
>>> Hour("0001", "2400").parse("24:00:00")
'2400'
"""

import re
from datetime import date, timedelta

from ..messages import Message, _
from .base import Kind, RefusedError, figures
from .ranges import padded

_TIME_AND_ZONE = re.compile(
    r"(?:[ T](?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::[0-9]{2}(?:[.,][0-9]+)?)?"
    r"(?: ?(?P<half>[AaPp])[Mm])?)?"
    r"(?: ?(?P<utc>Z|UTC|GMT)| [CEW](?:ES?|A)T| MSK| BST)?"
    # Without a time before it, the end of 2026-09-20 is no offset.
    r"(?: ?(?P<sign>[+-])(?P<hours>[01]?[0-9])(?(hour):?|:)(?P<minutes>[0-5][0-9])?)?$"
)
_MINUTES_A_DAY = 24 * 60
_YEAR_FIRST = re.compile(
    r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})"
)
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4})")
_MONTH_NAMED = re.compile(r"([0-9]{1,2})?[ -]?([a-z]{3,9})\.?[ -](?:([0-9]{1,2}),? )?([0-9]{4})")
_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"([0-9]{1,2}) ?(?:[:.h] ?([0-5][0-9])(?::00)?|h)|([0-9]{0,2})([0-5][0-9]|^[0-9])"
)


def _parted(text: str) -> tuple[str, re.Match[str]]:
    """The day, and the time and zone after it. A database's #…# around them is dropped."""
    text = figures(text)
    if text.startswith("#") and text.endswith("#"):
        text = text[1:-1].strip()
    rest = next(_TIME_AND_ZONE.finditer(text))
    return text[: rest.start()], rest


def _minutes_of(rest: re.Match[str]) -> int:
    hour = int(rest["hour"] or 0)
    if rest["half"]:
        hour = hour % 12 + (12 if rest["half"] in "Pp" else 0)
    return hour * 60 + int(rest["minute"] or 0)


def _days_moved(rest: re.Match[str]) -> int:
    """How far the day may be from the written one, in another time zone that matters."""
    if not rest["hour"] or not (rest["utc"] or rest["sign"]):
        return 0
    minutes = _minutes_of(rest)
    if offset := int(rest["hours"] or 0) * 60 + int(rest["minutes"] or 0):
        return (minutes - (offset if rest["sign"] == "+" else -offset)) // _MINUTES_A_DAY
    # A database gives a local midnight as the evening before in UTC.
    return int(minutes >= 18 * 60 and minutes % 30 == 0)


def year_last(text: str) -> tuple[int, int, int] | None:
    """The numbers of a date such as 03/04/2026, whose order the text does not state."""
    match = _YEAR_LAST.fullmatch(_parted(text)[0])
    # Nobody puts the month first in a date written with points.
    return (int(match[1]), int(match[3]), int(match[4])) if match and match[2] != "." else None


class Day(Kind):
    def understand(self, text: str) -> str:
        written, rest = _parted(text)
        try:
            day = date(*self._year_month_day(written))
            other = day + timedelta(_days_moved(rest) if _minutes_of(rest) else 0)
        except RefusedError:
            raise
        except (ValueError, OverflowError):
            raise RefusedError(_("The calendar has no such day.")) from None
        if other != day:
            raise RefusedError(
                _(
                    "The day depends on the time zone. Type %(one)s or %(other)s.",
                    one=day.isoformat(),
                    other=other.isoformat(),
                )
            )
        if 1300 <= day.year < 1500 and text != day.isoformat():
            raise RefusedError(_("It looks like a Hijri date. Type the Gregorian one."))
        return day.isoformat()

    def adjustment(self, typed: str) -> Message | None:
        if _days_moved(_parted(typed)[1]):
            return _("the day in its own time zone; in UTC it is the day before")
        return None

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
        text = re.sub(r"^([0-9]{3,4}|0)\.0$", r"\1", figures(text))
        self._refuse_fraction_of_a_day(text)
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

    def _refuse_fraction_of_a_day(self, text: str) -> None:
        """A spreadsheet holds 06:00 as 0.25, and shows that once the cell has lost its format."""
        if not re.fullmatch(r"0[.,][0-9]{1,20}", text) or not text[2:].strip("0"):
            return
        minutes = round(float(text.replace(",", ".")) * _MINUTES_A_DAY)
        likely = f"{minutes // 60:02}:{minutes % 60:02}"
        if not _CLOCK.fullmatch(text):
            raise RefusedError(_("It looks like a fraction of a day."), likely)
        if minutes % 60 == 0:
            raise RefusedError(
                _(
                    "It could mean %(one)s, as a fraction of a day, or %(other)s. "
                    "Write the one that is right.",
                    one=likely,
                    other=f"00:{text[2:]}",
                )
            )

    def written_form(self) -> str:
        return f"(?=..[0-5]){padded(self.earliest, self.latest)}"

    def tolerates(self, text: str) -> bool:
        return re.fullmatch("[0-9]{2}:[0-9]{2}", text) is not None

    def expected(self) -> Message:
        return _("from %(lowest)s to %(highest)s", lowest=self.earliest, highest=self.latest)

    def echo(self, value: str) -> str:
        return f"{value[:2]}:{value[2:]}"
