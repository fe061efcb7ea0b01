"""SRTM tiles: squares of one degree, named after their south-west corner.

>>> tile_bounds("s01w003.SRTMGL1.hgt.zip")
(-1.0, -3.0, 0.0, -2.0)
>>> tile_name(-0.5, -2.5)
'S01W003'
"""

import math
import re
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from notices.ge06.messages import ExplainedError, _, grouped, ngettext

from .grid import Floats, Grid, check_heights
from .source import Bounds
from .voids import without_lone_markers

_NAME = re.compile(r"([NS])([0-9]{2})([EW])([0-9]{3})(?![0-9])", re.IGNORECASE | re.ASCII)
_SIDE_BY_BYTES = {2 * side * side: side for side in (1201, 3601)}


def tile_name(latitude: float, longitude: float) -> str:
    south, west = min(math.floor(latitude), 89), min(math.floor(longitude), 179)
    return f"{'S' if south < 0 else 'N'}{abs(south):02}{'W' if west < 0 else 'E'}{abs(west):03}"


def named_bounds(name: str) -> Bounds | None:
    match = _NAME.match(PureWindowsPath(name).name.upper())
    if not match:
        return None
    south = int(match[2]) * (-1 if match[1] == "S" else 1)
    west = int(match[4]) * (-1 if match[3] == "W" else 1)
    # This also turns down S00, W000 and places that are not on Earth.
    if south < -90 or west < -180 or tile_name(south, west) != match[0]:
        return None
    return float(south), float(west), south + 1.0, west + 1.0


def tile_bounds(name: str) -> Bounds:
    if bounds := named_bounds(name):
        return bounds
    raise ExplainedError(
        _("A tile's name must start with its south-west corner, such as N46E007 or S01W003.")
    )


def check_size(size: int) -> None:
    if size not in _SIDE_BY_BYTES:
        raise ExplainedError(
            ngettext(
                "It has %(size)s byte, but an SRTM tile has 2,884,802 (3″) or 25,934,402 (1″).",
                "It has %(size)s bytes, but an SRTM tile has 2,884,802 (3″) or 25,934,402 (1″).",
                size,
                size=grouped(size),
            )
        )


def tile_grid(bounds: Bounds, content: bytes) -> Grid:
    check_size(len(content))
    side = _SIDE_BY_BYTES[len(content)]
    heights = np.frombuffer(content, dtype=">i2").reshape(side, side)
    check_heights(heights)
    return _square(bounds, without_lone_markers(heights))


def sea_grid(bounds: Bounds) -> Grid:
    return _square(bounds, np.zeros((2, 2)))


def _square(bounds: Bounds, heights: NDArray[Any]) -> Grid:
    _south, west, north, _east = bounds
    cells = len(heights) - 1

    def locate(latitudes: Floats, longitudes: Floats) -> tuple[Floats, Floats]:
        return (north - latitudes) * cells, (longitudes - west) * cells

    return Grid(heights, locate)
