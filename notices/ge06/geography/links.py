"""The direction and length of a radio link.

>>> link = link_between((0.0, 10.0), (0.0, 10.5))
>>> round(link.azimuth), round(link.metres / 1000)
(90, 56)
"""

import math
from typing import NamedTuple

Position = tuple[float, float]

#: Below this, the coordinates say too little about the direction.
SHORTEST_METRES = 100.0
_EARTH_RADIUS_METRES = 6_371_000


class Link(NamedTuple):
    azimuth: float
    metres: float

    @property
    def written_azimuth(self) -> str:
        return f"{round(self.azimuth, 1) % 360:.1f}"


def link_between(start: Position, end: Position) -> Link:
    """On WGS84: for values that are shown or notified."""
    from geographiclib.geodesic import Geodesic  # noqa: PLC0415 - a sound file never needs it

    line = Geodesic.WGS84.Inverse(*start, *end)
    return Link(line["azi1"] % 360, line["s12"])


def rough_link_between(start: Position, end: Position) -> Link:
    """On a sphere: fifty times as quick, and right to 0.2° and 0.6 %."""
    here, there = math.radians(start[0]), math.radians(end[0])
    across = math.radians(end[1] - start[1])
    east = math.sin(across) * math.cos(there)
    north = math.cos(here) * math.sin(there) - math.sin(here) * math.cos(there) * math.cos(across)
    up = math.sin(here) * math.sin(there) + math.cos(here) * math.cos(there) * math.cos(across)
    angle = math.atan2(math.hypot(east, north), up)
    return Link(math.degrees(math.atan2(east, north)) % 360, angle * _EARTH_RADIUS_METRES)
