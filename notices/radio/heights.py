"""A notice's site altitude and effective heights from terrain."""

from typing import TYPE_CHECKING

from notices.ge06 import CheckedNotice
from notices.ge06.messages import ExplainedError, _, joined
from notices.ge06.notice import join_path
from notices.ge06.plausibility.terrain_basis import (
    ABOVE_GROUND,
    ALTITUDE,
    BASIS,
    antennas_of,
    inputs_of,
    results_of,
    share_standing,
)
from notices.ge06.rulebook.antennas import HEIGHTS, MAXIMUM_HEIGHT
from notices.ge06.values.coordinates import degrees_of

from .offers import Offer

if TYPE_CHECKING:
    from .terrain import Terrain


_FILLED = (ALTITUDE, "t_eff_hgt")


def takes_terrain(checked: CheckedNotice) -> bool:
    return checked.root is not None and checked.root.applies(ALTITUDE)


def has_typed_altitude(checked: CheckedNotice) -> bool:
    root = checked.root
    return root is not None and ALTITUDE in root.values and not share_standing(root)


def has_typed_heights(checked: CheckedNotice) -> bool:
    antennas = antennas_of(checked.root) if checked.root else []
    return any(any(results_of(antenna)) and share_standing(antenna) < 1 for antenna in antennas)


def from_terrain(checked: CheckedNotice, terrain: "Terrain", *, keeps_altitude: bool) -> Offer:
    """ExplainedError names the input or the tile that is missing."""
    root = checked.root
    if root is None or not takes_terrain(checked):
        raise ExplainedError(_("This notice has no site altitude or effective heights."))
    if not {"t_lat", "t_long"} <= root.values.keys():
        raise ExplainedError(_("Give the station's longitude and latitude first."))
    if any(ABOVE_GROUND not in antenna.values for antenna in antennas_of(root)):
        raise ExplainedError(_("Give each antenna's height above ground first."))
    profile = terrain.profile(degrees_of(root.values["t_lat"]), degrees_of(root.values["t_long"]))
    values: dict[str, str] = {}
    if not (keeps_altitude and (altitude := root.values.get(ALTITUDE))):
        if profile.ground is None:
            raise ExplainedError(_("The terrain has no data at the site. Type its altitude."))
        altitude = values[ALTITUDE] = f"{profile.ground:+}"
        values[BASIS] = f"{inputs_of(root, root, '')}|{altitude}"
    for antenna in antennas_of(root):
        heights = profile.heights(int(altitude), int(antenna.values[ABOVE_GROUND]))
        own = {MAXIMUM_HEIGHT.key: f"{max(heights):+}"}
        if antenna.applies(HEIGHTS.key):
            cells = zip(HEIGHTS.items, heights, strict=True)
            own = {join_path(HEIGHTS.key, item.key): f"{height:+}" for item, height in cells}
            own[MAXIMUM_HEIGHT.key] = ""  # the form works it out from the 36
        own[BASIS] = f"{inputs_of(root, antenna, altitude)}|{' '.join(filter(None, own.values()))}"
        values |= {join_path(antenna.path, path): text for path, text in own.items()}
    origin = [_("Worked out from the terrain in %(files)s.", files=", ".join(profile.names))]
    origin += profile.notes
    if profile.skipped:
        origin.append(_("Samples without data, skipped: %(count)s.", count=profile.skipped))
    shown = _("%(altitude)s m, and each antenna's effective heights", altitude=altitude)
    origin += [_("Credit: %(credit)s", credit=credit) for credit in profile.credits]
    return Offer(ALTITUDE, tuple(values.items()), _("Work out from terrain"), joined(origin), shown)


def lacks_heights(checked: CheckedNotice) -> bool:
    """Whether terrain could fill something now, and would replace nothing that was typed."""
    root = checked.root
    if root is None or ALTITUDE not in root.plan.wanted or root.position() is None:
        return False
    antennas = antennas_of(root)
    is_empty = ALTITUDE not in root.source.values or not all(any(results_of(a)) for a in antennas)
    return (
        is_empty
        and all(ABOVE_GROUND in antenna.values for antenna in antennas)
        and not has_typed_heights(checked)
        and not any(
            f.code == "invalid" and f.key.startswith(_FILLED) for f in checked.findings if f.key
        )
    )
