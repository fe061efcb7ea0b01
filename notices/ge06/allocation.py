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


@dataclass(frozen=True)
class Row:
    number: int
    lowest: float
    highest: float
    classes: frozenset[str]
    areas: frozenset[str]
    footnote: str
    #: For a later allocation: what the Radio Regulations now say.
    remark: str

    @classmethod
    def read(cls, row: dict[str, str]) -> "Row":
        return cls(
            int(row.get("row", 0)),
            float(row["from_mhz"]),
            float(row["to_mhz"]),
            frozenset(row["station_classes"].split()),
            _REGION_1 if row["areas"] == "REGION1" else frozenset(row["areas"].split()),
            row["footnote"],
            row.get("radio_regulations_say", ""),
        )


_TABLES = {
    "primary": [Row.read(row) for row in reference.PRIMARY_ALLOCATIONS],
    "later": [Row.read(row) for row in reference.LATER_ALLOCATIONS],
}


@cache
def _rows(table: str, station_class: str, areas: tuple[str, ...]) -> list[Row]:
    return [r for r in _TABLES[table] if station_class in r.classes and r.areas.intersection(areas)]


def _match(rows: list[Row], megahertz: float) -> Row | None:
    for row in rows:
        if row.lowest <= megahertz <= row.highest:
            return row
    return None


def primary_row(megahertz: float, station_class: str, areas: tuple[str, ...]) -> Row | None:
    return _match(_rows("primary", station_class, areas), megahertz)


def later_row(megahertz: float, station_class: str, areas: tuple[str, ...]) -> Row | None:
    return _match(_rows("later", station_class, areas), megahertz)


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

    def explain(self) -> Message:
        station_class, area = self.station_class, "/".join(self.areas)
        if self.row is None:
            return _(
                "No row of Table 1 has class %(station_class)s in %(area)s at %(frequency)s MHz.",
                station_class=station_class,
                area=area,
                frequency=f"{self.megahertz:.10g}",
            )
        return _(
            "Row %(row)s of Table 1 has class %(station_class)s in %(area)s at %(band)s MHz.",
            row=self.row.number,
            station_class=station_class,
            area=area,
            band=f"{self.row.lowest:g}–{self.row.highest:g}",
        )
