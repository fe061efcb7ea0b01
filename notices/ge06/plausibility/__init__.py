"""Warnings about a notice that keeps every rule, yet describes a station that cannot exist.

A sound notice must get none, so each tolerance is generous.
"""

from ..checked import CheckedNotice, CheckedSection
from . import aim, places, powers, station, terrain_basis


def apply(result: CheckedNotice, notice: CheckedSection, administration: str) -> None:
    station.check(result, notice)
    places.check(result, notice, administration)
    for antenna in notice.named("ANTENNA"):
        powers.check(result, notice, antenna)
        aim.check(result, notice, antenna)
    if notice.applies(terrain_basis.ALTITUDE):
        terrain_basis.check(result, notice)
