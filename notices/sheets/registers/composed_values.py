"""Values that a register spreads over several columns.

What cannot be put together comes out as text that shows every part and that the check refuses.

>>> from_edges("791", "801", "MHz", "MHz")
('796 MHz', '10 MHz')
>>> from_parts("0", "30", "15", "Ouest")
'0 30 15 W'
"""

from decimal import Decimal

from notices.ge06.messages import Message, _
from notices.ge06.rulebook.station import FREQUENCY
from notices.ge06.values.base import RefusedError, figures, plain
from notices.ge06.values.numbers import Frequency, readings

from ..columns import Column, column_named
from ..formats.sheet import Exact

LOWER_EDGE, UPPER_EDGE = EDGES = ("lower_edge", "upper_edge")
#: The targets that hold a unit, and the targets to which each gives it.
UNIT_COLUMNS: dict[str, tuple[str, ...]] = {
    "frequency_unit": (FREQUENCY.key, "t_freq_carr", *EDGES),
    "bandwidth_unit": ("t_bdwdth_cde",),
    "power_unit": ("t_pwr_dbw", "t_pwr_ant"),
}
#: The items that may have a column of units to themselves, by the target of that column.
_WITH_OWN_UNITS = {
    f"{key}:unit": Column((), key)
    for key in ("t_pwr_dbw", "t_pwr_ant", "t_pwr_dens", "t_gain_max", "t_hgt_agl", "t_site_alt")
}
UNIT_COLUMNS |= {target: (column.key,) for target, column in _WITH_OWN_UNITS.items()}
PARTS = {
    "degrees": _("degrees"),
    "minutes": _("minutes"),
    "seconds": _("seconds"),
    "hemisphere": _("hemisphere"),
}
COORDINATES: list[Column] = [
    column
    for prefix in ("", "rx.", "tx.")
    for key in ("t_lat", "t_long")
    if (column := column_named(prefix + key))
]
_OF_AN_ANTENNA = ("t_azm_max_e", "t_hgt_agl", "t_pwr_dbw", "t_gain_max")
#: A row may describe a whole site, with columns for its further sectors.
SECTORS = {f"antenna{number}": number for number in range(2, 7)}
#: A row may describe a link in both directions. These are of the station at its far end.
REVERSE = "reverse"
#: Targets such as `antenna2:t_azm_max_e`, each with the column whose values it is read like.
FURTHER: dict[str, Column] = {
    **{f"{sector}:{key}": Column((), key) for sector in SECTORS for key in _OF_AN_ANTENNA},
    **{f"{REVERSE}:{key}": Column((), key) for key in (FREQUENCY.key, *_OF_AN_ANTENNA[1:])},
}


def _further_label(target: str) -> Message:
    whose, label = target.partition(":")[0], FURTHER[target].label
    if whose == REVERSE:
        return _("Reverse link: %(label)s", label=label)
    return _("Sector %(number)s: %(label)s", number=SECTORS[whose], label=label)


def measured_column(target: str) -> Column | None:
    """The column whose units a target takes."""
    return FURTHER.get(target) or column_named(FREQUENCY.key if target in EDGES else target)


VIRTUAL_TARGETS: dict[str, Message] = {
    LOWER_EDGE: _("Lower band edge"),
    UPPER_EDGE: _("Upper band edge"),
    "frequency_unit": _("Unit of the frequencies or band edges"),
    "bandwidth_unit": _("Unit of the bandwidth"),
    "power_unit": _("Unit of the powers"),
    **{
        target: _("%(label)s: unit", label=column.label)
        for target, column in _WITH_OWN_UNITS.items()
    },
    **{target: _further_label(target) for target in FURTHER},
} | {
    f"{column.name}:{part}": _("%(label)s: %(part)s", label=column.label, part=label)
    for column in COORDINATES
    for part, label in PARTS.items()
}

# A bare O is west in French and Spanish but east in German, so it is not here.
_HEMISPHERES = {
    word: letter
    for letter, words in {
        "N": "north nord norte с север",
        "S": "south sud sur süd ю юг",
        "E": "east est este ost в восток",
        "W": "west ouest oeste з запад",
    }.items()
    for word in words.split()
}
_FREQUENCY = Frequency()


def _megahertz(text: str, unit: str) -> Decimal:
    number, other, own_unit = readings(plain(text))
    convert = _FREQUENCY.conversion(own_unit or unit)
    in_doubt = other and "," in text and not isinstance(text, Exact)
    if other and in_doubt and _FREQUENCY.allows(convert(other)):
        raise RefusedError(_("It is not a number."))
    return convert(number)


def from_edges(lower: str, upper: str, lower_unit: str, upper_unit: str) -> tuple[str, str]:
    """The centre and the width of a band. Equal edges give a frequency and no width."""
    if not (lower or upper):
        return "", ""
    try:
        low, high = _megahertz(lower, lower_unit), _megahertz(upper, upper_unit)
        if low <= high:
            centre, width = (f"{n.normalize():f} MHz" for n in ((low + high) / 2, high - low))
            return centre, width if high > low else ""
    except RefusedError:
        pass
    both = " ".join(filter(None, [lower or "?", lower_unit, "…", upper or "?", upper_unit]))
    return both, both


def from_parts(degrees: str, minutes: str, seconds: str, hemisphere: str) -> str:
    parts = [figures(plain(part)).rstrip("°'\"") for part in (degrees, minutes, seconds)]
    if not any(parts):
        return ""
    while not parts[-1]:
        parts.pop()
    # A number cell cannot hold minus zero, so the sign moves to the first part that is not zero.
    first = next((at for at, part in enumerate(parts) if part.strip("+0.,")), 0)
    sign = "-" if parts[first].startswith("-") else ""
    parts[first] = parts[first].removeprefix("-")
    letter = _HEMISPHERES.get(hemisphere.strip().casefold(), hemisphere.strip())
    if letter in {"+", "-"} and not sign:
        sign, letter = letter, ""
    return f"{sign}{' '.join(part or '?' for part in parts)} {letter}".strip()
