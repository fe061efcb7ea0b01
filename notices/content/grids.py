"""The 36 values of a diagram: pasting them, and plotting them."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache

from notices.ge06.schema import AZIMUTHS


def pasted_values(text: str) -> list[str]:
    """The values of a row or column that was pasted into one cell; none if it is one value.

    >>> pasted_values("1,5\\t2,5\\t3"), pasted_values("1,2,3"), pasted_values("12 m")
    (['1,5', '2,5', '3'], ['1', '2', '3'], [])
    """
    text = text.strip()
    if "\t" in text and " " not in text:
        values = text.split("\t")  # an empty cell keeps its place
    else:
        values = re.split(r",?\s+|\s*;\s*" if re.search(r"[\s;]", text) else ",", text)
    if values[::2] == [str(azimuth) for azimuth in AZIMUTHS]:
        values = values[1::2]
    return values if len(values) > 2 else []


def spread(path: str, text: str) -> dict[str, str]:
    """Text by path, with pasted values dealt out from this cell on, if they fit."""
    stem, marker, azimuth = path.rpartition("@azm")
    values = pasted_values(text) if marker else []
    azimuths = AZIMUTHS[int(azimuth) // 10 :] if values else AZIMUTHS
    if not values or len(values) > len(azimuths):
        return {path: text}
    return {f"{stem}@azm{at:03}": value for at, value in zip(azimuths, values, strict=False)}


def outline(values: Mapping[str, str], *, is_attenuation: bool) -> tuple[str, str, str]:
    """A polar plot of radius 100: its points, and the values at its centre and its rim."""
    return _outline(tuple(values.items()), is_attenuation)


@lru_cache(maxsize=256)  # every save asks, and few change a grid
def _outline(values: tuple[tuple[str, str], ...], is_attenuation: bool) -> tuple[str, str, str]:
    numbers = {int(key[-3:]): float(value) for key, value in values}
    if not numbers:
        return "", "", ""
    if is_attenuation:
        centre, rim = 10 * math.floor(max(numbers.values()) / 10) + 10, 0
    else:
        centre = min(0, 50 * math.ceil(min(numbers.values()) / 50) - 50)
        rim = max(centre + 50, 50 * math.ceil(max(numbers.values()) / 50))
    points = []
    for azimuth, number in sorted(numbers.items()):
        radius, angle = 100 * (number - centre) / (rim - centre), math.radians(azimuth)
        points.append(f"{radius * math.sin(angle):.1f},{-radius * math.cos(angle):.1f}")
    return " ".join(points), str(centre), str(rim)
