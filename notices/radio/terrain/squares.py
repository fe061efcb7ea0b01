"""Which squares of one degree lack terrain around some sites. No heights are read."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from .radials import DISTANCES
from .source import Bounds
from .srtm import tile_name

Position = tuple[float, float]

# In radians, by the Earth's tightest curve and a little more, so that no radial reaches further.
_REACH = (DISTANCES[-1] + 50) / 6_335_000
# In degrees. Files that meet may be computed a hair apart.
_SLIVER = 1e-9


def uncovered_squares(positions: Iterable[Position], covered: list[Bounds]) -> list[str]:
    """The names of the squares in which a radial may leave what is covered."""
    sites: defaultdict[tuple[int, int], list[Position]] = defaultdict(list)
    for latitude, longitude in set(positions):
        for south, west in _corners_around(latitude, longitude):
            wrapped = (west + 180) % 360 - 180
            sites[south, wrapped].append((latitude, longitude + wrapped - west))
    names = []
    for (south, west), near in sites.items():
        bare: list[Bounds] = [(south, west, south + 1, west + 1)]
        for cover in covered:
            if _overlap(cover, (south, west, south + 1, west + 1)):
                bare = [rest for part in bare for rest in _without(part, cover)]
        if any(_reaches(site, part) for part in bare for site in near):
            names.append(tile_name(south, west))
    return sorted(names)


def _corners_around(latitude: float, longitude: float) -> Iterator[tuple[int, int]]:
    up = math.degrees(_REACH)
    spread = math.sin(_REACH) / math.cos(math.radians(latitude))
    across = math.degrees(math.asin(spread)) if abs(spread) < 1 else 180
    for south in range(max(math.floor(latitude - up), -90), min(math.floor(latitude + up), 89) + 1):
        for west in range(math.floor(longitude - across), math.floor(longitude + across) + 1):
            yield south, west


def _overlap(one: Bounds, other: Bounds) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _without(part: Bounds, cover: Bounds) -> list[Bounds]:
    if not _overlap(part, cover):
        return [part]
    south, west, north, east = part
    low, high = max(south, cover[0]), min(north, cover[2])
    rests = [
        (south, west, low, east),
        (high, west, north, east),
        (low, west, high, cover[1]),
        (low, cover[3], high, east),
    ]
    return [(s, w, n, e) for s, w, n, e in rests if n - s > _SLIVER and e - w > _SLIVER]


def _reaches(site: Position, part: Bounds) -> bool:
    south, west, north, east = part
    here, there = math.radians(site[0]), math.radians(min(max(site[0], south), north))
    across = math.radians(min(max(site[1], west), east) - site[1])
    haversine = math.sin((there - here) / 2) ** 2
    haversine += math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
    return haversine <= math.sin(_REACH / 2) ** 2
