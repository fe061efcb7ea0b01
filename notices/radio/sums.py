"""Small sums on a draft: the direction of a link, radiated power, power density, channels."""

import math
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from geographiclib.geodesic import Geodesic

from ..ge06.checked import CheckedNotice, CheckedSection
from ..ge06.messages import _
from ..ge06.values.coordinates import degrees_of
from ..ge06.values.emission import hertz_of
from . import channels
from .advice import Advice, number

#: How far a receiver may lie beyond the edge of the beam.
AZIMUTH_TOLERANCE_DEGREES = 10.0
#: Stands in for a beamwidth that is not given.
ASSUMED_BEAMWIDTH_DEGREES = 90.0
#: How far rounding may have moved one end of a link: to seconds, and to whole minutes.
SECONDS_ROUNDING_METRES, MINUTES_ROUNDING_METRES = 25.0, 1300.0
#: Below this, the coordinates say too little about the direction.
SHORTEST_LINK_METRES = 100.0
#: Above power plus gain: 2.15 dB between dipole and isotropic antenna, and rounding.
POWER_EXCESS_DB = 3.0
#: Below power plus gain: the same, and the loss in feeders and combiners.
POWER_SHORTFALL_DB = 10.0
#: Below a flat spectrum, or above the whole power within 4 kHz.
DENSITY_TOLERANCE_DB = 3.0

AVERAGING_BAND_HZ = 4000.0


class Link(NamedTuple):
    azimuth: float
    metres: float
    #: The degrees by which rounded coordinates may have turned it.
    doubt: float


def advise(checked: CheckedNotice) -> Advice:
    advice, notice = Advice(), checked.root
    if notice is None:
        return advice
    code, frequency = notice.values.get("t_bdwdth_cde"), notice.values.get("t_freq_assgn")
    if code and frequency:
        overlapped = channels.overlapped(Decimal(frequency), hertz_of(code))
        advice.note(notice, "t_freq_assgn", channels.describe(overlapped))
    for antenna in notice.named("ANTENNA"):
        _direction(advice, notice, antenna)
        _radiated_power(advice, antenna)
        if code:
            _density(advice, antenna, float(hertz_of(code)))
    return advice


def _link(start: CheckedSection, end: CheckedSection) -> Link | None:
    coordinates = [place.values.get(key) for place in (start, end) for key in ("t_lat", "t_long")]
    return _measure(*coordinates) if all(coordinates) else None


@lru_cache(maxsize=4096)
def _measure(*coordinates: str) -> Link:
    line = Geodesic.WGS84.Inverse(*map(degrees_of, coordinates))
    rounding = sum(
        MINUTES_ROUNDING_METRES
        if all(value.endswith("00") for value in end)
        else SECONDS_ROUNDING_METRES
        for end in (coordinates[:2], coordinates[2:])
    )
    metres = line["s12"]
    doubt = math.degrees(math.asin(rounding / metres)) if metres > rounding else 180.0
    return Link(line["azi1"] % 360, metres, doubt)


def _direction(advice: Advice, notice: CheckedSection, antenna: CheckedSection) -> None:
    receivers, points = antenna.named("RX_STATION"), []
    for receiver in receivers:
        link = _link(notice, receiver)
        if link is None:
            continue
        if link.metres < SHORTEST_LINK_METRES:
            if receiver.values.get("t_geo_type") == "POINT":
                message = _("Only %(metres)s m from the station.", metres=round(link.metres))
                advice.note(receiver, "t_lat", message)
            continue
        figures = {"km": f"{link.metres / 1000:.1f}", "azimuth": _degrees(link.azimuth)}
        if receiver.values.get("t_geo_type") == "POINT":
            points.append(link)
            note = _("%(km)s km from the station, at azimuth %(azimuth)s°.", **figures)
            origin = _(
                "The direction of the receiving station %(km)s km away, from the coordinates.",
                km=figures["km"],
            )
        elif link.metres / 1000 > (number(receiver, "t_radius") or math.inf):
            note = _(
                "The centre is %(km)s km from the station, at azimuth %(azimuth)s°.", **figures
            )
            origin = _(
                "The direction of the centre of the receiving area %(km)s km away, "
                "assuming that the antenna is aimed at it.",
                km=figures["km"],
            )
        else:
            continue
        advice.note(receiver, "t_lat", note)
        if not antenna.named("ROTATIONAL"):
            advice.offer(antenna, "t_azm_max_e", link.azimuth, origin)
    # Any other receiver might be the one at which the antenna is aimed.
    if points and len(points) == len(receivers):
        _check_aim(advice, antenna, points)


def _degrees(azimuth: float) -> str:
    return f"{round(azimuth, 1) % 360:.1f}"


