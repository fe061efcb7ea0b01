"""Tell a terrain file's format by its name, check it and load it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache, partial
from pathlib import Path

from notices.ge06.messages import ExplainedError, _, excerpt

from . import geotiff, layers, srtm
from .archives import unzipped
from .cache import GRIDS
from .grid import Floats, Grid, has_data
from .source import MOST_BYTES, Bounds, Source


class Format(Enum):
    HGT = auto()
    ZIP = auto()
    GEOTIFF = auto()
    SEA = auto()


_BY_ENDING = {
    "hgt": Format.HGT,
    "zip": Format.ZIP,
    "tif": Format.GEOTIFF,
    "tiff": Format.GEOTIFF,
    "sea": Format.SEA,
}


def format_of(name: str) -> Format:
    if found := _BY_ENDING.get(name.rpartition(".")[2].lower()):
        return found
    raise ExplainedError(_("Terrain files end in .hgt, .hgt.zip, .tif, .tiff or .sea."))


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise ExplainedError(_("It is over %(most)s MB.", most=MOST_BYTES // 10**6))
    if format_of(name) is Format.HGT:
        srtm.check_size(size)
    if format_of(name) is Format.SEA and size:
        raise ExplainedError(_("A file that declares open sea must be empty."))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except (ExplainedError, OSError) as error:
        cause = error.message if isinstance(error, ExplainedError) else error.strerror or ""
        kind = type(error) if isinstance(error, layers.NotHeightsError) else ExplainedError
        raise kind(
            _("“%(file)s” cannot be used. %(cause)s", file=excerpt(name, 100), cause=cause)
        ) from error


def inspect_upload(name: str, content: bytes) -> Bounds:
    """Read a whole file as it would be read for a site. ExplainedError if it is of no use."""
    with _naming(name):
        bounds, grid = _decoded(name, content)
        if not has_data(grid.heights).any():
            raise ExplainedError(_("It holds nothing but voids."))
    return bounds


def sea_source(tile_name: str) -> Source:
    """Ground at 0 m in one square, given as `N54E003` or `N54E003.sea`."""
    tile = tile_name.strip().upper().removesuffix(".SEA")
    bounds = srtm.named_bounds(tile)
    if not bounds or tile != srtm.tile_name(*bounds[:2]):
        raise ExplainedError(
            _(
                "“%(text)s” names no tile. Give its south-west corner, such as N54E003 or S01W003.",
                text=excerpt(tile_name),
            )
        )
    return Source(f"{tile}.sea", ("sea", tile), bounds, bytes)


def _decoded(name: str, content: bytes) -> tuple[Bounds, Grid]:
    check_size(name, len(content))
    layers.check_name(name)
    match format_of(name):
        case Format.GEOTIFF:
            return geotiff.extent(content)[0], _judged(name, geotiff.whole_grid(content))
        case Format.SEA:
            bounds = srtm.tile_bounds(name)
            return bounds, srtm.sea_grid(bounds)
        case Format.ZIP:
            return _decoded(*_model_in(name, content))
        case Format.HGT:
            bounds = srtm.tile_bounds(name)
    return bounds, srtm.tile_grid(bounds, content)


def _judged(name: str, grid: Grid) -> Grid:
    return replace(grid, may_be_layer=layers.may_be_layer(name, grid))


def _model_in(name: str, content: bytes) -> tuple[str, bytes]:
    member, content = unzipped(content)
    is_tile = format_of(member) is Format.HGT
    if is_tile and srtm.named_bounds(name) not in {None, srtm.tile_bounds(member)}:
        raise ExplainedError(_("It holds another tile, %(tile)s.", tile=excerpt(member)))
    return member, content


@lru_cache(maxsize=50_000)
def zip_bounds(path: Path, _key: object) -> Bounds:
    """For a zip file whose name does not tell its place."""
    member, content = _model_in(path.name, path.read_bytes())
    layers.check_name(member)
    is_tile = format_of(member) is Format.HGT
    return srtm.tile_bounds(member) if is_tile else geotiff.extent(content)[0]


@lru_cache(maxsize=50_000)
def geotiff_extent(path: Path, _key: object) -> tuple[Bounds, bool]:
    """Remembered by the content's key, so that a folder's files are opened once."""
    return geotiff.extent(path)


def grid_of(source: Source, latitudes: Floats, longitudes: Floats) -> Grid:
    """The source's heights, at least around these points."""
    # A tile's place is in its name alone, so like content may lie in two places.
    key, path = (source.key, source.bounds), source.path
    with _naming(source.name):
        if not path or format_of(source.name) is not Format.GEOTIFF:
            return GRIDS.get(key, lambda: _decoded(source.name, source.read())[1])
        _bounds, is_small = geotiff_extent(path, source.key)
        if is_small:
            return GRIDS.get(key, lambda: _judged(source.name, geotiff.whole_grid(path)))
        points = hash((latitudes.tobytes(), longitudes.tobytes()))
        window = partial(geotiff.window_grid, path, latitudes, longitudes)
        return GRIDS.get((key, points), lambda: _judged(source.name, window()))
