"""What saves typing around a notice's antennas: copies, shared values, circles on the site."""

from collections.abc import Collection

from notices.ge06 import Section
from notices.ge06.notice import SINGLE_SECTIONS, join_path, section_name
from notices.ge06.plausibility.terrain_basis import BASIS
from notices.ge06.rulebook.antennas import AZIMUTH, DIAGRAMS, MAXIMUM_HEIGHT

#: What tells one antenna from the next.
OWN_KEYS = frozenset({AZIMUTH.key, MAXIMUM_HEIGHT.key, BASIS})
_COORDINATES = ("t_lat", "t_long")


def pattern_key(diagram: str) -> str:
    """Under it an antenna holds its diagram's pattern and azimuth. It goes into no file."""
    return f"pattern_of_{diagram}"


def copy_into(sector: Section, last: Section) -> None:
    """All but its direction, its heights and the far end of its link."""
    sector.values = {key: text for key, text in last.values.items() if key not in OWN_KEYS}
    # A diagram from a pattern is offered again, turned, once the azimuth is known.
    turnable = {spec.key for spec in DIAGRAMS if pattern_key(spec.key) in last.values}
    sector.children = [
        child.copy()
        for child in last.children
        if child.name in turnable or child.values.get("t_geo_type") in {"CIRCLE", "ZONE"}
    ]


def counterparts(notice: Section, path: str) -> list[str]:
    """The same item in the other antennas, or in their first area."""
    first, *steps, key = path.split(".") if "." in path else ["", path]
    if section_name(first) != "ANTENNA" or key in OWN_KEYS or key in _COORDINATES:
        return []
    others = [antenna for antenna in notice.named("ANTENNA") if antenna.step != first]
    if not steps:
        return [join_path(antenna.step, key) for antenna in others]
    name = section_name(steps[0])
    if key != "t_radius" or name in SINGLE_SECTIONS:
        return []
    return [f"{a.step}.{a.named(name)[0].step}.{key}" for a in others if a.named(name)]


def centre_circles(notice: Section, before: Section, edited: Collection[str]) -> None:
    """A circle stays on the site until someone moves it."""
    site, old_site = _centre(notice), _centre(before)
    for path, area in notice.walk():
        if not path or area.values.get("t_geo_type") != "CIRCLE":
            continue
        was_circle = before.get(join_path(path, "t_geo_type")) == "CIRCLE"
        is_unplaced = not any(_centre(area)) and (site != old_site or not was_circle)
        is_moved = any(join_path(path, key) in edited for key in _COORDINATES)
        if (is_unplaced or _centre(area) == old_site) and not is_moved:
            for key, text in zip(_COORDINATES, site, strict=True):
                area.set(key, text)


def _centre(section: Section) -> list[str]:
    return [section.values.get(key, "") for key in _COORDINATES]
