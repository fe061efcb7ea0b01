"""Mendings for a site that misses its area, and the site's neighbours."""

from functools import lru_cache

from notices.ge06 import CheckedNotice
from notices.ge06.checked import CheckedSection
from notices.ge06.geography import borders
from notices.ge06.messages import _, joined
from notices.ge06.notice import join_path
from notices.ge06.plausibility.places import misplacement_of
from notices.ge06.reference import AREA_NAMES
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE

from .offers import Advice, Note, Offer

#: Every save asks, and few move the site.
_nearby = lru_cache(maxsize=1024)(borders.nearby)


def add_advice(advice: Advice, checked: CheckedNotice, administration: str) -> None:
    if checked.root is None:
        return
    for section in checked.root.walk():
        if (position := section.position()) and (miss := misplacement_of(section, administration)):
            _offer_fixes(advice, section, position, miss.area)
    position = checked.root.position()
    if position and (nearby := _nearby(*position, administration)):
        distances = (_("%(symbol)s %(km)s km", symbol=s, km=round(km)) for s, km in nearby)
        message = _(
            "Nearby: %(distances)s. This is a help, not the Agreement's list of those affected.",
            distances=joined(distances, ", "),
        )
        advice.notes.append(Note("COORD.t_adm", message))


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
