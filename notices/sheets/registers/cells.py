"""From the text of a cell to the value of an item, with what its column has to say about it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from notices.content.document import storable
from notices.ge06.findings import ERROR, WARNING
from notices.ge06.messages import Message, _, excerpt, joined
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.ge06.values.base import Kind, RefusedError, figures, plain
from notices.ge06.values.codes import AgencyCode
from notices.ge06.values.coordinates import Coordinate
from notices.ge06.values.emission import Bandwidth, hertz_of
from notices.ge06.values.numbers import Frequency, Number, readings
from notices.ge06.values.radiators import mark_in, unmarked
from notices.ge06.values.times import Day, Hour, year_last

from ..formats.sheet import Exact, Uncomputed
from ..shorthand import is_failed_formula
from .doubts import as_thousands, doubt_about
from .linked_sheets import folded
from .shown_values import CellFinding, meant

#: Programs that hold every number as a float save 45 as 45.0.
_INTEGER = re.compile(r"([+-]?)([0-9]+)(?:\.0)?")


@dataclass
class Habits:
    """How one column writes its values."""

    unit: str = ""
    replacements: dict[str, str] = field(default_factory=dict)
    date_order: str = ""
    #: Whether its coordinates of four digits or more are packed: "all", "some" or "".
    packed: str = ""
    #: The day from which its workbook counts, if the file has a date system.
    day_zero: date | None = None
    #: Whether the numbers of its sheet have decimal commas, so that a point parts thousands.
    decimal_commas: bool = False

    def replaced(self, text: str) -> str:
        return self.replacements.get(folded(text), text) if self.replacements else text


def fits(unit: str, kind: Kind) -> bool:
    if isinstance(kind, Coordinate):
        return unit == "°"
    try:
        number = Frequency() if isinstance(kind, Bandwidth) else kind
        return isinstance(number, Number) and bool(number.conversion(unit))
    except RefusedError:
        return False


def with_unit(text: str, unit: str) -> str:
    """Add to a number what it lacks of a unit and of a mark such as e.i.r.p.

    >>> with_unit("5", "W EIRP"), with_unit("5 kW", "W EIRP"), with_unit("5 ERP", "W EIRP")
    ('5 W EIRP', '5 kW EIRP', '5 W ERP')
    """
    if not unit:
        return text
    try:
        own = readings(plain(text))[2]
    except RefusedError:
        return text
    if not own:
        return f"{text.strip()} {unit}"
    if unmarked(own):
        return text if mark_in(own) or not mark_in(unit) else f"{text.strip()} {mark_in(unit)}"
    return " ".join(filter(None, [plain(text).removesuffix(own).strip(), unmarked(unit), own]))


def is_open_date(text: str) -> bool:
    numbers = year_last(plain(text))
    return numbers is not None and numbers[0] != numbers[1] and max(numbers[:2]) <= 12


def date_order_of(cells: Iterable[str]) -> str:
    """The order that a column shows; "" if it shows neither, or both."""
    dates = filter(None, (year_last(plain(text)) for text in cells))
    orders = {
        "dmy" if a > b else "mdy" for a, b, _year in dates if min(a, b) <= 12 < max(a, b) < 32
    }
    return orders.pop() if len(orders) == 1 else ""


def packing_of(cells: Iterable[str]) -> str:
    integers = [_INTEGER.fullmatch(figures(plain(text))) for text in cells if text]
    if not any(match and len(match[2]) >= 4 for match in integers):
        return ""
    return "all" if all(integers) else "some"


def _number_change(kind: Number | Bandwidth, text: str, value: str, unit: str) -> Message | None:
    if adjustment := kind.adjustment(text):
        return adjustment
    try:
        number, _other, own_unit = readings(text)
        if isinstance(kind, Bandwidth):
            hertz = Frequency().conversion(own_unit)(number) * 1_000_000
            return _("rounded") if hertz != hertz_of(value) else None
        converted = kind.conversion(own_unit)(number)
    except RefusedError:
        return None  # a bandwidth given as its code
    if converted == Decimal(value) == number:
        return None
    if converted != number:
        return None if unmarked(own_unit) == unmarked(unit) else _("converted")
    return _("rounded")


class CellReader(dict[object, tuple[str, CellFinding | None]]):
    """Values by the text of their cells. Columns repeat, so most cells cost one look-up."""

    def __init__(self, item: Item, habits: Habits) -> None:
        self.item, self.habits = item, habits

    def read(self, text: str) -> tuple[str, CellFinding | None]:
        if type(text) is str:
            return self[text]
        return self[text, type(text), getattr(text, "shown", "")]

    def __missing__(self, key: str | tuple[str, type, str]) -> tuple[str, CellFinding | None]:
        text, doubt = key if isinstance(key, str) else key[0], None
        if self.habits.replaced(text) is text:
            text, doubt = meant(text, self.item, self.habits.unit, self.habits.day_zero)
        value, finding = self._read(text)
        finding = finding if finding and finding[0] is ERROR else doubt or finding
        if finding and finding[0] is ERROR:
            value = self._held_back(value)
        self[key] = value, finding
        return value, finding

    def _held_back(self, text: str) -> str:
        """A refused cell must be an error in its draft too, until someone types the value."""
        marked = (text, f"{text}?", f"⚠ {text}")
        return next(one for one in marked if not read_item(self.item, one, typed=True)[0])

    def _read(self, cell: str) -> tuple[str, CellFinding | None]:
        item, text = self.item, self.habits.replaced(cell)
        if isinstance(text, Uncomputed) or is_failed_formula(text):
            message = _(
                "%(label)s: the cell's formula has no result, only “%(text)s”. "
                "Let the spreadsheet program work it out, or type the value.",
                label=item.label,
                text=excerpt(text),
            )
            return storable(str(text)), (ERROR, "formula", message)
        kept, how = self._completed(text)
        settled = kept
        if isinstance(text, Exact) and isinstance(item.kind, Number | Bandwidth):
            settled = kept.replace(text, f"{text}0", 1)
        elif self.habits.decimal_commas and (whole := as_thousands(item, kept)):
            kept = settled = whole
            how = _("the point parts thousands, as the other numbers have decimal commas")
            if adjustment := item.kind.adjustment(whole):
                how = joined([how, adjustment], "; ")
        value = read_item(item, settled, typed=True)[0]
        if not value:
            return storable(str(kept)), None
        value = item.repeat.join(value.split("\n")) if item.repeat else str(value)
        doubt = doubt_about(item, text, kept, value)
        if value == text or not (how := how or self._change(plain(kept), value)):
            if doubt:
                return value, (WARNING, "doubtful", joined([item.label, doubt], ": "))
            return value, None
        message = _(
            "%(label)s: “%(text)s” was read as %(value)s (%(how)s).",
            label=item.label,
            text=excerpt(cell),
            value=value if item.repeat else item.kind.echo(value) or value,
            how=how,
        )
        return value, (WARNING, "repaired", joined([message, doubt]) if doubt else message)

    def _completed(self, text: str) -> tuple[str, Message | None]:
        """The text with what only its column knows: a unit, a date order, lost zeros."""
        kind, habits = self.item.kind, self.habits
        if habits.date_order and is_open_date(text) and (numbers := year_last(plain(text))):
            first, second, year = numbers
            if habits.date_order == "dmy":
                return f"{year}-{second:02}-{first:02}", _("day first")
            return f"{year}-{first:02}-{second:02}", _("month first")
        short = _INTEGER.fullmatch(figures(plain(text))) if habits.packed else None
        if short and len(short[2]) < 4 and int(short[2]):
            if habits.packed == "all":
                return f"{short[1]}{short[2]:0>6}", _("packed like the rest of its column")
            return text, _("whole degrees, though some of its column is packed")
        return with_unit(text, habits.unit if isinstance(kind, Number | Bandwidth) else ""), None

    def _change(self, text: str, value: str) -> Message | None:
        """What was done beyond a change of spelling."""
        kind = self.item.kind
        if isinstance(kind, Number | Bandwidth):
            return _number_change(kind, text, value, self.habits.unit)
        if isinstance(kind, Day):
            return kind.adjustment(text)
        digits = figures(text).lstrip("+-")
        if isinstance(kind, Coordinate):
            digits = re.sub(r"[.,]0( ?[NSEW])?$", "", digits)
            lost = digits.isdigit() and 4 <= len(digits) < 6
        elif isinstance(kind, Hour):
            if digits == "24":
                return _("the end of the day")
            lost = digits.isdigit() and len(digits) < 4 and value != "0000"
        else:
            lost = isinstance(kind, AgencyCode) and not all(code in text for code in value.split())
        return _("leading zeros restored") if lost else None
