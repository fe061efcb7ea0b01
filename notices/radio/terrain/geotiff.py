"""GeoTIFF files in any coordinate system."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from notices.ge06.messages import ExplainedError, _, excerpt

from .grid import Floats, Grid, check_heights
from .layers import NotHeightsError
from .source import MOST_BYTES, Bounds
from .voids import STORED_MARKERS, without_lone_markers

MOST_CELLS = MOST_BYTES // 4
#: A part of a large file is thinned to this many cells a side: about 10 m around one site.
WINDOW_SIDE = 3000

_WGS84 = "EPSG:4326"
_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_NO_SIDE_FILES = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}
# A coordinate system that is spelled out may name files, which PROJ would open.
_NAMES_A_FILE = re.compile(rb"grids ?=(?!@null\s)|\+init ?=|\+file ?=|proj4_grids|parameterfile")
_METRES_IN = {
    **dict.fromkeys(["", "m", "metre", "metres", "meter", "meters"], 1.0),
    **dict.fromkeys(["ft", "foot", "feet"], 0.3048),
    "us survey foot": 1200 / 3937,
}


def _rasterio() -> Any:
    import rasterio.warp  # noqa: PLC0415 - slow to import

    return rasterio


@contextmanager
def _explaining_faults() -> Iterator[None]:
    rasterio = _rasterio()
    try:
        yield
    except (
        rasterio.errors.RasterioError,
        rasterio._err.CPLE_BaseError,  # GDAL's own errors have no public name
        ValueError,
        ArithmeticError,
    ) as error:
        raise ExplainedError(
            _("It is damaged, or its compression or coordinate system is unknown.")
        ) from error


@contextmanager
def _opened(file: bytes | Path) -> Iterator[Any]:
    rasterio = _rasterio()
    with _explaining_faults(), rasterio.Env(**_NO_SIDE_FILES), ExitStack() as stack:
        if isinstance(file, bytes):
            _check_untrusted(file)
            file = stack.enter_context(rasterio.MemoryFile(file)).name
        ignoring = rasterio.errors.NotGeoreferencedWarning
        with warnings.catch_warnings(action="ignore", category=ignoring):
            dataset = stack.enter_context(rasterio.open(file, driver="GTiff"))
        _check_layout(dataset)
        yield dataset


def _check_untrusted(content: bytes) -> None:
    if not content.startswith(_SIGNATURES):
        raise ExplainedError(_("It is not a TIFF file."))
    if _NAMES_A_FILE.search(content.lower()):
        raise ExplainedError(
            _("Its coordinate system refers to other files. Save it with an EPSG code.")
        )


def _check_layout(dataset: Any) -> None:
    crs, transform = dataset.crs, dataset.transform
    on_earth = crs and (crs.is_geographic or crs.is_projected)
    if not on_earth or transform.is_identity or transform.is_degenerate:
        raise ExplainedError(_("It does not say where on Earth it lies."))
    has_one_band = dataset.count == 1 and "complex" not in dataset.dtypes[0]
    if not has_one_band or dataset.colorinterp[0].name == "palette":
        raise NotHeightsError(_("It is a picture or has several bands, not one band of heights."))
    if _unit(dataset) not in _METRES_IN:
        raise ExplainedError(
            _("Its unit is “%(unit)s”, not metres or feet.", unit=excerpt(_unit(dataset)))
        )


def _unit(dataset: Any) -> str:
    return str(dataset.units[0] or "").strip().lower()


def extent(file: bytes | Path) -> tuple[Bounds, bool]:
    """The bounds, and whether the file is small enough to load whole. Reads no heights."""
    with _opened(file) as dataset:
        beyond = _margin(dataset) - 0.5
        columns, rows = ([-beyond, size + beyond] for size in (dataset.width, dataset.height))
        xs, ys = _applied(dataset.transform, np.repeat(columns, 2), np.tile(rows, 2))
        west, south, east, north = _rasterio().warp.transform_bounds(
            dataset.crs, _WGS84, min(xs), min(ys), max(xs), max(ys), densify_pts=200
        )
        if west > east:  # across the 180th meridian
            west, east = -180.0, 180.0
        if not (-91 <= south < north <= 91 and -181 <= west < east <= 181):
            raise ExplainedError(
                _("Its coordinates lie beyond 90° of latitude or 180° of longitude.")
            )
        return (south, west, north, east), _is_small(dataset)


def _margin(dataset: Any) -> float:
    # Tiles of points, such as Copernicus's, leave their last row and column to a neighbour,
    # which does not exist at a coast.
    return 1 if dataset.tags().get("AREA_OR_POINT") == "Point" else 0.5


def _is_small(dataset: Any) -> bool:
    # A block is decoded whole, and may claim to be far larger than the image.
    cells = max(math.prod(dataset.shape), math.prod(dataset.block_shapes[0]))
    return bool(cells * max(4, np.dtype(dataset.dtypes[0]).itemsize) <= 4 * MOST_CELLS)


def whole_grid(file: bytes | Path) -> Grid:
    with _opened(file) as dataset:
        if not _is_small(dataset):
            raise ExplainedError(
                _(
                    "Decoded, it is over %(most)s MB. Cut it into parts, or ask the operator "
                    "to put it in the terrain folder.",
                    most=MOST_BYTES // 10**6,
                )
            )
        return _grid(dataset, dataset.transform)


def window_grid(path: Path, latitudes: Floats, longitudes: Floats) -> Grid:
    """The part of a large file that lies around these points."""
    with _opened(path) as dataset:
        rows, columns = _located(dataset.crs, dataset.transform, latitudes, longitudes)
        top, height = _span(rows, dataset.height)
        left, width = _span(columns, dataset.width)
        shape = min(height, WINDOW_SIDE), min(width, WINDOW_SIDE)
        whole, across, down = dataset.transform, width / shape[1], height / shape[0]
        x, y = _applied(whole, left, top)
        part = _rasterio().Affine(
            whole.a * across, whole.b * down, x, whole.d * across, whole.e * down, y
        )
        window = (top, top + height), (left, left + width)
        return _grid(dataset, part, window=window, out_shape=shape)


def _span(positions: Floats, size: int) -> tuple[int, int]:
    first, last = np.clip([positions.min() - 1, positions.max() + 2], 0, size - 1).astype(int)
    return int(first), int(last - first + 1)


def _grid(dataset: Any, transform: Any, **part: Any) -> Grid:
    crs, metres = dataset.crs, _METRES_IN[_unit(dataset)]
    scale, offset = dataset.scales[0], dataset.offsets[0]
    with np.errstate(all="ignore"):
        heights = dataset.read(1, masked=True, out_dtype="float32", **part).filled(np.nan)
        for marker in STORED_MARKERS:
            heights[heights == marker] = np.nan
        heights *= scale
        heights += offset
        heights *= metres
    check_heights(heights)
    is_plain = (scale, offset, _unit(dataset)) == (1, 0, "")
    return Grid(
        without_lone_markers(heights, scale * metres, offset * metres),
        lambda *points: _located(crs, transform, *points),
        _margin(dataset),
        is_8_bit=is_plain and np.dtype(dataset.dtypes[0]).itemsize == 1,
    )


def _located(
    crs: Any, transform: Any, latitudes: Floats, longitudes: Floats
) -> tuple[Floats, Floats]:
    with _explaining_faults():
        xs, ys = _rasterio().warp.transform(_WGS84, crs, longitudes, latitudes)
    columns, rows = _applied(~transform, np.array(xs), np.array(ys))
    # GDAL counts from a cell's corner; its height belongs to its centre.
    return rows - 0.5, columns - 0.5


def _applied(transform: Any, x: Floats | int, y: Floats | int) -> tuple[Floats, Floats]:
    # The operator for this differs between the releases of the affine package.
    a, b, c, d, e, f = transform[:6]
    return a * x + b * y + c, d * x + e * y + f
