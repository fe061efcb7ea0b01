"""A notice's site altitude and effective heights from terrain, and whether they still hold.

What they were worked out for stays in the draft, under a key that goes into no file.
"""

from typing import TYPE_CHECKING

from notices.ge06 import CheckedNotice, Finding
from notices.ge06.checked import CheckedSection
from notices.ge06.findings import WARNING
from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.notice import join_path
from notices.ge06.rulebook.antennas import HEIGHTS, MAXIMUM_HEIGHT
from notices.ge06.rulebook.station import SITE_ALTITUDE
from notices.ge06.values.coordinates import degrees_of

from .advice import Offer, applies

if TYPE_CHECKING:
    from .terrain import Terrain

#: The inputs, a bar, then the results.
BASIS = "terrain_basis"
ALTITUDE, ABOVE_GROUND = SITE_ALTITUDE.key, "t_hgt_agl"


def takes_terrain(checked: CheckedNotice) -> bool:
    return checked.root is not None and applies(checked.root, ALTITUDE)


def _antennas(root: CheckedSection) -> list[CheckedSection]:
    return [antenna for antenna in root.named("ANTENNA") if applies(antenna, MAXIMUM_HEIGHT.key)]


def _inputs(root: CheckedSection, section: CheckedSection, altitude: str) -> str:
    site = [root.values.get("t_lat", ""), root.values.get("t_long", "")]
    return " ".join(
        site if section is root else [*site, altitude, section.values.get(ABOVE_GROUND, "")]
    )


def _results(section: CheckedSection) -> list[str]:
    if not section.path:
        return [section.values.get(ALTITUDE, "")]
    for grid in section.named(HEIGHTS.key):
        return [grid.values.get(item.key, "") for item in HEIGHTS.items]
    return [section.values.get(MAXIMUM_HEIGHT.key, "")]


def _standing(section: CheckedSection) -> float:
    """The share of its values that are still as they were worked out."""
    results = section.source.values.get(BASIS, "").partition("|")[2].split()
    present = _results(section)
    return sum(old == new for old, new in zip(results, present, strict=False)) / len(present)


def has_typed_altitude(checked: CheckedNotice) -> bool:
    return checked.root is not None and ALTITUDE in checked.values and not _standing(checked.root)


def has_typed_heights(checked: CheckedNotice) -> bool:
    antennas = _antennas(checked.root) if checked.root else []
    return any(any(_results(antenna)) and _standing(antenna) < 1 for antenna in antennas)


def from_terrain(checked: CheckedNotice, terrain: "Terrain", *, keeps_altitude: bool) -> Offer:
    """ExplainedError names the input or the tile that is missing."""
    root = checked.root
    if root is None or not takes_terrain(checked):
        raise ExplainedError(_("This notice has no site altitude or effective heights."))
    if not {"t_lat", "t_long"} <= root.values.keys():
        raise ExplainedError(_("Give the station's longitude and latitude first."))
    if any(ABOVE_GROUND not in antenna.values for antenna in _antennas(root)):
        raise ExplainedError(_("Give each antenna's height above ground first."))
    profile = terrain.profile(degrees_of(root.values["t_lat"]), degrees_of(root.values["t_long"]))
    values: dict[str, str] = {}
    if not (keeps_altitude and (altitude := root.values.get(ALTITUDE))):
        if profile.ground is None:
            raise ExplainedError(_("The terrain has no data at the site. Type its altitude."))
        altitude = values[ALTITUDE] = f"{profile.ground:+}"
        values[BASIS] = f"{_inputs(root, root, '')}|{altitude}"
    for antenna in _antennas(root):
        heights = profile.heights(int(altitude), int(antenna.values[ABOVE_GROUND]))
        own = {MAXIMUM_HEIGHT.key: f"{max(heights):+}"}
        if applies(antenna, HEIGHTS.key):
            cells = zip(HEIGHTS.items, heights, strict=True)
            own = {join_path(HEIGHTS.key, item.key): f"{height:+}" for item, height in cells}
            own[MAXIMUM_HEIGHT.key] = ""  # the form works it out from the 36
        own[BASIS] = f"{_inputs(root, antenna, altitude)}|{' '.join(filter(None, own.values()))}"
        values |= {join_path(antenna.path, path): text for path, text in own.items()}
    origin = [_("Worked out from the terrain in %(files)s.", files=", ".join(profile.names))]
    if profile.skipped:
        origin.append(_("Samples without data, skipped: %(count)s.", count=profile.skipped))
    return Offer(ALTITUDE, tuple(values.items()), _("Work out from terrain"), joined(origin))


def outdated(checked: CheckedNotice) -> list[Finding]:
    root = checked.root
    if root is None or not takes_terrain(checked):
        return []
    findings = []
    for section in [root, *_antennas(root)]:
        then = section.source.values.get(BASIS, "").partition("|")[0]
        now = _inputs(root, section, root.values.get(ALTITUDE, ""))
        if then != now and _standing(section) > 0.5:
            key, message = _warning(section)
            path = join_path(section.path, key)
            findings.append(Finding(WARNING, "outdated-terrain", message, key, path=path))
    return findings


def _warning(section: CheckedSection) -> tuple[str, Message]:
    if not section.path:
        return ALTITUDE, _("This altitude was worked out for another site. Work it out again.")
    return HEIGHTS.key if section.named(HEIGHTS.key) else MAXIMUM_HEIGHT.key, _(
        "The site, its altitude or the antenna's height has changed since the effective heights "
        "were worked out. Work them out again."
    )
