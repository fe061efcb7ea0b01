"""Small sums on a draft: the direction of a link, radiated power, power density, channels."""

import math
from decimal import Decimal
from functools import lru_cache

from notices.ge06.checked import CheckedNotice, CheckedSection
from notices.ge06.geography.links import SHORTEST_METRES, link_between
from notices.ge06.messages import _
from notices.ge06.plausibility.powers import AVERAGING_BAND_HZ, density_of
from notices.ge06.rulebook.antennas import MAXIMUM_HEIGHT
from notices.ge06.values.emission import has_flat_spectrum, hertz_of

from . import channels
from .offers import Advice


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
        _density(advice, notice, antenna)
        _maximum_height(advice, notice.named("ANTENNA")[0], antenna)
    if "t_addr_code" not in notice.source.values:
        origin = _("The code of an administration's main office. The Preface lists any others.")
        advice.offer(notice, "t_addr_code", "A", origin)
    return advice


#: Every save asks, and few move a site.
_link = lru_cache(maxsize=4096)(link_between)


def _direction(advice: Advice, notice: CheckedSection, antenna: CheckedSection) -> None:
    for receiver in antenna.named("RX_STATION"):
        start, end = notice.position(), receiver.position()
        if start is None or end is None:
            continue
        link = _link(start, end)
        if link.metres < SHORTEST_METRES:
            if receiver.values.get("t_geo_type") == "POINT":
                message = _("Only %(metres)s m from the station.", metres=round(link.metres))
                advice.note(receiver, "t_lat", message)
            continue
        figures = {"km": f"{link.metres / 1000:.1f}", "azimuth": link.written_azimuth}
        if receiver.values.get("t_geo_type") == "POINT":
            note = _("%(km)s km from the station, at azimuth %(azimuth)s°.", **figures)
            origin = _(
                "The direction of the receiving station %(km)s km away, from the coordinates.",
                km=figures["km"],
            )
        elif link.metres / 1000 > (receiver.number("t_radius") or math.inf):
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


def _maximum_height(advice: Advice, first: CheckedSection, antenna: CheckedSection) -> None:
    """The terrain is the same for every antenna of a site."""
    key = MAXIMUM_HEIGHT.key
    known, theirs, own = first.number(key), first.number("t_hgt_agl"), antenna.number("t_hgt_agl")
    if known is not None and theirs is not None and own is not None and key not in antenna.values:
        origin = _("That of the first antenna, with the difference in height above ground.")
        advice.offer(antenna, key, known + own - theirs, origin)


def _radiated_power(advice: Advice, antenna: CheckedSection) -> None:
    power, gain = antenna.number("t_pwr_ant"), antenna.number("t_gain_max")
    if power is None or gain is None:
        return
    origin = _(
        "%(power)s dBW to the antenna plus %(gain)s dBd of gain, with no further loss.",
        power=f"{power:+.1f}",
        gain=f"{gain:.1f}",
    )
    advice.offer(antenna, "t_pwr_dbw", power + gain, origin)


def _density(advice: Advice, notice: CheckedSection, antenna: CheckedSection) -> None:
    power, values = antenna.number("t_pwr_dbw"), notice.values
    if power is None or "t_emi_cls" not in values or "t_bdwdth_cde" not in values:
        return
    hertz, written = float(hertz_of(values["t_bdwdth_cde"])), f"{power:+.1f}"
    if hertz < AVERAGING_BAND_HZ:
        origin = _(
            "The radiated power of %(power)s dBW averaged over 4 kHz, "
            "which holds the whole emission.",
            power=written,
        )
    elif has_flat_spectrum(values["t_emi_cls"]):
        origin = _(
            "The radiated power of %(power)s dBW spread over %(khz)s kHz, "
            "assuming a flat spectrum.",
            power=written,
            khz=f"{hertz / 1000:.10g}",
        )
    else:
        hertz = AVERAGING_BAND_HZ
        origin = _(
            "All the radiated power of %(power)s dBW within 4 kHz, "
            "since this class of emission may have a carrier.",
            power=written,
        )
    advice.offer(antenna, "t_pwr_dens", density_of(power, hertz), origin)
