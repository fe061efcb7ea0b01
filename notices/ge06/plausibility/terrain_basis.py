"""Whether the heights that were worked out from terrain still belong to a draft's site.

What they were worked out for stays in the draft, under a key that goes into no file.
"""

from ..checked import CheckedNotice, CheckedSection
from ..findings import WARNING
from ..messages import _
from ..rulebook.antennas import HEIGHTS, MAXIMUM_HEIGHT
from ..rulebook.station import SITE_ALTITUDE

#: The inputs, a bar, then the results.
BASIS = "terrain_basis"
ALTITUDE, ABOVE_GROUND = SITE_ALTITUDE.key, "t_hgt_agl"


def antennas_of(root: CheckedSection) -> list[CheckedSection]:
    return [antenna for antenna in root.named("ANTENNA") if antenna.applies(MAXIMUM_HEIGHT.key)]


def inputs_of(root: CheckedSection, section: CheckedSection, altitude: str) -> str:
    site = [root.values.get("t_lat", ""), root.values.get("t_long", "")]
    return " ".join(
        site if section is root else [*site, altitude, section.values.get(ABOVE_GROUND, "")]
    )


def results_of(section: CheckedSection) -> list[str]:
    if not section.path:
        return [section.values.get(ALTITUDE, "")]
    for grid in section.named(HEIGHTS.key):
        return [grid.values.get(item.key, "") for item in HEIGHTS.items]
    return [section.values.get(MAXIMUM_HEIGHT.key, "")]


def share_standing(section: CheckedSection) -> float:
    """The share of its values that are still as they were worked out."""
    results = section.source.values.get(BASIS, "").partition("|")[2].split()
    present = results_of(section)
    return sum(old == new for old, new in zip(results, present, strict=False)) / len(present)


def _is_outdated(root: CheckedSection, section: CheckedSection) -> bool:
    if BASIS not in section.source.values:
        return False
    then = section.source.values[BASIS].partition("|")[0]
    now = inputs_of(root, section, root.values.get(ALTITUDE, ""))
    return then != now and share_standing(section) > 0.5


def check(result: CheckedNotice, notice: CheckedSection) -> None:
    if _is_outdated(notice, notice):
        message = _("This altitude was worked out for another site. Work it out again.")
        result.report(WARNING, "outdated-terrain", notice, ALTITUDE, message)
    for antenna in notice.children:
        if _is_outdated(notice, antenna) and antenna.applies(MAXIMUM_HEIGHT.key):
            key = HEIGHTS.key if antenna.named(HEIGHTS.key) else MAXIMUM_HEIGHT.key
            message = _(
                "The site, its altitude or the antenna's height has changed since the effective "
                "heights were worked out. Work them out again."
            )
            result.report(WARNING, "outdated-terrain", antenna, key, message)
