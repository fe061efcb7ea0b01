"""The two halves of an emission's designation (Radio Regulations, Appendix 1).

>>> Bandwidth().parse("12,5 kHz")
'12K5'
>>> EmissionClass().parse("g7w")
'G7W--'
"""

import re
from decimal import Decimal
from functools import lru_cache

from ..messages import Message, _, joined
from ..reference import EMISSION_SYMBOLS, meanings
from .base import Kind, RefusedError, figures
from .numbers import ambiguous, readings, rounded

_EXPONENTS = {"H": 0, "K": 3, "M": 6, "G": 9}
_UNITS = {"H": "Hz", "K": "kHz", "M": "MHz", "G": "GHz"}
_CODE = re.compile(r"([0-9]{0,3})([HKMG])([0-9]{0,3})")
_DESIGNATOR = re.compile(
    r"(?=.{4}[ /-]?[A-Z][0-9X])([0-9]{0,3}[HKMG][0-9]{0,3})[ /-]?([A-Z][0-9X][A-Z][A-Z-]{0,2})"
)

_ROWS = [[row for row in EMISSION_SYMBOLS if row["position"] == position] for position in "12345"]
#: For each of the five positions: its name, and the meaning of each symbol.
POSITIONS = [
    (Message(rows[0]["position_name"]), meanings(rows, "symbol", "meaning")) for rows in _ROWS
]


@lru_cache(maxsize=1024)
def hertz_of(code: str) -> Decimal:
    letter = code.strip("0123456789")
    return Decimal(code.replace(letter, ".")).scaleb(_EXPONENTS[letter])


def halves_of(text: str) -> tuple[str, str] | None:
    """The bandwidth and the class in a whole designator.

    >>> halves_of("12k5 F3E"), halves_of("F3E")
    (('12K5', 'F3E'), None)
    """
    match = _DESIGNATOR.fullmatch(text.strip().upper())
    return (match[1], match[2]) if match else None


def is_digital(emission_class: str) -> bool:
    return emission_class[1:2] in {"1", "2", "7"}


def has_flat_spectrum(emission_class: str) -> bool:
    """Whether it is digital and has no carrier, in which its power could gather."""
    return emission_class[:1] in {"D", "F", "G", "W"} and emission_class[1:2] in {"1", "7"}


class Bandwidth(Kind):
    def understand(self, text: str) -> str:
        hertz = self._hertz(text)
        hertz = rounded(hertz, min(3, 2 - hertz.adjusted()))
        if not Decimal("0.001") <= hertz < 10**12:
            raise RefusedError(_("It must lie between 0.001 Hz and 999 GHz."))
        letter = "HKMG"[max(0, hertz.adjusted()) // 3]
        digits = f"{hertz.scaleb(-_EXPONENTS[letter]):.3f}".lstrip("0")
        return digits.replace(".", letter)[:4]

    def written_form(self) -> str:
        return "[1-9](?:[HKMG][0-9]{2}|[0-9][HKMG][0-9]|[0-9]{2}[HKMG])"

    def _hertz(self, text: str) -> Decimal:
        if len(text) > 1 and _CODE.fullmatch(text.upper()):
            return hertz_of(text.upper())
        number, other, unit = readings(text)
        if not re.fullmatch("HZ|[KMG](HZ)?", unit.upper()):
            likely = f"{number} {'MHz' if number <= 10 else 'kHz'}"
            raise RefusedError(_("It needs a unit: Hz, kHz or MHz."), likely)
        letter = unit.upper()[0]
        # No emission in these bands is thousands of megahertz wide, and none is stated to a
        # thousandth of a hertz.
        if other and (letter == "H" or (letter == "K" and "," in figures(text))):
            raise ambiguous(number, other)
        return number.scaleb(_EXPONENTS[letter])

    def expected(self) -> Message:
        return _("three digits and a letter for the unit, such as 12K5")

    def echo(self, value: str) -> str:
        letter = value.strip("0123456789")
        return f"{value} = {Decimal(value.replace(letter, '.')).normalize():f} {_UNITS[letter]}"


class EmissionClass(Kind):
    def understand(self, text: str) -> str:
        symbols = text.upper()
        if not 3 <= len(symbols) <= 5:
            likely = symbols[4:].strip() if _CODE.fullmatch(symbols[:4]) else None
            raise RefusedError(_("It must be %(choices)s.", choices=self.expected()), likely)
        symbols = symbols.ljust(5, "-")
        for number, (symbol, (name, allowed)) in enumerate(zip(symbols, POSITIONS, strict=True), 1):
            if symbol not in allowed:
                raise RefusedError(
                    _(
                        "Symbol %(number)s (%(name)s) must be one of %(symbols)s.",
                        number=number,
                        name=name,
                        symbols=" ".join(allowed),
                    )
                )
        return symbols

    def written_form(self) -> str:
        return "".join(f"[{re.escape(''.join(symbols))}]" for _name, symbols in POSITIONS)

    def tolerates(self, text: str) -> bool:
        return len(text) == 3 and text.isupper() and text.isascii()

    def expected(self) -> Message:
        return _("three to five symbols from Appendix 1, such as G7W")

    def echo(self, value: str) -> Message:
        described = zip(value, POSITIONS, strict=True)
        return joined((allowed[s] for s, (_name, allowed) in described if s != "-"), "; ")
