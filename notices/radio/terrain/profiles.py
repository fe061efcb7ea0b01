"""The terrain around a site, and the effective heights that follow from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from notices.ge06.messages import ExplainedError, _
from notices.ge06.schema import AZIMUTHS
from notices.ge06.values.numbers import rounded

from .files import Format, format_of, grid_of
from .grid import Flags, Floats
from .radials import DISTANCES, radial_points
from .source import Source
from .srtm import tile_name

# In degrees. A point on a tile's edge may be computed a hair outside it.
_SLACK = 1e-9


def _whole_metres(metres: float) -> int:
    # Six decimals, so that a half stays a half after floating-point sums.
    return int(rounded(Decimal(f"{metres:.6f}")))


@dataclass(frozen=True)
class Profile:
    #: The site's altitude, or None in a void.
    ground: int | None
    #: The mean terrain height from 3 to 15 km, for azimuths 0° to 350°.
    means: list[float]
    #: How many samples of the radials had no data.
    skipped: int
    #: The files that gave a height.
    names: list[str]
    #: The credit lines of those files.
    credits: tuple[str, ...] = ()

    def heights(self, site_alt: float, antenna_height: float) -> list[int]:
        return [_whole_metres(site_alt + antenna_height - mean) for mean in self.means]


class Terrain:
    """Earlier sources win, and a later one fills in where they have no data."""

    def __init__(self, sources: Iterable[Source]) -> None:
        formats = [(source, format_of(source.name)) for source in sources]
        land = {source.bounds for source, kind in formats if kind in {Format.HGT, Format.ZIP}}
        # A square that has a tile is not open sea, and its voids are not at 0 m.
        self._sources = [
            source
            for source, kind in formats
            if kind is not Format.SEA or source.bounds not in land
        ]

    def profile(self, latitude: float, longitude: float) -> Profile:
        """ExplainedError for missing tiles, a damaged file, or radials with too many voids."""
        if not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise ExplainedError(_("The site lies beyond 90° of latitude or 180° of longitude."))
        latitudes, longitudes = radial_points(latitude, longitude)
        latitudes, longitudes = np.append(latitude, latitudes), np.append(longitude, longitudes)
        found, covered, used = self._sample(latitudes, longitudes)
        _refuse_missing(latitudes[~covered], longitudes[~covered])
        ground, radials = found[0], found[1:].reshape(len(AZIMUTHS), len(DISTANCES))
        skipped = np.isnan(radials).sum(axis=1).tolist()
        _refuse_voids(skipped)
        return Profile(
            ground=None if np.isnan(ground) else _whole_metres(ground),
            means=np.nanmean(radials, axis=1).tolist(),
            skipped=sum(skipped),
            names=list(dict.fromkeys(source.name for source in used)),
            credits=tuple(dict.fromkeys(source.credit for source in used if source.credit)),
        )

    def _sample(self, latitudes: Floats, longitudes: Floats) -> tuple[Floats, Flags, list[Source]]:
        found = np.full(len(latitudes), np.nan)
        covered = np.zeros(len(latitudes), dtype=bool)
        used = []
        lowest, highest = float(latitudes.min()) - _SLACK, float(latitudes.max()) + _SLACK
        for source in self._sources:
            south, west, north, east = source.bounds
            if south > highest or north < lowest:
                continue
            wanted = (
                np.isnan(found)
                & _between(latitudes, south, north)
                & _between(longitudes, west, east)
            )
            if not wanted.any():
                continue
            points = latitudes[wanted], longitudes[wanted]
            found[wanted], reached = grid_of(source, *points).sample(*points)
            covered[wanted] |= reached
            if not np.isnan(found[wanted]).all():
                used.append(source)
        return found, covered, used


def _between(degrees: Floats, lowest: float, highest: float) -> Flags:
    return (degrees >= lowest - _SLACK) & (degrees <= highest + _SLACK)


def _refuse_missing(latitudes: Floats, longitudes: Floats) -> None:
    if tiles := sorted(set(map(tile_name, latitudes.round(9), longitudes.round(9)))):
        raise ExplainedError(
            _(
                "Terrain is missing within 15 km of the site: %(tiles)s. "
                "Add each tile, or declare it open sea if it has no land.",
                tiles=", ".join(tiles),
            )
        )


def _refuse_voids(skipped: list[int]) -> None:
    lost = zip(AZIMUTHS, skipped, strict=True)
    if refused := [azimuth for azimuth, count in lost if count > len(DISTANCES) / 4]:
        raise ExplainedError(
            _(
                "The terrain has no data for over a quarter of the radial at %(azimuths)s. "
                "Add terrain whose voids are filled.",
                azimuths=", ".join(f"{azimuth}°" for azimuth in refused),
            )
        )
