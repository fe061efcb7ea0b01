"""The bands of LTE and 5G that lie in 470-862 MHz, and the blocks inside them.

>>> block = Span.typed("791-801 MHz")
>>> block.as_values()
{'t_freq_assgn': '796', 't_bdwdth_cde': '10 MHz'}
>>> [band.name for band in fitting(block) if "LTE" in band.technologies]
['Band 20', 'Band 28']
>>> str(BANDS["Band 20"].uplink_of(block)), str(BANDS["Band 28"].uplink_of(block))
('832–842', '736–746')
"""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from . import reference
from .messages import Message, _
from .values.base import plain
from .values.emission import hertz_of

_MEGAHERTZ = r"([0-9]{3}(?:[.,][0-9]{1,6})?) ?(?:MHz)?"
_EDGES = re.compile(rf"{_MEGAHERTZ} ?(?:-|…|\.\.\.?) ?{_MEGAHERTZ}", re.IGNORECASE)
#: Blocks begin a multiple of this many MHz above their band's lower edge.
_RASTER = 5


class Span(NamedTuple):
    """In MHz."""

    lowest: Decimal
    highest: Decimal

    @classmethod
    def typed(cls, text: str) -> "Span | None":
        """From two edges, such as 791-801."""
        match = _EDGES.fullmatch(plain(text))
        span = cls(*(Decimal(edge.replace(",", ".")) for edge in match.groups())) if match else None
        return span if span and span.lowest < span.highest else None

    @classmethod
    def of(cls, values: Mapping[str, str]) -> "Span | None":
        """What a checked notice occupies, once its frequency and bandwidth are known."""
        if "t_freq_assgn" not in values or "t_bdwdth_cde" not in values:
            return None
        centre, half = Decimal(values["t_freq_assgn"]), hertz_of(values["t_bdwdth_cde"]) / 2_000_000
        return cls(centre - half, centre + half)

    def holds(self, other: "Span") -> bool:
        return self.lowest <= other.lowest and other.highest <= self.highest

    def as_values(self) -> dict[str, str]:
        centre, width = (self.lowest + self.highest) / 2, self.highest - self.lowest
        return {"t_freq_assgn": _written(centre), "t_bdwdth_cde": f"{_written(width)} MHz"}

    def __str__(self) -> str:
        return f"{_written(self.lowest)}–{_written(self.highest)}"


def _written(megahertz: Decimal) -> str:
    return f"{megahertz.normalize():f}"


class Band(NamedTuple):
    name: str
    technologies: tuple[str, ...]
    #: Where the base stations transmit, and where the mobiles do, if the band has an uplink.
    base: Span
    mobile: Span | None
    channel_widths: tuple[Decimal, ...]

    @property
    def label(self) -> Message:
        return _("%(name)s, %(span)s MHz", name=Message(self.name), span=str(self.base))

    def side(self, *, is_uplink: bool) -> Span | None:
        return self.mobile if is_uplink else self.base

    def blocks(self, *, is_uplink: bool = False) -> list[Span]:
        """The usual ones, those of 10 MHz first."""
        if (side := self.side(is_uplink=is_uplink)) is None:
            return []
        starts = [side.lowest + step for step in range(0, int(side.highest - side.lowest), _RASTER)]
        widths = sorted(self.channel_widths, key=lambda width: width != 10)
        spans = (Span(start, start + width) for width in widths for start in starts)
        return [span for span in spans if side.holds(span)]

    def uplink_of(self, block: Span) -> Span | None:
        if self.mobile is None:
            return None
        spacing = self.mobile.lowest - self.base.lowest
        return Span(block.lowest + spacing, block.highest + spacing)


def _span(row: dict[str, str], side: str) -> Span:
    return Span(Decimal(row[f"{side}_from_mhz"]), Decimal(row[f"{side}_to_mhz"]))


BANDS = {
    row["name"]: Band(
        row["name"],
        tuple(row["technology"].split()),
        _span(row, "base"),
        _span(row, "mobile") if row["mobile_from_mhz"] else None,
        tuple(map(Decimal, row["channel_widths_mhz"].split())),
    )
    for row in reference.BANDS
}


def fitting(block: Span, *, is_uplink: bool = False) -> list[Band]:
    sides = ((band, band.side(is_uplink=is_uplink)) for band in BANDS.values())
    return [band for band, side in sides if side and side.holds(block)]
