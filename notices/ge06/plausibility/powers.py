"""Whether an antenna's powers, gains and power density agree."""

import math

from ..checked import CheckedNotice, CheckedSection
from ..findings import WARNING
from ..messages import _
from ..values.emission import hertz_of

#: Above power plus gain: 2.15 dB between dipole and isotropic antenna, and rounding.
POWER_EXCESS_DB = 3.0
#: Below power plus gain: the same, and the loss in feeders and combiners.
POWER_SHORTFALL_DB = 10.0
#: Below a flat spectrum, or above the whole power within 4 kHz.
DENSITY_TOLERANCE_DB = 3.0
AVERAGING_BAND_HZ = 4000.0


def density_of(power: float, hertz: float = AVERAGING_BAND_HZ) -> float:
    """In dBW/Hz. An emission narrower than the averaging band is averaged over all of it."""
    return power - 10 * math.log10(max(hertz, AVERAGING_BAND_HZ))


def check(result: CheckedNotice, notice: CheckedSection, antenna: CheckedSection) -> None:
    radiated, gain = antenna.number("t_pwr_dbw"), antenna.number("t_gain_max")
    if gain is not None:
        _horizon_gain(result, antenna, gain)
    if radiated is not None and gain is not None:
        _radiated_power(result, antenna, radiated, gain)
    if radiated is not None and "t_bdwdth_cde" in notice.values:
        _density(result, antenna, radiated, notice.values["t_bdwdth_cde"])


def _horizon_gain(result: CheckedNotice, antenna: CheckedSection, gain: float) -> None:
    horizon = antenna.number("t_gain_max_horizon")
    if horizon is not None and horizon > gain:
        message = _(
            "The gain towards the horizon is above the maximum gain of %(gain)s dBd. "
            "Check both, and that neither is in dBi.",
            gain=f"{gain:.1f}",
        )
        result.report(WARNING, "horizon-gain", antenna, "t_gain_max_horizon", message)


def _radiated_power(
    result: CheckedNotice, antenna: CheckedSection, radiated: float, gain: float
) -> None:
    power = antenna.number("t_pwr_ant")
    if power is None or -POWER_SHORTFALL_DB <= round(radiated - power - gain, 1) <= POWER_EXCESS_DB:
        return
    message = _(
        "The radiated power is %(typed)s dBW, but %(power)s dBW to the antenna and %(gain)s dB "
        "of gain make %(total)s dBW. Check the three values and their units.",
        typed=f"{radiated:+.1f}",
        power=f"{power:+.1f}",
        gain=f"{gain:.1f}",
        total=f"{power + gain:+.1f}",
    )
    result.report(WARNING, "power-disagrees", antenna, "t_pwr_dbw", message)


def _density(
    result: CheckedNotice, antenna: CheckedSection, radiated: float, bandwidth: str
) -> None:
    density, power_type = antenna.number("t_pwr_dens"), antenna.values.get("t_pwr_xyz")
    if density is None:
        return
    flat, peak = density_of(radiated, float(hertz_of(bandwidth))), density_of(radiated)
    # The mean power may lie far below a peak envelope power (X), and far above a carrier's (Z).
    if density < flat - DENSITY_TOLERANCE_DB and power_type in {"Y", "Z"}:
        message = _(
            "The power density is too low for the radiated power and the bandwidth: even a flat "
            "spectrum has %(flat)s dBW/Hz. Check the three values and their units.",
            flat=f"{flat:+.1f}",
        )
        result.report(WARNING, "density-disagrees", antenna, "t_pwr_dens", message)
    elif density > peak + DENSITY_TOLERANCE_DB and power_type in {"X", "Y"}:
        message = _(
            "The power density is too high for the radiated power: all of it within 4 kHz "
            "makes only %(peak)s dBW/Hz. Check that the density is per hertz.",
            peak=f"{peak:+.1f}",
        )
        result.report(WARNING, "density-disagrees", antenna, "t_pwr_dens", message)
