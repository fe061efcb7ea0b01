"""Latitude and longitude, written as a sign and packed degrees, minutes and seconds.

>>> LONGITUDE.parse("0°59′59″ W")
'-0005959'
>>> LATITUDE.echo(LATITUDE.parse("46,583333"))
'46°35′00″ N'
"""

import re
from contextlib import suppress
from decimal import Decimal

from ..messages import Message, _, joined
from .base import Kind, RefusedError, figures, plain
from .numbers import rounded
from .ranges import padded

_PART = r"[0-9]{1,3}(?:\.[0-9]{1,30})?"
_PARTS = re.compile(rf"({_PART})°?(?:[ °:]+({_PART})'?(?:[ ':]+({_PART}) ?\"?)?)? ?'?°?")
_PACKED = re.compile(r"([0-9]{0,3})([0-9]{2})([0-9]{2})(?:\.0+)?")
_LETTER_INSIDE = re.compile(r"([0-9]{1,3}) ?([NSEW]) ?([0-9]{2})[ ']*([0-9]{2})?\"?")
_LETTER_FOR_DEGREES = re.compile(r"([0-9]{1,3}) ?°? ?([NSEW]) ?([0-9][0-9 .:'\"]*)")
_OTHER_SEPARATORS = re.compile(
    r"([0-9]{1,3})(?:([-/_]) ?([0-9]{1,2})\2|\.([0-9]{2})\.) ?([0-9]{1,2}(?:\.[0-9]+)?)"
)
_HYPHEN_BEFORE_MINUTES = re.compile(r"([0-9]{1,3})-([0-9]{2}(?:\.[0-9]+)?)")
_RUN_TOGETHER = re.compile(r"([0-9]{4,7})(\.[0-9]{1,30})")
_METRES = re.compile(r"(?:[1-9][0-9]{4,7}|[1-9][0-9]{0,2}(?:[ ',][0-9]{3}){1,2})(?:[.,][0-9]+)?")
_WORDS = {
    "N": r"NORTH|NORD|NORTE|С\.? ?Ш\.?",
    "S": r"SOUTH|SUD|SÜD|SUR|Ю\.? ?Ш\.?",
    "E": r"EAST|ESTE?|OST|В\.? ?Д\.?",
    "W": r"WEST|OUEST|OESTE|З\.? ?Д\.?",
    "°": "DEG",
    "'": "MIN",
    '"': "SEC",
}
_WORD = re.compile("|".join(rf"(?<![A-Z])({words})(?![A-Z])" for words in _WORDS.values()))
_SPELLED = re.compile(r"([0-9]+) ?d ?([0-9]+) ?m ?([0-9.]+) ?s")
_SIGNED = re.compile(r"([+-]?) ?([NSEW]?) ?([0-9].*?) ?([NSEW]?)")
#: Follows a short coordinate from a notice file, so that no draft or sheet takes it as packed.
_DOUBT = "?"


def seconds_of(value: str) -> int:
    seconds = int(value[1:-4]) * 3600 + int(value[-4:-2]) * 60 + int(value[-2:])
    return -seconds if value[0] == "-" else seconds


def degrees_of(value: str) -> float:
    """A canonical coordinate in decimal degrees."""
    return seconds_of(value) / 3600


def may_be_metres(text: str) -> bool:
    """Whether it is a bare number of the size that national grids and UTM have."""
    return _METRES.fullmatch(figures(plain(text))) is not None


def _with_signs_for_words(text: str) -> str:
    text = _WORD.sub(lambda word: [*_WORDS][(word.lastindex or 1) - 1], text)
    return re.sub(" (?=[°'])", "", text)


