"""Antenna patterns in the MSI/Planet format."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import pairwise, takewhile

from notices.ge06.encodings import decode
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined
from notices.ge06.rulebook.antennas import DIAGRAMS
from notices.ge06.schema import AZIMUTHS
from notices.ge06.values.base import plain

LARGEST_FILE = 1_000_000
#: A file's own 0° is the main beam while it lies this close to the strongest direction.
AXIS_TOLERANCE_DB = 0.5
WIDEST_STEP_DEGREES = 45

_NUMBER = r"([+-]?(?:[0-9]{1,10}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})(?:e-[0-9]{1,2})?)"
_ROW = re.compile(rf"{_NUMBER}(?: ?; ?|,? ){_NUMBER}(?: ?;)?", re.IGNORECASE)
_KEYWORD = re.compile(r"([a-z][a-z_]*)[ :=;]*(.*)", re.IGNORECASE)
_QUANTITY = re.compile(rf"(?:\((\w+)\) ?)?{_NUMBER} ?\(?([a-z°]*)\)?")
#: For each figure of the header: its range, and the factor for each unit.
_FIGURES: dict[str, tuple[float, float, dict[str, float]]] = {
    "FREQUENCY": (0.001, 1e6, {"": 1, "mhz": 1, "khz": 0.001, "ghz": 1000}),
    "GAIN": (-90, 90, {"": 1, "db": 1, "dbi": 1, "dbd": 1}),
    "H_WIDTH": (0.1, 360, {"": 1, "°": 1, "deg": 1, "degrees": 1}),
}

#: Angles, clockwise and ascending from 0 to under 360, each with its attenuation in dB.
Cut = tuple[tuple[float, float], ...]
Points = dict[float, float]
Line = tuple[int, str]


@dataclass(frozen=True)
class Pattern:
    name: str
    #: In MHz.
    frequency: float | None
    gain: float | None
    #: "dBi" or "dBd", or "" if the file does not say.
    gain_unit: str
    beamwidth: float | None
    horizontal: Cut
    #: The angle of the main beam in the cut.
    peak: float
    notes: list[Message]
    #: Of its file, by which a draft remembers where a diagram came from.
    sha256: str
    #: How the values were read, if the file leaves that open.
    reading: Message | None = None
    other_readings: tuple["Pattern", ...] = ()

    @property
    def readings(self) -> tuple["Pattern", ...]:
        return (self, *self.other_readings)

    def attenuations(self, azimuth: float) -> list[str]:
        """A diagram's 36 values, with the main beam at `azimuth`."""
        samples = self.samples(azimuth)
        # The two diagrams, and all their items, take the same kind of value.
        kind, least = DIAGRAMS[0].items[0].kind, min(samples)
        return [kind.parse(f"{min(sample - least, 99.9):.6f}") for sample in samples]

    def samples(self, azimuth: float) -> list[float]:
        return [_at(self.horizontal, angle - azimuth + self.peak) for angle in AZIMUTHS]


def _at(cut: Cut, angle: float) -> float:
    """The attenuation at any angle, linear in dB between its neighbours."""
    angle %= 360
    index = bisect_right(cut, angle, key=lambda point: point[0])
    (start, before), (end, after) = cut[index - 1], cut[index % len(cut)]
    return before + (after - before) * ((angle - start) % 360) / ((end - start) % 360)