def _check_aim(advice: Advice, antenna: CheckedSection, links: list[Link]) -> None:
    """Warn if the beam reaches none of the receivers, wherever it points or sweeps."""
    azimuth, sectors = number(antenna, "t_azm_max_e"), antenna.named("ROTATIONAL")
    arcs = [] if azimuth is None else [(azimuth, 0.0)]
    for sector in sectors:
        start, end = number(sector, "t_azm_fr"), number(sector, "t_azm_to")
        if start is None or end is None:
            return
        arcs.append((start, (end - start) % 360 or 360))
    beamwidth = number(antenna, "t_bmwdth") or ASSUMED_BEAMWIDTH_DEGREES
    for link in links:
        margin = beamwidth / 2 + AZIMUTH_TOLERANCE_DEGREES + link.doubt
        if any((link.azimuth - start + margin) % 360 <= arc + 2 * margin for start, arc in arcs):
            return
    directions = ", ".join(f"{_degrees(link.azimuth)}°" for link in links[:6])
    directions += "…" if links[6:] else ""
    if sectors:
        message = _(
            "The beam sweeps over no receiving station: the coordinates give %(directions)s. "
            "Check the sector and both ends of the link.",
            directions=directions,
        )
        advice.warn("azimuth-disagrees", sectors[0], "t_azm_fr", message)
    elif azimuth is not None:
        message = _(
            "At %(azimuth)s° the beam points at no receiving station: the coordinates give "
            "%(directions)s. Check the azimuth and both ends of the link.",
            azimuth=_degrees(azimuth),
            directions=directions,
        )
        advice.warn("azimuth-disagrees", antenna, "t_azm_max_e", message)


def _radiated_power(advice: Advice, antenna: CheckedSection) -> None:
    power, gain = number(antenna, "t_pwr_ant"), number(antenna, "t_gain_max")
    if power is None or gain is None:
        return
    figures = {"power": f"{power:+.1f}", "gain": f"{gain:.1f}"}
    # The guidelines name no reference antenna, but work the density out from the e.r.p.
    origin = _(
        "%(power)s dBW to the antenna plus %(gain)s dB of gain, with no further loss. This is "
        "the e.r.p., assuming a gain over a half-wave dipole (dBd).",
        **figures,
    )
    advice.offer(antenna, "t_pwr_dbw", power + gain, origin)
    typed = number(antenna, "t_pwr_dbw")
    if typed is None or -POWER_SHORTFALL_DB <= round(typed - power - gain, 1) <= POWER_EXCESS_DB:
        return
    message = _(
        "The radiated power is %(typed)s dBW, but %(power)s dBW to the antenna and %(gain)s dB "
        "of gain make %(total)s dBW. Check the three values and their units.",
        typed=f"{typed:+.1f}",
        total=f"{power + gain:+.1f}",
        **figures,
    )
    advice.warn("power-disagrees", antenna, "t_pwr_dbw", message)


def _density(advice: Advice, antenna: CheckedSection, hertz: float) -> None:
    power = number(antenna, "t_pwr_dbw")
    if power is None:
        return
    # An emission narrower than the averaging band is averaged over all of that band.
    spread = max(hertz, AVERAGING_BAND_HZ)
    flat, peak = (power - 10 * math.log10(band) for band in (spread, AVERAGING_BAND_HZ))
    origin = (
        _(
            "The radiated power of %(power)s dBW spread over %(khz)s kHz, "
            "assuming a flat spectrum.",
            power=f"{power:+.1f}",
            khz=f"{hertz / 1000:.10g}",
        )
        if hertz >= AVERAGING_BAND_HZ
        else _(
            "The radiated power of %(power)s dBW averaged over 4 kHz, "
            "which holds the whole emission.",
            power=f"{power:+.1f}",
        )
    )
    advice.offer(antenna, "t_pwr_dens", flat, origin)
    typed, power_type = number(antenna, "t_pwr_dens"), antenna.values.get("t_pwr_xyz")
    if typed is None:
        return
    # The mean power may lie far below a peak envelope power (X), and far above a carrier's (Z).
    if typed < flat - DENSITY_TOLERANCE_DB and power_type in {"Y", "Z"}:
        message = _(
            "The power density is too low for the radiated power and the bandwidth: even a flat "
            "spectrum has %(flat)s dBW/Hz. Check the three values and their units.",
            flat=f"{flat:+.1f}",
        )
        advice.warn("density-disagrees", antenna, "t_pwr_dens", message)
    elif typed > peak + DENSITY_TOLERANCE_DB and power_type in {"X", "Y"}:
        message = _(
            "The power density is too high for the radiated power: all of it within 4 kHz "
            "makes only %(peak)s dBW/Hz. Check that the density is per hertz.",
            peak=f"{peak:+.1f}",
        )
        advice.warn("density-disagrees", antenna, "t_pwr_dens", message)
