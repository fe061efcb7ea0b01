"""Whether sites lie where the notice says that they do, and polygons enclose something."""

# The borders take as long to import as all the rest, and a removal has no site.
# ruff: noqa: PLC0415

from functools import cache
from typing import TYPE_CHECKING

from ..checked import CheckedNotice, CheckedSection
from ..findings import WARNING
from ..messages import _, joined
from ..reference import ADMINISTRATION_NAMES, ADMINISTRATION_OF, AREA_NAMES
from ..values.coordinates import seconds_of

if TYPE_CHECKING:
    from ..geography.borders import Misplacement


def check(result: CheckedNotice, notice: CheckedSection, administration: str) -> None:
    _own_area(result, notice, administration)
    _site(result, notice, administration)
    if notice.values["t_notice_type"] != "G11":
        return
    for antenna in notice.named("ANTENNA"):
        for receiver in antenna.named("RX_STATION"):
            _site(result, receiver, administration)
            _polygon(result, receiver)


def _own_area(result: CheckedNotice, notice: CheckedSection, administration: str) -> None:
    key = "t_ctry" if "t_ctry" in notice.values else "t_zone_id"
    area = notice.values.get(key, "")
    owner = ADMINISTRATION_OF.get(area)
    if owner and administration and owner != administration:
        message = _(
            "The stations of %(area)s are notified by the administration of %(owner)s, not by "
            "%(ours)s. Check the area.",
            area=AREA_NAMES[area],
            owner=ADMINISTRATION_NAMES.get(owner, owner),
            ours=ADMINISTRATION_NAMES.get(administration, administration),
        )
        result.report(WARNING, "foreign-area", notice, key, message)


@cache
def _areas_of(administration: str) -> list[str]:
    """Its home area comes first."""
    areas = [area for area, owner in ADMINISTRATION_OF.items() if owner and owner == administration]
    return sorted(areas, key=lambda area: area != administration)


def misplacement_of(section: CheckedSection, administration: str) -> "Misplacement | None":
    """How a site misses its area, or a typical station's circle the administration's areas."""
    if "t_ctry" in section.values:
        areas = [section.values["t_ctry"]]
    elif section.values.get("t_notice_type") == "G14":
        areas = _areas_of(administration)
    else:
        return None
    if not areas or (position := section.position()) is None:
        return None
    from ..geography import borders

    misses = []
    for area in filter(borders.has_shape, areas):
        if (miss := borders.misplacement(*position, area)) is None:
            return None
        misses.append(miss)
    return misses[0] if misses else None


def _site(result: CheckedNotice, section: CheckedSection, administration: str) -> None:
    if (miss := misplacement_of(section, administration)) is None:
        return
    distance, area = round(miss.kilometres), AREA_NAMES[miss.area]
    parts = [_("The site lies about %(km)s km outside %(area)s.", km=distance, area=area)]
    if miss.found_in:
        parts.append(_("It is in %(area)s.", area=AREA_NAMES[miss.found_in]))
    parts.append(_("Check the coordinates and the area."))
    result.report(WARNING, "outside-area", section, "t_lat", joined(parts))


def _polygon(result: CheckedNotice, receiver: CheckedSection) -> None:
    points = [point.values for point in receiver.children]
    if len(points) < 3 or any("t_lat" not in p or "t_long" not in p for p in points):
        return
    import shapely

    # In whole seconds, so that corners on one line are exactly on it.
    corners = [(seconds_of(point["t_long"]), seconds_of(point["t_lat"])) for point in points]
    if len(set(corners)) < len(corners):
        message = _("The polygon has the same corner twice. Give each corner once.")
    elif shapely.is_valid(shapely.polygons(corners)):
        return
    elif shapely.multipoints(corners).convex_hull.area == 0:
        message = _("The polygon has no area: its corners lie on one line. Check them.")
    else:
        message = _("The polygon crosses itself. Give the corners in their order around it.")
    line = receiver.children[0].source.line
    result.report(WARNING, "odd-polygon", receiver, "POINT", message, line=line)
