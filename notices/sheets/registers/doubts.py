"""Values that can be read, but that a program or a habit is likely to have spoiled."""

import re
from collections.abc import Iterable

from notices.ge06.messages import Message, _, excerpt
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.ge06.values.base import RefusedError, plain
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE, degrees_of, may_be_metres
from notices.ge06.values.emission import Bandwidth
from notices.ge06.values.numbers import Number, Power
from notices.ge06.values.times import Day

from ..formats.sheet import Exact

_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]{2,3}|[0-9][.,][0-9]+[eE][0-9]{2}")
#: The first and last days of spreadsheets, databases and operating systems.
_NO_DATES = {
    *("0001-01-01", "0100-01-01", "1000-01-01", "1601-01-01", "1753-01-01", "1899-12-30"),
    *("1899-12-31", "1900-01-01", "1901-01-01", "1904-01-01", "1969-12-31", "1970-01-01"),
    *("2999-12-31", "4712-12-31", "9999-01-01", "9999-09-09", "9999-12-31"),
}
POINT_BEFORE_THREE = re.compile(r"([+-]?[1-9][0-9]{0,2})\.([0-9]{3}(?![0-9.,eE]).*)")
#: Three digits after the mark show nothing, since they may be thousands.
_DECIMAL_MARK = re.compile(r"[+-]?[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})(?![0-9.,])")
_FAR_KILOMETRES = 200


def lost_digits(text: str) -> Message | None:
    if not _SCIENTIFIC.fullmatch(text.strip()):
        return None
    return _(
        "“%(text)s” looks like a long number that a spreadsheet program put in scientific "
        "notation, so its last digits are lost. Take it from the source again, as text.",
        text=excerpt(text),
    )


def has_decimal_commas(numbers: Iterable[str]) -> bool:
    matches = (_DECIMAL_MARK.match(text.strip()) for text in numbers)
    return {match[1] for match in matches if match} == {","}


def as_thousands(item: Item, text: str) -> str:
    """The text without its point, if that may part thousands; otherwise ""."""
    kind, match = item.kind, POINT_BEFORE_THREE.fullmatch(plain(text))
    if not match or not isinstance(kind, Number | Bandwidth) or kind.tolerates(text):
        return ""
    whole = match[1] + match[2]
    if isinstance(kind, Bandwidth) and not re.search("(?i)[0-9] ?(k|k?hz)$", whole):
        return ""  # no emission is thousands of megahertz wide
    return whole if read_item(item, whole, typed=True)[0] else ""


def doubt_about(item: Item, cell: str, text: str, value: str) -> Message | None:
    """`text` is the cell with its column's unit, and `value` what was made of it."""
    kind = item.kind
    if isinstance(kind, Day) and value in _NO_DATES:
        return _(
            "%(value)s is what some programs write for “no date”. "
            "Empty the cell, or give the real date.",
            value=value,
        )
    if not isinstance(kind, Number):
        return lost_digits(cell)
    # Nobody states watts to a thousandth, though kilowatts often are.
    in_watts = isinstance(kind, Power) and re.search(r"[0-9] ?m?W\b", text)
    if in_watts and not isinstance(cell, Exact) and (whole := as_thousands(item, text)):
        return _(
            "“%(text)s” was read with a decimal point. If the point parts thousands, "
            "write %(whole)s.",
            text=excerpt(text),
            whole=excerpt(whole),
        )
    return None


def is_grid_position(north: str, east: str, area: str) -> bool:
    """Whether two bare numbers, taken as packed degrees, give no place or one far from the area."""
    if not (may_be_metres(north) and may_be_metres(east)):
        return False
    try:
        position = degrees_of(LATITUDE.parse(north)), degrees_of(LONGITUDE.parse(east))
    except RefusedError:
        return True
    if not area:
        return False
    from notices.ge06.geography import borders  # noqa: PLC0415 - slow to import

    miss = borders.misplacement(*position, area) if borders.has_shape(area) else None
    return miss is not None and miss.kilometres > _FAR_KILOMETRES
