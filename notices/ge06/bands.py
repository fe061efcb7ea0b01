"""The bands of LTE and 5G that lie in 470-862 MHz.

>>> [band.name for band in BANDS if band.base.holds(791, 801) and band.serves("LTE")]
['Band 20', 'Band 28']
"""

from decimal import Decimal
from typing import NamedTuple

from . import reference


class Span(NamedTuple):
    """In MHz."""

    lowest: Decimal
    highest: Decimal

    def holds(self, lowest: Decimal | int, highest: Decimal | int) -> bool:
        return self.lowest <= lowest and highest <= self.highest


class Band(NamedTuple):
    name: str
    technologies: tuple[str, ...]
    #: Where the base stations transmit, and where the mobiles do, if the band has an uplink.
    base: Span
    mobile: Span | None
    channel_widths: tuple[Decimal, ...]

    def serves(self, technology: str) -> bool:
        return technology in self.technologies


def _span(row: dict[str, str], side: str) -> Span:
    return Span(Decimal(row[f"{side}_from_mhz"]), Decimal(row[f"{side}_to_mhz"]))


BANDS = [
    Band(
        row["name"],
        tuple(row["technology"].split()),
        _span(row, "base"),
        _span(row, "mobile") if row["mobile_from_mhz"] else None,
        tuple(map(Decimal, row["channel_widths_mhz"].split())),
    )
    for row in reference.BANDS
]


def is_in_a_band(lowest: Decimal, highest: Decimal) -> bool:
    spans = (span for band in BANDS for span in (band.base, band.mobile) if span)
    return any(span.holds(lowest, highest) for span in spans)