def read_pattern(content: bytes) -> Pattern:
    if len(content) > LARGEST_FILE:
        raise ExplainedError(_("The file is larger than 1 MB, so it is no antenna pattern."))
    if not content.strip():
        raise ExplainedError(_("The file is empty."))
    header, rows, vertical = _split(decode(content)[0])
    notes: list[Message] = []
    points = _points(header["HORIZONTAL"], rows, notes)
    digest = sha256(content).hexdigest()
    if not _looks_linear(points, vertical):
        return _pattern(header, points, notes, digest)
    message = _(
        "The values look linear, not in dB: they run from %(least)s to %(most)s. They may be "
        "relative field or relative power. The plot shows them as field. "
        "Take the reading that the data sheet confirms.",
        least=f"{min(points.values()):g}",
        most=f"{max(points.values()):g}",
    )
    readings = [
        (_("This reads the values as relative field."), _in_decibels(points, 20)),
        (_("This reads the values as relative power."), _in_decibels(points, 10)),
        (_("This reads the values as dB."), points),
    ]
    first, *others = (
        replace(_pattern(header, values, [*notes, message], digest), reading=reading)
        for reading, values in readings
    )
    return replace(first, other_readings=tuple(others))


def _looks_linear(points: Points, vertical: list[float]) -> bool:
    """Whether they look like shares of the main beam's field or power, of 1 or of 100."""
    least, most, ahead = min(points.values()), max(points.values()), points[min(points)]
    if least < 0 or least == most:
        return False
    # An omnidirectional antenna may ripple by 1 dB, but then its vertical cut goes deeper.
    if all(0.95 <= top <= 1.005 for top in (most, max(vertical, default=0) or most)):
        return least > 0 or any(vertical) or ahead > most / 2
    # Some files in dB write 100 for a null, but their main beam is near 0.
    return 99.5 <= most <= 100 and (least > 3 or ahead >= 95)


def _in_decibels(points: Points, factor: int) -> Points:
    most = max(points.values())
    # A null is given the depth at which a diagram ends.
    return {
        angle: factor * math.log10(most / value) if value else 99.9
        for angle, value in points.items()
    }


def _pattern(header: dict[str, Line], points: Points, notes: list[Message], digest: str) -> Pattern:
    cut = _cut(header["HORIZONTAL"], points, notes)
    peak = _peak(cut, notes)
    gain, unit = _figure(header, "GAIN", notes)
    unit = {"dbi": "dBi", "dbd": "dBd"}.get(unit, "")
    if gain is not None and not unit:
        notes.append(_("The file does not say whether its gain is in dBi or dBd."))
    frequency = _figure(header, "FREQUENCY", notes)[0]
    beamwidth = _figure(header, "H_WIDTH", notes)[0]
    if beamwidth is None and (beamwidth := _half_power_width(cut, peak)):
        notes.append(_("The beamwidth is measured on the horizontal cut, 3 dB below the peak."))
    name = excerpt(header["NAME"][1], 100) if "NAME" in header else ""
    return Pattern(name, frequency, gain, unit, beamwidth, cut, peak, notes, digest)


def _refusal(line: Line, cause: Message) -> ExplainedError:
    place = _("Line %(line)s, “%(text)s”:", line=line[0], text=excerpt(line[1]))
    return ExplainedError(joined([place, cause]))


def _split(text: str) -> tuple[dict[str, Line], list[Line], list[float]]:
    """What follows each keyword, the horizontal cut's rows and the vertical cut's values."""
    header: dict[str, Line] = {}
    rows, vertical, keyword = [], [], ""
    for count, raw in enumerate(text.split("\n"), 1):
        line = " ".join(plain(raw).split())
        if match := _KEYWORD.fullmatch(line):
            keyword = match[1].upper()
            differs = keyword in header and header[keyword][1] != match[2]
            if (keyword == "HORIZONTAL" and keyword in header) or (differs and keyword in _FIGURES):
                raise _refusal((count, line), _("It comes twice. A file holds one pattern."))
            header.setdefault(keyword, (count, match[2]))
        elif keyword == "HORIZONTAL" and line and not line.startswith(("#", "//", "!")):
            rows.append((count, line))
        elif keyword == "VERTICAL" and (match := _ROW.fullmatch(line)):
            vertical.append(_float(match[2]))
    if "HORIZONTAL" not in header:
        raise ExplainedError(_("No line begins with HORIZONTAL, so this is no MSI/Planet file."))
    count, size = header["HORIZONTAL"]
    return header | {"HORIZONTAL": (count, f"HORIZONTAL {size}".strip())}, rows, vertical


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _figure(header: dict[str, Line], key: str, notes: list[Message]) -> tuple[float | None, str]:
    line, text = header.get(key, (0, ""))
    lowest, highest, factors = _FIGURES[key]
    match = _QUANTITY.fullmatch(text.lower())
    if match and (unit := match[3] or match[1] or "") in factors:
        value = _float(match[2]) * factors[unit]
        if lowest <= value <= highest:
            return value, unit
    if text:
        cause = _("It is not one plausible figure, and was left out.")
        notes.append(_refusal((line, f"{key} {text}"), cause).message)
    return None, ""


