"""Whether an antenna's azimuth agrees with its receivers and with its diagrams."""

import math

from ..checked import CheckedNotice, CheckedSection
from ..findings import WARNING
from ..geography import links
from ..messages import _
from ..rulebook.antennas import DIAGRAMS
from ..schema import AZIMUTHS

#: How far a receiver may lie beyond the edge of the beam.
AZIMUTH_TOLERANCE_DEGREES = 10.0
#: Stands in for a beamwidth that is not given.
ASSUMED_BEAMWIDTH_DEGREES = 90.0
#: How far rounding may have moved one end of a link: to seconds, and to whole minutes.
SECONDS_ROUNDING_METRES, MINUTES_ROUNDING_METRES = 25.0, 1300.0
DIAGRAM_TOLERANCE_DB = 3.0

#: Where a beam points or sweeps: a start, and the degrees from there clockwise.
Arc = tuple[float, float]


def check(result: CheckedNotice, notice: CheckedSection, antenna: CheckedSection) -> None:
    if antenna.values.get("t_ant_dir") == "ND":
        return
    if notice.values["t_notice_type"] == "G11":
        _receivers(result, notice, antenna)
    if (azimuth := antenna.number("t_azm_max_e")) is not None:
        for section in antenna.children:
            if section.spec in DIAGRAMS:
                _diagram(result, antenna, section, azimuth)


def _arcs(antenna: CheckedSection) -> list[Arc]:
    """None of them while a sector is half given."""
    azimuth = antenna.number("t_azm_max_e")
    arcs = [] if azimuth is None else [(azimuth, 0.0)]
    for sector in antenna.named("ROTATIONAL"):
        start, end = sector.number("t_azm_fr"), sector.number("t_azm_to")
        if start is None or end is None:
            return []
        arcs.append((start, (end - start) % 360 or 360))
    return arcs


def _rounding(place: CheckedSection) -> float:
    in_minutes = place.values["t_lat"].endswith("00") and place.values["t_long"].endswith("00")
    return MINUTES_ROUNDING_METRES if in_minutes else SECONDS_ROUNDING_METRES


def _receivers(result: CheckedNotice, notice: CheckedSection, antenna: CheckedSection) -> None:
    """Warn if the beam reaches none of the receivers, wherever it points or sweeps."""
    site, arcs, ends = notice.position(), _arcs(antenna), []
    if site is None or not arcs:
        return
    beamwidth = antenna.number("t_bmwdth") or ASSUMED_BEAMWIDTH_DEGREES
    for receiver in antenna.named("RX_STATION"):
        # A receiver whose direction is not known might be the one at which the antenna is aimed.
        if (end := receiver.position()) is None:
            return
        link = links.rough_link_between(site, end)
        rounding = _rounding(notice) + _rounding(receiver)
        if link.metres < max(links.SHORTEST_METRES, rounding):
            return
        doubt = math.degrees(math.asin(rounding / link.metres))
        margin = beamwidth / 2 + AZIMUTH_TOLERANCE_DEGREES + doubt
        if any((link.azimuth - start + margin) % 360 <= arc + 2 * margin for start, arc in arcs):
            return
        ends.append(end)
    if ends:
        _report_miss(result, antenna, [links.link_between(site, end) for end in ends[:7]])


def _report_miss(result: CheckedNotice, antenna: CheckedSection, missed: list[links.Link]) -> None:
    directions = ", ".join(f"{link.written_azimuth}°" for link in missed[:6])
    directions += "…" if len(missed) > 6 else ""
    if sectors := antenna.named("ROTATIONAL"):
        message = _(
            "The beam sweeps over no receiving station: the coordinates give %(directions)s. "
            "Check the sector and both ends of the link.",
            directions=directions,
        )
        result.report(WARNING, "azimuth-disagrees", sectors[0], "t_azm_fr", message)
    else:
        message = _(
            "At %(azimuth)s° the beam points at no receiving station: the coordinates give "
            "%(directions)s. Check the azimuth and both ends of the link.",
            azimuth=antenna.values["t_azm_max_e"],
            directions=directions,
        )
        result.report(WARNING, "azimuth-disagrees", antenna, "t_azm_max_e", message)


def _diagram(
    result: CheckedNotice, antenna: CheckedSection, grid: CheckedSection, azimuth: float
) -> None:
    if len(grid.values) < len(AZIMUTHS):
        return
    # A narrow beam may fall between two steps, so the better of the two counts.
    steps = (math.floor(azimuth / 10), math.ceil(azimuth / 10) % len(AZIMUTHS))
    attenuation = min(float(grid.values[grid.spec.items[step].key]) for step in steps)
    if attenuation <= DIAGRAM_TOLERANCE_DB:
        return
    # A diagram that is merely not normalised has a warning of its own.
    if attenuation - min(map(float, grid.values.values())) > DIAGRAM_TOLERANCE_DB:
        message = _(
            "“%(label)s” has %(attenuation)s dB of attenuation at the antenna's own azimuth of "
            "%(azimuth)s°. Its angles count from true north, so turn it to the azimuth.",
            label=grid.spec.label,
            attenuation=f"{attenuation:.1f}",
            azimuth=antenna.values["t_azm_max_e"],
        )
        line = grid.source.line
        result.report(WARNING, "diagram-disagrees", antenna, grid.spec.key, message, line=line)
