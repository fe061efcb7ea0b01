"""Numbers with units, in decimal arithmetic with halves rounded up.

>>> Power().parse("1,5 kW")
'+31.8'
>>> Frequency().parse("200012.5 kHz")
'200.0125'
>>> Gain("-99.9", "999.9").parse("18 dBi")
'15.9'
"""

import re
from collections.abc import Callable, Mapping
from decimal import ROUND_HALF_UP, Decimal
from math import ceil, floor

from ..messages import Message, _
from ..reference import UHF, VHF, band_of
from . import radiators
from .base import Kind, RefusedError, figures
from .ranges import whole_numbers

Conversion = Callable[[Decimal], Decimal]

#: The gain of a half-wave dipole over an isotropic antenna.
DIPOLE_GAIN_DBI = Decimal("2.15")

_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[0-9][0-9 .,']{0,40}|[.,][0-9]{1,30})"
    r"(?P<exponent>[eE][+-]?[0-9]{1,2})? ?(?P<unit>[^0-9]{0,24})"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[ ',.])[0-9]{3}(?:(?P=mark)[0-9]{3})*")
_DECIMAL = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")


def readings(text: str) -> tuple[Decimal, Decimal | None, str]:
    """The number, what it would be if its one comma or point parted thousands, and the unit."""
    match = _QUANTITY.fullmatch(figures(text))
    if not match:
        raise RefusedError(_("It is not a number."))
    digits, other = match["digits"].strip(), None
    if grouped := _GROUPED.match(digits):
        mark, rest = grouped["mark"], digits[grouped.end() :]
        whole = grouped[0].replace(mark, "")
        if mark in ",." and digits.count(mark) == 1 and not rest:
            other = whole
        elif not rest or (rest[0] in ",." and rest[0] != mark):
            digits = whole + rest
    digits = digits.replace(",", ".")
    if not _DECIMAL.fullmatch(digits):
        raise RefusedError(_("It is not a number."))
    sign, exponent = match["sign"], match["exponent"] or ""
    return (
        Decimal(sign + digits + exponent),
        Decimal(sign + other + exponent) if other else None,
        match["unit"].strip(),
    )


def ambiguous(number: Decimal, other: Decimal) -> RefusedError:
    return RefusedError(
        _(
            "It could mean %(small)s or %(large)s. Leave out the thousands separator, "
            "or write fewer decimals.",
            small=f"{number.normalize():f}",
            large=f"{other:f}",
        )
    )


def rounded(number: Decimal, decimals: int = 0) -> Decimal:
    # Adding zero turns -0.0 into 0.0.
    return number.scaleb(decimals).to_integral_value(ROUND_HALF_UP).scaleb(-decimals) + 0


def times(factor: str) -> Conversion:
    return lambda number: number * Decimal(factor)


def decibels(watts_per_unit: str) -> Conversion:
    def convert(number: Decimal) -> Decimal:
        if number <= 0:
            raise RefusedError(_("A power in watts must be above zero."))
        return 10 * (number * Decimal(watts_per_unit)).log10()

    return convert


SAME = times("1")


class Number(Kind):
    #: Other units that people type, and how each becomes `unit`.
    conversions: Mapping[str, Conversion] = {}

    def __init__(self, lowest: str, highest: str, *, signed: bool = False) -> None:
        """The bounds are written with as many decimals as the file asks for."""
        self.lowest, self.highest, self.signed = Decimal(lowest), Decimal(highest), signed
        self.decimals = len(highest.partition(".")[2])
        fraction = rf"(\.[0-9]{{1,{self.decimals}}})?" if self.decimals else ""
        self._file_form = re.compile(rf"[+-]?[0-9]+{fraction}")

    def written_form(self) -> str:
        fraction = rf"\.[0-9]{{{self.decimals}}}" if self.decimals else ""
        # The whole parts with which every fraction is in range; the two ends come by name.
        most = 1 - Decimal(1).scaleb(-self.decimals)
        low, high = self.lowest, self.highest
        above = whole_numbers(max(0, ceil(low)), floor(high - most))
        below = whole_numbers(max(0, ceil(-high)), floor(-low - most))
        sign, ends = "[+]" if self.signed else "", (re.escape(self.written(e)) for e in (low, high))
        return "|".join([rf"(?!-0\.?0*$)(?:{sign}{above}|-{below}){fraction}", *ends])

    def understand(self, text: str) -> str:
        number, other, unit = readings(text)
        convert = self.conversion(unit)
        value = rounded(convert(number), self.decimals)
        # A point is the file's own decimal mark, so only a whole number leaves it in doubt.
        if other and ("," in figures(text) or not self.decimals) and self.allows(convert(other)):
            raise ambiguous(number, other)
        if self.adjustment(text) and not self.allows(value):
            # A hint would show a figure that nobody typed.
            raise RefusedError(_("It must be %(range)s.", range=self.expected()))
        return self.written(self.checked(value))

    def conversion(self, unit: str) -> Conversion:
        units = {self.unit: SAME, **self.conversions}
        if not unit or unit in units:
            return units.get(unit, SAME)
        # Letter case is free, except where it tells milliwatts from megawatts.
        alike = [name for name in units if name.lower() == unit.lower()]
        if len(alike) == 1:
            return units[alike[0]]
        raise RefusedError(_("Its unit is not one of %(units)s.", units=", ".join(units)))

    def allows(self, value: Decimal) -> bool:
        return self.lowest <= value <= self.highest

    def checked(self, value: Decimal) -> Decimal:
        if not self.allows(value):
            raise RefusedError(
                _("It must be %(range)s.", range=self.expected()), self.likely(value)
            )
        return value

    def likely(self, value: Decimal) -> str | None:
        return None

    def written(self, value: Decimal) -> str:
        return f"{value:{'+' if self.signed else ''}.{self.decimals}f}"

    def tolerates(self, text: str) -> bool:
        return bool(self._file_form.fullmatch(text)) and self.allows(Decimal(text))

    def expected(self) -> Message:
        return _(
            "from %(lowest)s to %(highest)s",
            lowest=self.written(self.lowest),
            highest=self.with_unit(self.written(self.highest)),
        )

    def with_unit(self, value: str) -> str:
        return f"{value} {self.unit}".replace(" °", "°").rstrip()

    def echo(self, value: str) -> str:
        return self.with_unit(value)


class Count(Number):
    def expected(self) -> Message:
        return _("a whole number")


class Metres(Number):
    unit = "m"
    conversions = {"ft": times("0.3048")}


class Kilometres(Number):
    unit = "km"
    conversions = {"m": times("0.001"), "NM": times("1.852")}


class Decibels(Number):
    unit = "dB"


class OverDipole(Number):
    """A figure that refers to a half-wave dipole. One for an isotropic antenna is converted."""

    dipole_mark, isotropic_mark = "e.r.p.", "e.i.r.p."
    dipole_spellings, isotropic_spellings = radiators.ERP, radiators.EIRP

    def conversion(self, unit: str) -> Conversion:
        if self.isotropic_spellings.search(unit):
            convert = super().conversion(radiators.unmarked(unit))
            return lambda number: convert(number) - DIPOLE_GAIN_DBI
        is_marked = self.dipole_spellings.search(unit)
        return super().conversion(radiators.unmarked(unit) if is_marked else unit)

    def adjustment(self, typed: str) -> Message | None:
        if not self.isotropic_spellings.search(typed):
            return None
        return _(
            "%(isotropic)s less %(gain)s dB gives %(dipole)s",
            isotropic=self.isotropic_mark,
            gain=str(DIPOLE_GAIN_DBI),
            dipole=self.dipole_mark,
        )


class Gain(OverDipole):
    unit = "dBd"
    conversions = {"dB": SAME}
    dipole_mark, isotropic_mark = "dBd", "dBi"
    dipole_spellings, isotropic_spellings = radiators.DBD, radiators.DBI


class Attenuation(Decibels):
    def likely(self, value: Decimal) -> str | None:
        return self.written(-value) if self.allows(-value) else None


class Degrees(Number):
    unit = "°"
    conversions = {"deg": SAME, "º": SAME}

    def likely(self, value: Decimal) -> str | None:
        turned = value % 360 + (360 if value <= 0 else 0) if abs(value) <= 720 else value
        return self.written(turned) if self.allows(turned) else None


class Azimuth(Degrees):
    def __init__(self) -> None:
        super().__init__("0.0", "359.9")

    def checked(self, value: Decimal) -> Decimal:
        return super().checked(Decimal(0) if value == 360 else value)


class Power(Number):
    unit = "dBW"
    conversions = {
        "dBm": lambda number: number - 30,
        "dBkW": lambda number: number + 30,
        "mW": decibels("0.001"),
        "W": decibels("1"),
        "kW": decibels("1000"),
        "MW": decibels("1000000"),
    }

    def __init__(self) -> None:
        super().__init__("-99.9", "99.9", signed=True)

    def likely(self, value: Decimal) -> str | None:
        return f"{value.normalize():f} W" if value > 0 else None

    def echo(self, value: str) -> str:
        watts = 10 ** (float(value) / 10)
        scale, unit = (1e3, "kW") if watts >= 1e3 else (1, "W") if watts >= 1 else (1e-3, "mW")
        return f"{value} dBW = {Decimal(f'{watts / scale:.3g}'):f} {unit}"


class DeliveredPower(Power):
    def conversion(self, unit: str) -> Conversion:
        if radiators.EIRP.search(unit) or radiators.ERP.search(unit):
            raise RefusedError(
                _(
                    "An e.r.p. or e.i.r.p. includes the antenna's gain, so it is not the power "
                    "to the antenna. Give it as the radiated power."
                )
            )
        return super().conversion(unit)


class RadiatedPower(OverDipole, Power):
    def echo(self, value: str) -> str:
        return f"{super().echo(value)} {self.dipole_mark}"


class PowerDensity(OverDipole):
    unit = "dBW/Hz"
    conversions = {"dB(W/Hz)": SAME, "dBm/Hz": lambda number: number - 30}


_OTHER_SPELLINGS = {
    spelling: unit
    for unit, spellings in {
        "Hz": "Гц c/s",
        "kHz": "k K кГц kc/s",
        "MHz": "M МГц Mc/s",
        "GHz": "G ГГц Gc/s",
    }.items()
    for spelling in spellings.split()
}


class Frequency(Number):
    unit = "MHz"
    conversions = {"Hz": times("0.000001"), "kHz": times("0.001"), "GHz": times("1000")}

    def __init__(self) -> None:
        super().__init__("174", "862.000000")

    def conversion(self, unit: str) -> Conversion:
        return super().conversion(_OTHER_SPELLINGS.get(unit, unit))

    def written_form(self) -> str:
        megahertz = "|".join(whole_numbers(int(low), int(high) - 1) for low, high in (VHF, UHF))
        return rf"(?:{megahertz})(?:\.[0-9]{{0,5}}[1-9])?"

    def allows(self, value: Decimal) -> bool:
        return band_of(float(value)) is not None

    def likely(self, value: Decimal) -> str | None:
        guesses = (convert(value) for convert in self.conversions.values())
        return next((f"{self.written(guess)} MHz" for guess in guesses if self.allows(guess)), None)

    def written(self, value: Decimal) -> str:
        return f"{value.normalize():f}"

    def expected(self) -> Message:
        return _("from 174 to 230 or from 470 to 862 MHz")
