"""SRTM tiles: squares of one degree, named after their south-west corner.

>>> tile_bounds("s01w003.SRTMGL1.hgt.zip")
(-1.0, -3.0, 0.0, -2.0)
>>> tile_name(-0.5, -2.5)
'S01W003'
"""

import io
import math
import re
import zipfile
import zlib
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from notices.ge06.messages import ExplainedError, _, excerpt

from .grid import Floats, Grid, check_heights
from .source import MOST_BYTES, Bounds

_NAME = re.compile(r"([NS])([0-9]{2})([EW])([0-9]{3})(?![0-9])", re.IGNORECASE | re.ASCII)
_SIDE_BY_BYTES = {2 * side * side: side for side in (1201, 3601)}
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)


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
            _(
                "It has %(size)s bytes, but an SRTM tile has 2,884,802 (3″) or 25,934,402 (1″).",
                size=f"{size:,}",
            )
        )


def tile_grid(bounds: Bounds, content: bytes) -> Grid:
    check_size(len(content))
    side = _SIDE_BY_BYTES[len(content)]
    heights = np.frombuffer(content, dtype=">i2").reshape(side, side)
    check_heights(heights)
    return _square(bounds, heights)


def sea_grid(bounds: Bounds) -> Grid:
    return _square(bounds, np.zeros((2, 2)))


def _square(bounds: Bounds, heights: NDArray[Any]) -> Grid:
    _south, west, north, _east = bounds
    cells = len(heights) - 1

    def locate(latitudes: Floats, longitudes: Floats) -> tuple[Floats, Floats]:
        return (north - latitudes) * cells, (longitudes - west) * cells

    return Grid(heights, locate)


def unzipped(name: str, content: bytes) -> tuple[Bounds, bytes]:
    """The place and the bytes of the one tile in a zip file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = _only_tile(archive.infolist())
            bounds = tile_bounds(member.filename)
            if named_bounds(name) not in {None, bounds}:
                raise ExplainedError(
                    _("It holds another tile, %(tile)s.", tile=excerpt(member.filename))
                )
            check_size(member.file_size)
            with archive.open(member) as file:
                # Without a size, all is unpacked at once, whatever the archive claims.
                return bounds, file.read(member.file_size + 1)
    except _ZIP_FAULTS as error:
        raise ExplainedError(_("It is not a zip file, or is damaged or encrypted.")) from error


def _only_tile(members: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    if sum(member.file_size for member in members) > MOST_BYTES:
        raise ExplainedError(_("Unpacked, it is over %(most)s MB.", most=MOST_BYTES // 10**6))
    # macOS adds a hidden twin of each file.
    tiles = [
        member
        for member in members
        if member.filename.lower().endswith(".hgt")
        and not PureWindowsPath(member.filename).name.startswith(".")
    ]
    if not tiles:
        raise ExplainedError(_("It holds no .hgt tile. A GeoTIFF must be unpacked first."))
    if len(tiles) > 1:
        raise ExplainedError(
            _("It holds %(count)s tiles. Unpack it, and use each as a file.", count=len(tiles))
        )
    # Python cannot bound what the other methods unpack to.
    if tiles[0].compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ExplainedError(_("It is packed by an unusual method. Unpack it first."))
    return tiles[0]
