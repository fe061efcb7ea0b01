"""The DVB-T channels and T-DAB blocks that an emission overlaps.

>>> str(describe(overlapped(Decimal("478"), Decimal("200000"))))
'Overlaps DVB-T channels 21, 22 (UHF 8 MHz raster).'
"""

from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from notices.ge06.messages import Message, _, joined
from notices.ge06.reference import read_table
from notices.ge06.system_types import T_DAB


class Channel(NamedTuple):
    raster: str
    name: str
    from_mhz: Decimal
    to_mhz: Decimal


CHANNELS = [
    Channel(row["raster"], row["channel"], Decimal(row["from_mhz"]), Decimal(row["to_mhz"]))
    for row in read_table(Path(__file__).parent / "data" / "channels.csv")
]


def overlapped(centre_mhz: Decimal, bandwidth_hz: Decimal) -> list[Channel]:
    """The channels that share more than an edge with the emission."""
    half = bandwidth_hz.scaleb(-6) / 2
    low, high = centre_mhz - half, centre_mhz + half
    return [channel for channel in CHANNELS if channel.from_mhz < high and low < channel.to_mhz]


def describe(channels: list[Channel]) -> Message:
    parts = [
        _listed(raster, [channel.name for channel in group])
        for raster, group in groupby(channels, lambda channel: channel.raster)
    ]
    if not parts:
        return _("Overlaps no DVB-T channel and no T-DAB block.")
    return _("Overlaps %(channels)s.", channels=joined(parts, "; "))


def _listed(raster: str, names: list[str]) -> Message:
    text = ", ".join(names) if len(names) <= 4 else f"{names[0]}\N{EN DASH}{names[-1]}"
    if raster == T_DAB:
        if len(names) == 1:
            return _("T-DAB block %(name)s", name=text)
        return _("T-DAB blocks %(names)s", names=text)
    if len(names) == 1:
        return _("DVB-T channel %(name)s (%(raster)s raster)", name=text, raster=raster)
    return _("DVB-T channels %(names)s (%(raster)s raster)", names=text, raster=raster)
