"""Cut the map into square tiles in Web Mercator, so that a browser loads only what it shows."""

import json
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry import shape

from ..reference import DATA
from ..towns import towns
from .outlines import Shape

MAP = DATA / "world.json"
MAX_ZOOM = 15
#: The side of a tile. At zoom 1 the world is one tile.
TILE_PIXELS = 512
TOWNS_IN_A_TILE = 40
#: Below this zoom the names of towns would hide the areas.
FIRST_ZOOM_WITH_TOWNS = 4
#: Shapes are cut this many pixels outside the tile, so that the cut is not drawn as a coast.
_MARGIN = 4
# GEOS fills a shape's caches on first use, and is not safe in threads while it does.
_lock = Lock()


class AreaLabel(NamedTuple):
    symbol: str
    latitude: float
    longitude: float
    #: The side, in degrees, of a square as large as the area's main part.
    size: float


class _World(NamedTuple):
    land: Shape
    borders: Shape
    labels: list[AreaLabel]


def area_labels() -> list[AreaLabel]:
    """Largest first."""
    return _world().labels


def tile(zoom: int, column: int, row: int) -> dict[str, Any] | None:
    """Lines in the tile's pixels, and names in degrees, largest first. None outside the world."""
    across = 2 ** (zoom - 1) if 1 <= zoom <= MAX_ZOOM else 0
    if not (0 <= column < across and 0 <= row < across):
        return None
    corner = np.array([column, row])

    def cut(whole: Shape) -> Any:
        margin = _MARGIN / TILE_PIXELS
        with _lock:
            part = shapely.clip_by_rect(
                whole, *(corner - margin) / across, *(corner + 1 + margin) / across
            )
        pixels = shapely.transform(part, lambda points: (points * across - corner) * TILE_PIXELS)
        return shapely.get_parts(pixels.simplify(0.7, preserve_topology=False))

    def inside(points: NDArray[np.float64]) -> NDArray[np.intp]:
        return np.flatnonzero((np.floor(points * across) == corner).all(axis=1))

    world = _world()
    labels = [world.labels[n] for n in inside(_projected([each[1:3] for each in world.labels]))]
    most_towns = TOWNS_IN_A_TILE if zoom >= FIRST_ZOOM_WITH_TOWNS else 0
    listed = [towns()[n] for n in inside(_town_points())[:most_towns]]
    return {
        "land": _paths(shapely.get_rings(cut(world.land))),
        "borders": _paths(cut(world.borders)),
        "areas": [label for label in labels if label.size * 2**zoom >= 40],
        "towns": [(town.name, town.latitude, town.longitude, town.population) for town in listed],
    }


def _paths(lines: Any) -> list[list[int]]:
    """Each line as x, y and then the steps to its other points, which compress well."""
    points = (shapely.get_coordinates(line).round().astype(int) for line in lines)
    return [np.diff(each, axis=0, prepend=0).ravel().tolist() for each in points if len(each)]


def _projected(positions: ArrayLike) -> NDArray[np.float64]:
    """Latitudes and longitudes as x and y, each from 0 to 1, from the top left of the world."""
    north, east = np.radians(positions).T
    x, y = east / (2 * np.pi), np.arcsinh(np.tan(north)) / (2 * np.pi)
    return np.column_stack([0.5 + x, 0.5 - y])


@cache
def _town_points() -> NDArray[np.float64]:
    return _projected([(town.latitude, town.longitude) for town in towns()])


@cache
def _world() -> _World:
    shapes, labels = {}, []
    for feature in json.loads(MAP.read_bytes())["features"]:
        about, geometry = feature["properties"], shape(feature["geometry"])
        if about["kind"] == "label":
            labels.append(AreaLabel(about["symbol"], geometry.y, geometry.x, about["size"]))
        else:
            shapes[about["kind"]] = shapely.transform(geometry, lambda xy: _projected(xy[:, ::-1]))
    return _World(shapes["land"], shapes["border"], sorted(labels, key=lambda each: -each.size))
