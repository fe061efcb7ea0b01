"""The shapes in data/borders.zip, and distances to them."""

import math
import zipfile
from functools import cache, cached_property
from io import BytesIO
from threading import Lock
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from ..reference import DATA

#: A geometry of shapely, which ships no types.
Shape: TypeAlias = Any

#: A member in WKT for each area, so that checking a site reads only the area that it states.
SHAPES = DATA / "borders.zip"
DISPUTED = "disputed"
EARTH_RADIUS_KM = 6371.0

#: Degrees between the points of an edge. Distances are measured to these points.
_STEP = 0.02
# GEOS builds a prepared shape's index on first use, and is not safe in threads while it does.
_lock = Lock()


def _unit_vectors(latitude: ArrayLike, longitude: ArrayLike) -> NDArray[np.float64]:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


class Outline:
    def __init__(self, geometry: Shape) -> None:
        self.geometry = geometry
        shapely.prepare(geometry)

    def contains(self, latitude: float, longitude: float) -> bool:
        with _lock:
            return bool(shapely.intersects_xy(self.geometry, longitude, latitude))

    def kilometres_from(self, latitude: float, longitude: float) -> float:
        """The great-circle distance to the nearest edge; zero inside."""
        if self.contains(latitude, longitude):
            return 0.0
        cosine = (_unit_vectors(latitude, longitude) @ self._edge).max()
        return EARTH_RADIUS_KM * math.acos(min(cosine, 1.0))

    @cached_property
    def _edge(self) -> NDArray[np.float64]:
        with _lock:
            points = shapely.get_coordinates(self.geometry.boundary.segmentize(_STEP))
        return _unit_vectors(points[:, 1], points[:, 0])


@cache
def _archive() -> zipfile.ZipFile:
    # From memory, since processes that are forked would share an open file's position.
    return zipfile.ZipFile(BytesIO(SHAPES.read_bytes()))


@cache
def outline_of(symbol: str) -> Outline | None:
    """The undisputed land of an area; None if we have no shape for it."""
    if symbol not in _archive().namelist():
        return None
    return Outline(shapely.from_wkt(_archive().read(symbol)))


class World:
    """The undisputed land of each area, and the disputed territory in unnamed pieces."""

    def __init__(self) -> None:
        self.areas = {name: own for name in _archive().namelist() if (own := outline_of(name))}
        self.disputed = list(map(Outline, self.areas.pop(DISPUTED).geometry.geoms))
        self._symbols = list(self.areas)
        self._area_index = shapely.STRtree([area.geometry for area in self.areas.values()])
        self._disputed_index = shapely.STRtree([piece.geometry for piece in self.disputed])

    def areas_around(self, latitude: float, longitude: float, kilometres: float) -> list[str]:
        """Every area within that distance, and some that are farther."""
        found = self._area_index.query(_box_around(latitude, longitude, kilometres))
        return [self._symbols[number] for number in sorted(found)]

    def is_near_dispute(self, latitude: float, longitude: float, kilometres: float) -> bool:
        found = self._disputed_index.query(_box_around(latitude, longitude, kilometres))
        return any(
            self.disputed[number].kilometres_from(latitude, longitude) <= kilometres
            for number in found
        )


def _box_around(latitude: float, longitude: float, kilometres: float) -> Shape:
    """A box that holds the circle; all round the globe if that meets a pole or the antimeridian."""
    angle = kilometres / EARTH_RADIUS_KM
    south, north = latitude - math.degrees(angle), latitude + math.degrees(angle)
    if south > -90 and north < 90:
        reach = math.degrees(math.asin(math.sin(angle) / math.cos(math.radians(latitude))))
        if abs(longitude) + reach <= 180:
            return shapely.box(longitude - reach, south, longitude + reach, north)
    return shapely.box(-180, south, 180, north)


_read_once = cache(World)


def world() -> World:
    with _lock:
        return _read_once()
