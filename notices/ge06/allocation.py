"""Whether an assignment is primary or secondary, by Table 1 of the guidelines.

>>> primary_row(806, "FB", ("SUI",)).number
9
>>> primary_row(600, "FB", ("SUI",)) is None
True
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from . import reference
from .messages import Message, _

_REGION_1 = frozenset(
    area["symbol"]
    for area in reference.in_planning_area(reference.AREAS)
    if area["itu_region"] == "1"
)


class Category(StrEnum):
    PRIMARY = "PRIMARY"
    SECONDARY = "SECONDARY"

    @property
    def label(self) -> Message:
        return _("primary") if self is Category.PRIMARY else _("secondary")


def _span(row: dict[str, str]) -> tuple[float, float]:
    return float(row["from_mhz"]), float(row["to_mhz"])


@dataclass(frozen=True)
class Row:
    """A row of Table 1."""

    number: int
    lowest: float
    highest: float


class LaterAllocation(NamedTuple):
    """A footnote of today's Radio Regulations that overturns Table 1."""

    footnote: str
    category: Category
    wording: Message


def _is_for(row: dict[str, str], station_class: str, areas: tuple[str, ...]) -> bool:
    listed = _REGION_1 if row["areas"] == "REGION1" else row["areas"].split()
    return station_class in row["station_classes"].split() and any(a in listed for a in areas)


@cache
def _primary_rows(station_class: str, areas: tuple[str, ...]) -> list[Row]:
    rows = (row for row in reference.PRIMARY_ALLOCATIONS if _is_for(row, station_class, areas))
    return [Row(int(row["row"]), *_span(row)) for row in rows]


def primary_row(megahertz: float, station_class: str, areas: tuple[str, ...]) -> Row | None:
    for row in _primary_rows(station_class, areas):
        if row.lowest <= megahertz <= row.highest:
            return row
    return None


@cache
def _later_rows(station_class: str, areas: tuple[str, ...]) -> list[dict[str, str]]:
    return [row for row in reference.LATER_ALLOCATIONS if _is_for(row, station_class, areas)]


class Allocation(NamedTuple):
    """What Table 1 says of one assignment."""

    megahertz: float
    station_class: str
    areas: tuple[str, ...]
    row: Row | None

    @classmethod
    def of(
        cls, values: Mapping[str, str], administration: str, *, typical: bool
    ) -> "Allocation | None":
        """None until frequency, class and area are all known."""
        if typical and values.get("t_geo_type") == "CIRCLE":
            areas = reference.own_areas(administration)
        else:
            area = values.get("t_zone_id" if typical else "t_ctry")
            areas = (area,) if area else ()
        frequency, station_class = values.get("t_freq_assgn"), values.get("t_stn_cls")
        if not (frequency and station_class and areas):
            return None
        megahertz = float(frequency)
        return cls(megahertz, station_class, areas, primary_row(megahertz, station_class, areas))

    @property
    def category(self) -> Category:
        return Category.PRIMARY if self.row else Category.SECONDARY

    def later(self) -> LaterAllocation | None:
        for row in _later_rows(self.station_class, self.areas):
            lowest, highest = _span(row)
            spared = [span.split("-") for span in row["except_mhz"].split()]
            is_spared = any(float(low) <= self.megahertz <= float(high) for low, high in spared)
            if lowest <= self.megahertz <= highest and not is_spared:
                wording = Message(row["radio_regulations_say"])
                return LaterAllocation(row["footnote"], Category(row["category"]), wording)
        return None

    def footnote_of_no_9_21(self, administration: str) -> str:
        """The footnote that may ask for agreement under No. 9.21; "" if none does."""
        for row in reference.NO_9_21:
            lowest, highest = _span(row)
            if (
                lowest <= self.megahertz <= highest
                and self.station_class in row["station_classes"].split()
                and administration in row["administrations"].split()
            ):
                return row["footnote"]
        return ""

    def explain(self) -> Message:
        station_class, area = self.station_class, "/".join(self.areas)
        if self.row is None:
            return _(
                "ITU's guidelines (Table 1) list no primary allocation for stations of class "
                "%(station_class)s in %(area)s at %(frequency)s MHz.",
                station_class=station_class,
                area=area,
                frequency=f"{self.megahertz:.10g}",
            )
        return _(
            "ITU's guidelines (Table 1, row %(row)s) list a primary allocation for stations of "
            "class %(station_class)s in %(area)s at %(band)s MHz.",
            row=self.row.number,
            station_class=station_class,
            area=area,
            band=f"{self.row.lowest:g}–{self.row.highest:g}",
        )