def _points(heading: Line, rows: list[Line], notes: list[Message]) -> Points:
    given: dict[float, float] = {}
    for row in rows:
        if not (match := _ROW.fullmatch(row[1])):
            raise _refusal(row, _("It must be an angle and an attenuation."))
        angle, value = round(_float(match[1]), 4), _float(match[2])
        if abs(angle) > 360:
            raise _refusal(row, _("The angle must lie between -360° and 360°."))
        if given.setdefault(angle, value) != value:
            raise _refusal(row, _("This angle already has another value."))
    # A cut may close the circle by giving its first direction again; the first one counts.
    points = {round(angle % 360, 4): value for angle, value in reversed(given.items())}
    size = heading[1].partition(" ")[2]
    if not rows or size not in {"", str(len(rows)), str(len(points))}:
        raise _refusal(heading, _("The number of rows that follow is %(rows)s.", rows=len(rows)))
    angles = sorted(points)
    step = max(end - start for start, end in pairwise([*angles, angles[0] + 360]))
    if step > WIDEST_STEP_DEGREES:
        raise _refusal(heading, _("The cut has a gap of %(gap)s°.", gap=f"{step:g}"))
    if step > AZIMUTHS.step:
        notes.append(_("The cut is coarse: its steps reach %(step)s°.", step=f"{step:g}"))
    return points


def _cut(heading: Line, points: Points, notes: list[Message]) -> Cut:
    lowest, highest = min(points.values()), max(points.values())
    if lowest < -1 or (lowest < 0 and highest <= 0):
        if highest > 1:
            cause = _(
                "The values have both signs, so they are no attenuations. If they are gains in "
                "dBi or dBd, subtract the greatest from each."
            )
            raise _refusal(heading, cause)
        notes.append(_("The values are negative. They were read as levels below the main beam."))
        points = {angle: -value for angle, value in points.items()}
    if least := min(points.values()):
        message = _("The cut is not normalised: its least value is %(dB)s dB.", dB=f"{least:g}")
        notes.append(message)
    return tuple((angle, round(points[angle] - least, 6)) for angle in sorted(points))


def _peak(cut: Cut, notes: list[Message]) -> float:
    """The file's 0° if the beam is there, or else the middle of the first flat top."""
    if _at(cut, 0) <= AXIS_TOLERANCE_DB:
        return 0.0
    first = next(index for index, point in enumerate(cut) if point[1] == 0)
    top = list(takewhile(lambda point: point[1] == 0, cut[first:]))
    peak = (top[0][0] + top[-1][0]) / 2
    message = _(
        "The main beam lies at %(peak)s° in the file. That direction, not the file's 0°, "
        "is turned to the azimuth.",
        peak=f"{peak:g}",
    )
    notes.append(message)
    return peak


def _half_power_width(cut: Cut, peak: float) -> float | None:
    width = 0.0
    for side in (1, -1):
        outwards = sorted(((angle - peak) * side % 360, value) for angle, value in cut)
        for (start, before), (end, after) in pairwise([(0.0, _at(cut, peak)), *outwards]):
            if after >= 3:
                width += start + (end - start) * (3 - before) / (after - before)
                break
    return round(width, 1) or None
