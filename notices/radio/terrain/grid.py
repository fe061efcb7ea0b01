"""Heights on a regular grid, and the interpolation between them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from notices.ge06.messages import ExplainedError, _

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

#: No ground lies outside these metres, so any other value is a void, declared as one or not.
#: The Dead Sea's shore is at about -440 m, and some models mark the sea with -500.
LOWEST, HIGHEST = -499, 9000
#: Down to here, many different values may be a sea bed beside good ground.
_DEEPEST = -1000
_HAIR = 1e-10


def has_data(heights: NDArray[Any]) -> Flags:
    return (heights >= LOWEST) & (heights <= HIGHEST)


def check_heights(heights: NDArray[Any]) -> None:
    """Tell voids, which share a marker, from another byte order, unit or kind of data."""
    wild = heights[(heights < _DEEPEST) | (heights > HIGHEST)]
    strays = np.count_nonzero((wild != wild.min()) & (wild != wild.max())) if wild.size else 0
    if strays > heights.size / 100:
        raise ExplainedError(
            _(
                "Its values are not ground heights in metres: many lie outside "
                "%(lowest)s to %(highest)s.",
                lowest=_DEEPEST,
                highest=HIGHEST,
            )
        )


@dataclass(frozen=True, eq=False)
class Grid:
    heights: NDArray[Any]
    #: From latitudes and longitudes to rows and columns, which are whole at a height's own place.
    locate: Callable[[Floats, Floats], tuple[Floats, Floats]]
    #: How far the grid reaches beyond its outer heights, in cells.
    margin: float = 0
    #: Stored as plain bytes with no scale or unit, as pictures and masks are.
    is_8_bit: bool = False
    #: Its values would suit a mask or a hillshade as well as a lowland.
    may_be_layer: bool = False

    def sample(self, latitudes: Floats, longitudes: Floats) -> tuple[Floats, Floats, Flags]:
        """The height at each point or NaN, the share of its cell with data, and if it is inside."""
        rows, columns = (np.round(axis, 7) for axis in self.locate(latitudes, longitudes))
        inside = np.ones(len(rows), dtype=bool)
        for axis, size in zip((rows, columns), self.heights.shape, strict=True):
            inside &= (axis >= -self.margin) & (axis <= size - 1 + self.margin)
        total, shares = np.zeros(len(rows)), np.zeros(len(rows))
        total[inside], shares[inside] = self._bilinear(rows[inside], columns[inside])
        return total / np.where(shares > 0, shares, np.nan), shares, inside

    def _bilinear(self, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
        total, weights = np.zeros(len(rows)), np.zeros(len(rows))
        for row, row_weight in _neighbours(rows, self.heights.shape[0]):
            for column, column_weight in _neighbours(columns, self.heights.shape[1]):
                corner = self.heights[row, column]
                known = has_data(corner)
                weight = row_weight * column_weight * known
                total += weight * np.where(known, corner, 0)
                weights += weight
        return total, weights


def _neighbours(positions: Floats, size: int) -> list[tuple[NDArray[np.intp], Floats]]:
    before = np.clip(np.floor(positions), 0, max(size - 2, 0)).astype(np.intp)
    # No weight is quite zero, so a point right on a void still has its cell's other corners.
    share = np.clip(positions - before, _HAIR, 1 - _HAIR)
    return [(before, 1 - share), (np.minimum(before + 1, size - 1), share)]
