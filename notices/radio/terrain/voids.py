"""Find the voids that a file does not declare, and that pass for ground once they are scaled."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .grid import has_data

#: As stored, before any scale. Where one is a true height, its neighbours stand in for it.
STORED_MARKERS = (-99999, -32768, -32767, -9999, 32767, 65535)
#: As stored or in metres. These are voids only if no other height comes near them.
_LIKELY_MARKERS = np.array(
    [-999, -327.68, -327.67, -128, -99.99, -99.9, -99, 255, 999.9, 3276.7, 6553.5, 8888, 9999]
)
_LEAST_GAP_METRES = 30


def without_lone_markers(
    heights: NDArray[Any], scale: float = 1, offset: float = 0
) -> NDArray[Any]:
    """`scale` and `offset` are what turned the stored values into these metres."""
    markers = np.append(_LIKELY_MARKERS, _LIKELY_MARKERS * scale + offset)
    known = has_data(heights)
    if not known.any():
        return heights
    first = heights.flat[known.argmax()]
    lowest = heights.min(where=known, initial=first)
    highest = heights.max(where=known, initial=first)
    for extreme in (lowest, highest):
        if np.isclose(markers, extreme, rtol=0, atol=0.002).any():
            marked = heights == extreme
            others = known & ~marked
            near = (heights > extreme - _LEAST_GAP_METRES) & (heights < extreme + _LEAST_GAP_METRES)
            if others.any() and not (others & near).any():
                heights = np.where(marked, heights.dtype.type(-32768), heights)
    return heights
