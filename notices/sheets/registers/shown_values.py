"""Whether an item means what its cell stores, or what the cell shows."""

import re
from datetime import date, timedelta
from decimal import Decimal

from notices.ge06.findings import ERROR, WARNING, Severity
from notices.ge06.messages import Message, _, excerpt
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.ge06.values.base import Kind, RefusedError, plain
from notices.ge06.values.coordinates import Coordinate
from notices.ge06.values.emission import Bandwidth
from notices.ge06.values.numbers import Frequency, Number
from notices.ge06.values.times import Day

from ..formats.number_formats import Formatted
from ..formats.sheet import DAY_ZERO_1900, DAY_ZERO_1904

CellFinding = tuple[Severity, str, Message]
Meant = tuple[str, CellFinding | None]

_QUANTITY = re.compile(r"([^0-9]*?)([+-]?[0-9]+(?:\.[0-9]+)?)([^0-9]*)")
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
#: The days from 1950 to 2099.
_SERIALS = range(18_264, 73_051)
_YEARS = range(1_900, 2_200)


def _is_valid(item: Item, text: str) -> bool:
    return bool(read_item(item, text, typed=True)[0])


def _is_unit(unit: str, kind: Kind) -> bool:
    try:
        return bool(unit and (kind if isinstance(kind, Number) else Frequency()).conversion(unit))
    except RefusedError:
        return False


def _stored(cell: Formatted, item: Item) -> Meant:
    """Words that were not understood may be a unit or a hemisphere, so the user is told."""
    if not any(map(str.isalpha, cell.shown)):
        return cell, None
    message = _(
        "%(label)s: the cell shows “%(shown)s”, but only the %(stored)s that it stores was read. "
        "If the format's words change the meaning, type the value with its unit.",
        label=item.label,
        shown=excerpt(cell.shown),
        stored=excerpt(cell),
    )
    return cell, (WARNING, "number-format", message)


def _quantity(cell: Formatted, item: Item, column_unit: str) -> Meant:
    match = _QUANTITY.fullmatch(plain(cell.shown))
    if not match:
        return (cell.shown, None) if _is_valid(item, cell.shown) else _stored(cell, item)
    before, number, after = (part.strip(" ()[]") for part in match.groups())
    if before == "-":
        before, number = "", f"-{number}"
    if cell.startswith("-") and not number.startswith("-"):
        number = f"-{number}"
    # With a fourth decimal, the point cannot be taken for a thousands separator.
    number += "0" * (number[-4:-3] == ".")
    for unit in (match[3].strip(), after, before):
        if _is_unit(unit, item.kind):
            return f"{number} {unit}", None
    stored = _QUANTITY.fullmatch(cell)
    if not stored or Decimal(stored[2]) == Decimal(number):
        return _stored(cell, item)
    if "%" not in after and not _is_valid(item, f"{number} {column_unit}"):
        return _stored(cell, item)
    message = _(
        "%(label)s: the cell stores %(stored)s, but its format shows “%(shown)s”. "
        "Take the format off, and type the value that is meant.",
        label=item.label,
        stored=excerpt(cell),
        shown=excerpt(cell.shown),
    )
    if _is_valid(item, f"{cell} {column_unit}") or after or before:
        return cell, (ERROR, "number-format", message)
    return number, None


def _formatted(cell: Formatted, item: Item, column_unit: str) -> Meant:
    if isinstance(item.kind, Number | Bandwidth):
        return _quantity(cell, item, column_unit)
    # A dash for zero, or zeros before degrees that do not fill a packed coordinate.
    decorates = not any(map(str.isalnum, cell.shown)) or (
        isinstance(item.kind, Coordinate)
        and re.fullmatch(r"[+-]?[0-9]{1,5}(\.[0-9]+)?", cell.shown)
    )
    if decorates or not _is_valid(item, cell.shown):
        return _stored(cell, item)
    return cell.shown, None


def with_shown_unit(cell: str, item: Item) -> str:
    """For a cell that is put together with others before it is read."""
    if not isinstance(cell, Formatted):
        return cell
    text, finding = _quantity(cell, item, "")
    return cell if finding or not any(map(str.isalpha, text)) else text


def _serial_day(text: str, serial: int, item: Item, day_zero: date | None) -> Meant:
    if day_zero:
        day = str(day_zero + timedelta(serial))
        message = _(
            "%(label)s: “%(text)s” was read as %(value)s (%(how)s).",
            label=item.label,
            text=excerpt(text),
            value=day,
            how=_("the workbook's number for that day"),
        )
        return day, (WARNING, "repaired", message)
    message = _(
        "%(label)s: “%(text)s” looks like a spreadsheet's number for a day. It is %(usual)s, "
        "or %(other)s in the 1904 date system. Write the date as YYYY-MM-DD.",
        label=item.label,
        text=excerpt(text),
        usual=str(DAY_ZERO_1900 + timedelta(serial)),
        other=str(DAY_ZERO_1904 + timedelta(serial)),
    )
    return text, (ERROR, "date-number", message)


def _day(text: str, item: Item, day_zero: date | None) -> Meant:
    if (match := _SERIAL.fullmatch(text.strip())) and int(match[1]) in _SERIALS:
        return _serial_day(text, int(match[1]), item, day_zero)
    day = read_item(item, text, typed=True)[0] if "190" in text else ""
    for zero in (day_zero,) if day_zero else (DAY_ZERO_1900, DAY_ZERO_1904):
        if day and (year := (date.fromisoformat(day) - zero).days) in _YEARS:
            message = _(
                "%(label)s: %(day)s is what a spreadsheet makes of the year %(year)s in a date "
                "cell. Type the whole date.",
                label=item.label,
                day=day,
                year=str(year),
            )
            return text, (ERROR, "date-number", message)
    return text, None


def meant(cell: str, item: Item, column_unit: str, day_zero: date | None) -> Meant:
    """The text to read for a cell, and what the user must know about that choice."""
    text, finding = cell, None
    if isinstance(cell, Formatted):
        text, finding = _formatted(cell, item, column_unit)
    if isinstance(item.kind, Day) and not finding:
        return _day(text, item, day_zero)
    return text, finding
