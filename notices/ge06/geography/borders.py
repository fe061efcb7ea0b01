"""Which of ITU's areas a site lies in, and whose land is near. See docs/borders.md.

Coordinates are decimal degrees. Disputed territory belongs to no area here.

>>> area_at(46.95, 7.45)
'SUI'
>>> [(fix.latitude, fix.longitude) for fix in fixes(7.45, 46.95, "SUI")]
[(46.95, 7.45)]
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ..messages import Message, _
from ..reference import ADMINISTRATION_OF
from ..values.coordinates import LATITUDE, LONGITUDE
from .outlines import outline_of, world

#: The borders are coarse, so a site may lie this far beyond them.
TOLERANCE_KM = 5
#: The coasts lack many islets, so a site that is on nobody's land may lie this far out.
OFFSHORE_KM = 30


@dataclass(frozen=True, slots=True)
class Fix:
    latitude: float
    longitude: float
    how: Message


@dataclass(frozen=True, slots=True)
class Misplacement:
    area: str
    #: To the nearest undisputed land of that area.
    kilometres: float
    found_in: str | None


def area_at(latitude: float, longitude: float) -> str | None:
    """The symbol of the area whose land this is; None at sea and in disputed territory."""
    shapes = world()
    around = shapes.areas_around(latitude, longitude, 0)
    return next((s for s in around if shapes.areas[s].contains(latitude, longitude)), None)


def has_shape(area: str) -> bool:
    return outline_of(area) is not None


def misplacement(latitude: float, longitude: float, area: str) -> Misplacement | None:
    """How a site misses its stated area; None if it does not, or if that cannot be told."""
    outline = outline_of(area)
    if outline is None:
        return None
    kilometres = outline.kilometres_from(latitude, longitude)
    if kilometres <= TOLERANCE_KM or world().is_near_dispute(latitude, longitude, TOLERANCE_KM):
        return None
    found_in = area_at(latitude, longitude)
    if found_in is None and kilometres <= OFFSHORE_KM:
        return None
    return Misplacement(area, kilometres, found_in)


def fixes(latitude: float, longitude: float, area: str) -> list[Fix]:
    """The slips whose undoing puts a site into its area, the likeliest first."""
    found: dict[tuple[float, float], Fix] = {}
    for fix in _slips_undone(latitude, longitude):
        if _may_be_notified(fix) and _is_inside(fix, area):
            found.setdefault((fix.latitude, fix.longitude), fix)
    return list(found.values())


def nearby(
    latitude: float, longitude: float, own_administration: str, within_km: float = 500
) -> list[tuple[str, float]]:
    """Other administrations and the kilometres to their undisputed land, nearest first."""
    shapes = world()
    nearest: dict[str, float] = {}
    for symbol in shapes.areas_around(latitude, longitude, within_km):
        administration = ADMINISTRATION_OF[symbol]
        if administration and administration != own_administration:
            kilometres = shapes.areas[symbol].kilometres_from(latitude, longitude)
            if kilometres <= nearest.get(administration, within_km):
                nearest[administration] = kilometres
    return sorted(nearest.items(), key=lambda entry: (entry[1], entry[0]))


def _slips_undone(north: float, east: float) -> Iterator[Fix]:
    yield Fix(east, north, _("Swap latitude and longitude"))
    yield Fix(-north, east, _("Change the sign of the latitude"))
    yield Fix(north, -east, _("Change the sign of the longitude"))
    yield Fix(-north, -east, _("Change both signs"))
    yield Fix(-east, north, _("Swap latitude and longitude, then change the latitude’s sign"))
    yield Fix(east, -north, _("Swap latitude and longitude, then change the longitude’s sign"))
    yield Fix(-east, -north, _("Swap latitude and longitude, then change both signs"))


def _may_be_notified(fix: Fix) -> bool:
    return (
        LATITUDE.lowest <= fix.latitude * 3600 <= LATITUDE.highest
        and LONGITUDE.lowest <= fix.longitude * 3600 <= LONGITUDE.highest
    )


def _is_inside(fix: Fix, area: str) -> bool:
    """As leniently as for a typed site, but never claiming disputed territory for the area."""
    shapes, site = world(), (fix.latitude, fix.longitude)
    return (
        area in shapes.areas_around(*site, TOLERANCE_KM)
        and shapes.areas[area].kilometres_from(*site) <= TOLERANCE_KM
        and not shapes.is_near_dispute(*site, 0)
    )
