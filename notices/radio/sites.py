"""A site's name, area and neighbours, and mendings for one that misses its area."""

from functools import lru_cache

from notices.ge06 import CheckedNotice
from notices.ge06.checked import CheckedSection
from notices.ge06.geography import borders
from notices.ge06.messages import _, joined
from notices.ge06.notice import join_path
from notices.ge06.plausibility.places import misplacement_of
from notices.ge06.reference import AREA_NAMES
from notices.ge06.towns import nearest_town
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE

from .offers import Advice, Note, Offer

FARTHEST_TOWN_KM = 50
#: Every save asks, and few move the site.
_nearby = lru_cache(maxsize=1024)(borders.nearby)


def add_advice(advice: Advice, checked: CheckedNotice, administration: str) -> None:
    if checked.root is None:
        return
    for section in checked.root.walk():
        position = section.position()
        if position and (miss := misplacement_of(section, administration)):
            _offer_fixes(advice, section, position, miss.area)
        if position and "t_ctry" in section.plan.wanted:
            _offer_names(advice, section, position)
    position = checked.root.position()
    if position and (nearby := _nearby(*position, administration)):
        distances = (_("%(symbol)s %(km)s km", symbol=s, km=round(km)) for s, km in nearby)
        message = _(
            "Nearby: %(distances)s. This is a help, not the Agreement's list of those affected.",
            distances=joined(distances, ", "),
        )
        advice.notes.append(Note("COORD.t_adm", message))


def _offer_names(advice: Advice, section: CheckedSection, position: tuple[float, float]) -> None:
    typed = section.source.values
    if "t_ctry" not in typed and (area := borders.area_at(*position)):
        advice.offer(section, "t_ctry", area, _("The area in which the site lies."))
    nearest = None if "t_site_name" in typed else nearest_town(*position)
    if nearest and nearest[1] <= FARTHEST_TOWN_KM:
        origin = _("The nearest town, %(km)s km away, by GeoNames.", km=round(nearest[1]))
        advice.offer(section, "t_site_name", nearest[0].name.upper(), origin)


def _offer_fixes(
    advice: Advice, section: CheckedSection, position: tuple[float, float], area: str
) -> None:
    path = join_path(section.path, "t_lat")
    for fix in borders.fixes(*position, area):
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