class Coordinate(Kind):
    def __init__(self, hemispheres: str, width: int, lowest: int, highest: int) -> None:
        self.hemispheres, self.width = hemispheres, width
        self.lowest, self.highest = lowest * 3600, highest * 3600
        self._file_form = re.compile(rf"[+-][0-9]{{{width}}}[0-5][0-9][0-5][0-9]")
        self._short_form = re.compile(rf"([+-]?) ?([0-9]{{2,{width}}})([0-9]{{2}})(?:[.,]0+)?")

    def refuse_in_file(self, text: str) -> None:
        """No spreadsheet took its zeros away, so it may as well be degrees and minutes."""
        if not (short := self._short_form.fullmatch(figures(plain(text)))):
            return
        sign, first, last = short.groups()
        possible: list[str] = []
        for reading in (f"{sign}{first} {last}", f"{sign}{first}{last}"):
            with suppress(RefusedError):
                value = self.parse(reading)
                possible += [f"{value} ({self.echo(value)})"]
        if len(set(possible)) == 2:
            raise RefusedError(
                _(
                    "It has too few digits, and could mean %(one)s or %(other)s. "
                    "Write the one that is right.",
                    one=possible[0],
                    other=possible[1],
                )
            )
        raise RefusedError(_("It has too few digits."), next(iter(possible), None))

    def keeping_doubt(self, text: str) -> str:
        """A notice file's text, marked if the file's rules refuse it and typing would not."""
        return text + _DOUBT if self._short_form.fullmatch(figures(plain(text))) else text

    def understand(self, text: str) -> str:
        text = figures(text)
        if text.endswith(_DOUBT):
            self.refuse_in_file(text.removesuffix(_DOUBT))
        try:
            return self._in_degrees(text)
        except RefusedError as refusal:
            if not may_be_metres(text):
                raise
            hint = _("If it is in metres of a national grid or of UTM, convert it to degrees.")
            raise RefusedError(joined([refusal.message, hint])) from None

    def _in_degrees(self, text: str) -> str:
        seconds = seconds_of(text) if self.tolerates(text) else self._typed_seconds(text)
        if not self.lowest <= seconds <= self.highest:
            raise RefusedError(_("It must lie %(range)s.", range=self.expected()))
        return self.written(seconds)

    def _typed_seconds(self, text: str) -> int:
        text = _SPELLED.sub(r"\1 \2 \3", text.replace(",", ".")).upper()
        text = text.replace("º", "°").replace("˚", "°").replace("´", "'").replace("''", '"')
        text = _with_signs_for_words(text)
        if inside := _LETTER_INSIDE.fullmatch(text):
            text = f"{inside[1]} {inside[3]} {inside[4] or 0} {inside[2]}"
        elif (inside := _LETTER_FOR_DEGREES.fullmatch(text)) and not inside[3].isdigit():
            text = f"{inside[1]} {inside[3]} {inside[2]}"
        match = _SIGNED.fullmatch(text)
        if not match or (match[2] and match[4]):
            raise self._unreadable()
        sign, letter, body = match[1], match[2] or match[4], match[3]
        if letter and letter not in self.hemispheres:
            raise RefusedError(
                _(
                    "%(letter)s belongs to the other coordinate. "
                    "Are latitude and longitude swapped?",
                    letter=letter,
                )
            )
        negative = letter == self.hemispheres[1]
        if letter and (sign == "-" or (sign and negative)):
            raise RefusedError(_("Give a sign or a hemisphere, not both."), f"{body} {letter}")
        body = self._spaced(body, sign, letter)
        seconds = self._unsigned_seconds(body, lettered=bool(letter))
        return -seconds if negative or sign == "-" else seconds

    def _spaced(self, body: str, sign: str, letter: str) -> str:
        """With spaces between parts that have other separators, or none."""
        if parts := _OTHER_SEPARATORS.fullmatch(body):
            return f"{parts[1]} {parts[3] or parts[4]} {parts[5]}"
        if letter and (parts := _HYPHEN_BEFORE_MINUTES.fullmatch(body)):
            return f"{parts[1]} {parts[2]}"
        if not (parts := _RUN_TOGETHER.fullmatch(body)):
            return body
        digits, fraction = parts.groups()
        if len(digits) >= 6 and (letter or sign):
            return f"{digits[:-4]} {digits[-4:-2]} {digits[-2:]}{fraction}"
        # A program that holds every number as a float puts .0 after a packed value.
        if len(digits) > self.width + 2 or int(digits[:-2]) > 180 or fraction == ".0":
            return body
        in_minutes = f"{digits[:-2]} {digits[-2:]}{fraction}"
        if letter:
            return in_minutes  # as a GPS receiver writes it
        raise RefusedError(
            _(
                "It could mean degrees and decimal minutes, %(one)s, or a packed value that "
                "lost its zeros, %(other)s. Write the one that is right.",
                one=f"{sign}{in_minutes}",
                other=f"{sign}{digits[:-4] or 0} {digits[-4:-2]} {digits[-2:]}{fraction}",
            )
        )

    def _unsigned_seconds(self, body: str, *, lettered: bool) -> int:
        # "4635N" is degrees and minutes on a chart, so only a bare number may have lost zeros.
        match = _PACKED.fullmatch(body) if len(body) >= 6 or not lettered else None
        match = match or _PARTS.fullmatch(body)
        if not match:
            raise self._unreadable()
        parts = [part for part in match.groups() if part is not None]
        if any("." in part for part in parts[:-1]):
            raise self._unreadable()
        numbers = [Decimal(part or 0) for part in parts]
        if any(number >= 60 for number in numbers[1:]):
            raise RefusedError(_("Minutes and seconds must be below 60."))
        total = sum(n * scale for n, scale in zip(numbers, (3600, 60, 1), strict=False))
        return int(rounded(Decimal(total)))

    def _unreadable(self) -> RefusedError:
        return RefusedError(
            _(
                "Type decimal degrees such as 12.5, or degrees, minutes and seconds "
                "such as 12 30 00 %(letter)s.",
                letter=self.hemispheres[0],
            )
        )

    def written(self, seconds: int) -> str:
        minutes, second = divmod(abs(seconds), 60)
        degrees, minute = divmod(minutes, 60)
        return f"{'-' if seconds < 0 else '+'}{degrees:0{self.width}}{minute:02}{second:02}"

    def written_form(self) -> str:
        north, south = (
            padded("0" * self.width, f"{abs(end) // 3600 - 1:0{self.width}}")
            for end in (self.highest, self.lowest)
        )
        return rf"(?!-0*$)(?:\+{north}|-{south})[0-5][0-9][0-5][0-9]"

    def tolerates(self, text: str) -> bool:
        return self._file_form.fullmatch(text) is not None

    def expected(self) -> Message:
        lowest, highest = (self.echo(self.written(end)) for end in (self.lowest, self.highest))
        return _("from %(lowest)s to %(highest)s", lowest=lowest, highest=highest)

    def echo(self, value: str) -> str:
        hemisphere = self.hemispheres[value[0] == "-"]
        return f"{int(value[1:-4])}°{value[-4:-2]}′{value[-2:]}″ {hemisphere}"


LATITUDE = Coordinate("NS", width=2, lowest=-40, highest=90)
LONGITUDE = Coordinate("EW", width=3, lowest=-50, highest=170)
