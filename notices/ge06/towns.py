"""The towns of the planning area, from GeoNames. See docs/borders.md.

>>> largest_town("SUI").name
'Zurich'
"""

import csv
import gzip
from functools import cache
from typing import NamedTuple

from .reference import DATA

TOWNS = DATA / "towns.csv.gz"


class Town(NamedTuple):
    name: str
    area: str
    latitude: float
    longitude: float
    population: int


@cache
def towns() -> tuple[Town, ...]:
    """Largest first. The file is read on first use."""
    with gzip.open(TOWNS, "rt", encoding="ascii", newline="") as lines:
        _header, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return tuple(
        Town(name, area, float(latitude), float(longitude), int(population))
        for name, area, latitude, longitude, population in rows
    )


def largest_town(*areas: str) -> Town | None:
    return next((town for town in towns() if town.area in areas), None)
