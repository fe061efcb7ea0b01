"""The towns of the planning area, from GeoNames. See docs/borders.md.

>>> largest_town("SUI").name
'Zurich'
>>> town, km = nearest_town(43.62, 3.87)
>>> town.name, round(km)
('Montpellier', 1)
"""

import csv
import gzip
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .reference import DATA

TOWNS = DATA / "towns.csv.gz"
EARTH_RADIUS_KM = 6371.0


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


def nearest_town(latitude: float, longitude: float) -> tuple[Town, float] | None:
    """The town and its distance in km, however far. None for what is no position."""
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        return None
    cosines = _direction(latitude, longitude) @ _town_directions()
    nearest = int(cosines.argmax())
    return towns()[nearest], EARTH_RADIUS_KM * float(np.arccos(min(cosines[nearest], 1)))


@cache
def _town_directions() -> NDArray[np.float64]:
    return _direction([town.latitude for town in towns()], [town.longitude for town in towns()])


def _direction(latitude: ArrayLike, longitude: ArrayLike) -> NDArray[np.float64]:
    """The unit vector from the Earth's centre."""
    north, east = np.radians(latitude), np.radians(longitude)
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
