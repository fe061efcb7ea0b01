"""The terrain around a site, and the effective heights that follow from it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.schema import AZIMUTHS
from notices.ge06.values.numbers import rounded

from .files import Format, format_of, grid_of
from .grid import Flags, Floats, Grid
from .layers import HOW_TO_VOUCH, NotHeightsError
from .radials import DISTANCES, radial_points
from .source import Source
from .srtm import tile_bounds, tile_name

# In degrees. A point on a tile's edge may be computed a hair outside it.
_SLACK = 1e-9
#: In metres. Trees and vertical datums keep two true models of a lowland closer than this.
_MOST_DISAGREEMENT = 60
_FEWEST_COMPARED = 100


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
    #: Which files were passed over, and which voids were taken as sea.
    notes: tuple[Message, ...] = ()

    def heights(self, site_alt: float, antenna_height: float) -> list[int]:
        return [_whole_metres(site_alt + antenna_height - mean) for mean in self.means]


class Terrain:
    """Earlier sources win, and a later one fills in where they have no data."""

    def __init__(self, sources: Iterable[Source]) -> None:
        formats = [(source, format_of(source.name)) for source in sources]
        self._land = {source.bounds for source, kind in formats if kind in {Format.HGT, Format.ZIP}}
        # A square that has a tile is not open sea, and its voids are not at 0 m.
        self._sources = [
            source
            for source, kind in formats
            if kind is not Format.SEA or source.bounds not in self._land
        ]

    def profile(self, latitude: float, longitude: float) -> Profile:
        """ExplainedError for missing tiles, a damaged file, or radials with too many voids."""
        if not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise ExplainedError(_("The site lies beyond 90° of latitude or 180° of longitude."))
        latitudes, longitudes = radial_points(latitude, longitude)
        latitudes, longitudes = np.append(latitude, latitudes), np.append(longitude, longitudes)
        notes: list[Message] = []
        found, covered, used = self._sample(latitudes, longitudes, notes)
        _refuse_missing(latitudes[~covered], longitudes[~covered], notes)
        ground, radials = found[0], found[1:].reshape(len(AZIMUTHS), len(DISTANCES))
        skipped = np.isnan(radials).sum(axis=1).tolist()
        voids = _squares(latitudes[np.isnan(found)], longitudes[np.isnan(found)])
        _refuse_voids(skipped, [name for name in voids if tile_bounds(name) not in self._land])
        return Profile(
            ground=None if np.isnan(ground) else _whole_metres(ground),
            means=np.nanmean(radials, axis=1).tolist(),
            skipped=sum(skipped),
            names=list(dict.fromkeys(source.name for source in used)),
            credits=tuple(dict.fromkeys(source.credit for source in used if source.credit)),
            notes=tuple(notes),
        )

    def _sample(
        self, latitudes: Floats, longitudes: Floats, notes: list[Message]
    ) -> tuple[Floats, Flags, list[Source]]:
        found = np.full(len(latitudes), np.nan)
        covered = np.zeros(len(latitudes), dtype=bool)
        land_shares = np.ones(len(latitudes))
        used = []
        for source, within in self._around(latitudes, longitudes):
            if source.is_sea:
                # At the shore, the corners without data are at 0 m too.
                found[within] *= land_shares[within]
            # Where a second model follows, a void's edge may be a border and no shore.
            land_shares[within] = 1
            if not (wanted := np.isnan(found) & within).any():
                continue
            try:
                grid = grid_of(source, latitudes[within], longitudes[within])
                if grid.may_be_layer:
                    self._compare(source, grid, latitudes[within], longitudes[within])
            except NotHeightsError as layer:
                notes.append(layer.message)
                continue
            if source.is_sea and (count := np.count_nonzero(wanted & covered)):
                message = _(
                    "Samples without data that count as sea at 0 m, by %(file)s: %(count)s.",
                    file=source.name,
                    count=int(count),
                )
                notes.append(message)
            found[wanted], shares, reached = grid.sample(latitudes[wanted], longitudes[wanted])
            land_shares[wanted] = shares
            covered[wanted] |= reached
            if not np.isnan(found[wanted]).all():
                used.append(source)
        return found, covered, used

    def _around(self, latitudes: Floats, longitudes: Floats) -> Iterator[tuple[Source, Flags]]:
        """The sources near these points, each with the points within its bounds."""
        lowest, highest = float(latitudes.min()) - _SLACK, float(latitudes.max()) + _SLACK
        for source in self._sources:
            south, west, north, east = source.bounds
            if south <= highest and north >= lowest:
                yield source, _between(latitudes, south, north) & _between(longitudes, west, east)

    def _compare(self, source: Source, grid: Grid, latitudes: Floats, longitudes: Floats) -> None:
        """Hold a file that may be a layer against the other files of the same place."""
        for other, within in self._around(latitudes, longitudes):
            if other is source or other.is_sea or within.sum() < _FEWEST_COMPARED:
                continue
            points = latitudes[within], longitudes[within]
            try:
                theirs = grid_of(other, *points)
            except ExplainedError:
                continue  # it is reported if its own heights are needed
            heights = theirs.sample(*points)[0]
            # Models are often padded with 0 beyond their country.
            apart = np.abs(grid.sample(*points)[0] - heights)[heights != 0]
            apart = apart[~np.isnan(apart)]
            if len(apart) < _FEWEST_COMPARED or np.median(apart) <= _MOST_DISAGREEMENT:
                continue
            doubt = _(
                "“%(file)s” differs from “%(other)s” by about %(metres)s m here. One of them "
                "may be a hillshade, an error layer or a count, and not heights.",
                file=source.name,
                other=other.name,
                metres=round(float(np.median(apart))),
            )
            if grid.is_8_bit and not theirs.is_8_bit:
                choice = _("The first has only 8 bits, so it is passed over.")
                raise NotHeightsError(joined([doubt, choice, HOW_TO_VOUCH]))
            if grid.is_8_bit or not theirs.is_8_bit:
                choice = _("Remove the first if it is such a layer.")
                raise ExplainedError(joined([doubt, choice, HOW_TO_VOUCH]))


def _between(degrees: Floats, lowest: float, highest: float) -> Flags:
    return (degrees >= lowest - _SLACK) & (degrees <= highest + _SLACK)


def _squares(latitudes: Floats, longitudes: Floats) -> list[str]:
    return sorted(set(map(tile_name, latitudes.round(9), longitudes.round(9))))


def _refuse_missing(latitudes: Floats, longitudes: Floats, notes: list[Message]) -> None:
    if tiles := _squares(latitudes, longitudes):
        message = _(
            "Terrain is missing within 15 km of the site: %(tiles)s. "
            "Add each tile, or declare it open sea if it has no land.",
            tiles=", ".join(tiles),
        )
        raise ExplainedError(joined([message, *notes]) if notes else message)


def _refuse_voids(skipped: list[int], may_be_sea: list[str]) -> None:
    lost = zip(AZIMUTHS, skipped, strict=True)
    if refused := [azimuth for azimuth, count in lost if count > len(DISTANCES) / 4]:
        message = _(
            "The terrain has no data for over a quarter of the radial at %(azimuths)s. "
            "Add terrain whose voids are filled.",
            azimuths=", ".join(f"{azimuth}°" for azimuth in refused),
        )
        advice = _(
            "The gaps may be sea, but declared sea does not fill an SRTM tile, which should "
            "hold the sea as 0 m."
        )
        if may_be_sea:
            advice = _(
                "The gaps may be sea. If all gaps in a square are sea, and none is a lake or "
                "land beyond the model, declare it open sea: name %(tiles)s on the Terrain "
                "page, or put an empty file such as %(tile)s.sea into the terrain folder.",
                tiles=", ".join(may_be_sea),
                tile=may_be_sea[0],
            )
        raise ExplainedError(joined([message, advice]))
