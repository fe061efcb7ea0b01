"""What a number format adds to a cell: a unit, zeros, a prefix, a percent sign or a scale.

Unlike a spreadsheet program, this never rounds and never groups thousands.

>>> formatted("7", '"REF-"000').shown, formatted("806125", '0.0, "MHz"').shown
('REF-007', '806.125 MHz')
"""

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from .sheet import Exact

_TOKEN = re.compile(
    r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|General|(?<=[0#?.])E[+-][0#]+| [#?0]+/[#?0-9]+|.',
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_NUMBER = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?")
_DISPLAY = re.compile(r"([^0-9]*)([0-9](?:[0-9.,'’ \xa0\u202f]*[0-9])?)([^0-9]*)")
#: As in Excel.
_LONGEST_CODE = 255
#: The formats that an xlsx file need not spell out, as far as they add anything.
BUILT_IN = {"9": "0%", "10": "0.00%"}


class Formatted(str):
    """The text that a cell stores, where its format shows something else."""

    shown: str


class _ExactFormatted(Formatted, Exact):
    pass


class _Section(NamedTuple):
    #: The text before each place for a digit of the whole part, and that place: 0 or #.
    places: list[tuple[str, str]]
    #: The same for the decimals.
    decimals: list[tuple[str, str]]
    ending: str
    #: The power of ten by which the stored number is multiplied.
    scale: int
    condition: tuple[str, Decimal] | None
    takes_text: bool

    def holds_for(self, number: Decimal) -> bool:
        return not self.condition or _COMPARISONS[self.condition[0]](number, self.condition[1])

    @property
    def adds_something(self) -> bool:
        words = "".join(text for text, _place in self.places + self.decimals) + self.ending
        zeros = sum(place == "0" for _text, place in self.places)
        return bool(words.strip(" ()") or self.scale or zeros > 1)


def _literal(token: str) -> str:
    if token[0] == '"':
        return token.strip('"')
    if token[0] == "[":  # a currency's sign; otherwise a colour, a condition or a language
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if len(token) == 1:
        return token
    return token[1] if token[0] == "\\" else ""  # padding, an exponent or a fraction


def _section(tokens: list[str]) -> _Section | None:
    """None for a date or a time."""
    places: list[tuple[str, str]] = []
    decimals: list[tuple[str, str]] = []
    filling, text, commas, condition = places, "", 0, None
    for token in tokens:
        if re.fullmatch(r"[dmyhs]|\[(h+|m+|s+)\]", token, re.IGNORECASE):
            return None
        if token.lower() in {"0", "#", "?", "@", "general"}:
            filling.append((text, "0" if token == "0" else "#"))
            text, commas = "", 0
        elif token == "." and filling is places and (not text or not places):
            if not places:
                places.append((text, "#"))
            filling, text = decimals, ""
        elif token == "," and places and not text:
            commas += 1
        elif match := _CONDITION.fullmatch(token):
            condition = match[1], Decimal(match[2])
        else:
            text += _literal(token)
    scale = 2 * tokens.count("%") - 3 * commas
    return _Section(places, decimals, text, scale, condition, "@" in tokens)


@lru_cache(maxsize=1_000)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = [section for tokens in parts if (section := _section(tokens))]
    return sections if len(sections) == len(parts) else []


def adds_something(code: str) -> bool:
    """Whether a format does more than round, group, align and colour."""
    return len(code) <= _LONGEST_CODE and any(s.adds_something for s in _sections(code))


def _written(number: Decimal, section: _Section) -> str:
    whole, _point, fraction = f"{abs(number).scaleb(section.scale).normalize():f}".partition(".")
    text = ""
    for position, (before, place) in reversed(list(enumerate(section.places))):
        digits, whole = (whole[-1:], whole[:-1]) if position else (whole, "")
        text = before + (digits or place.strip("#")) + text
    decimals = ""
    for before, place in section.decimals:
        decimals, fraction = decimals + before + (fraction[:1] or place.strip("#")), fraction[1:]
    if section.places and (decimals := decimals + fraction):
        text += f".{decimals}"
    return text + section.ending


def _shown_number(number: Decimal, sections: list[_Section]) -> str:
    sections = [section for section in sections if not section.takes_text][:3] or sections
    if any(section.condition for section in sections):
        section = next((s for s in sections if s.holds_for(number)), None)
    else:
        position = 1 if number < 0 else 2 if number == 0 else 0
        section = sections[position if position < len(sections) else 0]
    if section is None or not section.adds_something:
        return ""
    text = _written(number, section).strip()
    # Brackets or red may stand for the minus sign. A hemisphere replaces it.
    has_sign = re.search(r"^[-−]|(?<![^\W\d])[SW]$|^[SW](?![^\W\d])", text)
    if number >= 0 or not section.places or (has_sign and len(sections) > 1):
        return text
    return "-" + text.strip("()")


def _with(stored: str, shown: str) -> str:
    if shown in {"", stored}:
        return stored
    cell = (_ExactFormatted if isinstance(stored, Exact) else Formatted)(stored)
    cell.shown = shown
    return cell


def formatted(stored: str, code: str, *, is_text: bool = False) -> str:
    """A cell's text, as `Formatted` if its format adds something."""
    sections = _sections(code)
    if not (stored and sections):
        return stored
    if not is_text:
        is_number = _NUMBER.fullmatch(stored)
        return _with(stored, _shown_number(Decimal(stored), sections) if is_number else "")
    if not sections[-1].takes_text:
        return stored
    return _with(stored, (sections[-1].places[0][0] + stored + sections[-1].ending).strip())


def _quoted(text: str) -> str:
    return "".join(character if character == "%" else f"\\{character}" for character in text)


@lru_cache(maxsize=10_000)
def code_behind(stored: str, display: str) -> str:
    """A format that explains a displayed number; "" if it adds nothing.

    For files that save the display beside the number.

    >>> formatted("50.25", code_behind("50.25", "50,3 W")).shown
    '50.25 W'
    """
    if not _NUMBER.fullmatch(stored) or len(display) > _LONGEST_CODE // 3:
        return ""
    number, digits = abs(Decimal(stored)), re.sub("[^0-9]", "", display)
    if match := _DISPLAY.fullmatch(display):
        before, figure, after = match.groups()
        whole = re.split("[^0-9]", figure)[0]
        code = "0" * len(whole) if whole.startswith("0") else "0"
        if "%" not in display:
            code += "," * _thousands_dropped(number, figure)
        code = _quoted(before) + code + _quoted(after)
    elif digits and int(digits) == number:
        code = "".join("0" if part.isdigit() else _quoted(part) for part in display)
    else:
        return ""
    code = f"General;{code}" if stored.startswith("-") else code
    return code if adds_something(code) else ""


def _thousands_dropped(number: Decimal, figure: str) -> int:
    """How often a number was divided by 1000 for display, whichever the decimal mark is."""
    groups = re.split("[^0-9]", figure)
    for times in range(4):
        scaled = number.scaleb(-3 * times)
        for decimals in {0, len(groups[-1]) if len(groups) > 1 else 0}:
            if abs(scaled.scaleb(decimals) - int("".join(groups))) < 1:
                return times
    return 0
