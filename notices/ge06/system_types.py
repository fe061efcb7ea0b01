"""Which system type codes Table 2 of the guidelines allows."""

from functools import cache

from . import reference

DVB_T, T_DAB = "DVB-T", "T-DAB"
PROTECTION = {row["code"]: row["protects_against"] for row in reference.SYSTEM_TYPES}


def protections_needed(band: tuple[float, float]) -> tuple[str, ...]:
    return (DVB_T, T_DAB) if band == reference.VHF else (DVB_T,)


@cache
def listed(protection: str, station_class: str, band: tuple[float, float]) -> tuple[str, ...]:
    """The codes for this class and band. For some, Table 2 has none."""
    return tuple(
        row["code"]
        for row in reference.SYSTEM_TYPES
        if row["protects_against"] == protection
        and station_class in row["station_classes"].split()
        and float(row["from_mhz"]) <= band[0]
        and band[1] <= float(row["to_mhz"])
    )


def offered(
    protection: str, station_class: str, band: tuple[float, float] | None
) -> tuple[str, ...]:
    """What a drafter may choose from: the listed codes, or all if none is or can be listed."""
    codes = listed(protection, station_class, band) if band else ()
    return codes or tuple(code for code, against in PROTECTION.items() if against == protection)
