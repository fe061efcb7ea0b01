"""Whether a notice's sites lie in their stated areas, and who their neighbours are."""

from functools import lru_cache

from notices.ge06 import CheckedNotice
from notices.ge06.checked import CheckedSection
from notices.ge06.messages import _, joined
from notices.ge06.notice import join_path
from notices.ge06.reference import AREA_NAMES
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE, degrees_of

from . import borders
from .advice import Advice, Note, Offer

#: Every save asks, and few move the site.
_nearby = lru_cache(maxsize=1024)(borders.nearby)


def position_of(section: CheckedSection) -> tuple[float, float] | None:
    values = section.values
    if "t_lat" in values and "t_long" in values:
        return degrees_of(values["t_lat"]), degrees_of(values["t_long"])
    return None


def add_advice(advice: Advice, checked: CheckedNotice, administration: str) -> None:
    if checked.root is None:
        return
    for section in checked.root.walk():
        if (position := position_of(section)) and (area := section.values.get("t_ctry")):
            _check_area(advice, section, position, area)
    position = position_of(checked.root)
    if position and (nearby := _nearby(*position, administration)):
        distances = (_("%(symbol)s %(km)s km", symbol=s, km=round(km)) for s, km in nearby)
        message = _(
            "Nearby: %(distances)s. This is a help, not the Agreement's list of those affected.",
            distances=joined(distances, ", "),
        )
        advice.notes.append(Note("COORD.t_adm", message))


def _check_area(
    advice: Advice, section: CheckedSection, position: tuple[float, float], area: str
) -> None:
    if (wrong := borders.misplacement(*position, area)) is None:
        return
    path, distance = join_path(section.path, "t_lat"), round(wrong.kilometres)
    parts = [
        _("The site lies about %(km)s km outside %(area)s.", km=distance, area=AREA_NAMES[area])
    ]
    if wrong.found_in:
        parts.append(_("It is in %(area)s.", area=AREA_NAMES[wrong.found_in]))
    advice.warn("outside-area", section, "t_lat", joined(parts))
    for fix in wrong.fixes:
        values = (
            (path, LATITUDE.written(round(fix.latitude * 3600))),
            (join_path(section.path, "t_long"), LONGITUDE.written(round(fix.longitude * 3600))),
        )
        origin = _("%(how)s: the site then lies in %(area)s.", how=fix.how, area=AREA_NAMES[area])
        label = _(
            "Use %(latitude)s %(longitude)s",
            latitude=LATITUDE.echo(values[0][1]),
            longitude=LONGITUDE.echo(values[1][1]),
        )
        advice.offers.append(Offer(path, values, label, origin))
