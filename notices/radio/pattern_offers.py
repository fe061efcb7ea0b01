"""The values that an antenna pattern offers to a notice."""

from collections.abc import Callable
from dataclasses import replace

from notices.content.antennas import pattern_key
from notices.ge06.checked import CheckedNotice, CheckedSection
from notices.ge06.explanations import explain
from notices.ge06.messages import Message, _, joined
from notices.ge06.notice import join_path
from notices.ge06.rulebook.antennas import DIAGRAMS
from notices.ge06.schema import Presence, SectionSpec
from notices.ge06.values.numbers import DIPOLE_GAIN_DBI

from .offers import Advice, Note, Offer
from .patterns import Pattern

#: The share of the notice's frequency by which the pattern's may differ without a note.
FREQUENCY_TOLERANCE = 0.1

#: Finds a pattern that is kept, by the SHA-256 of its file.
Library = Callable[[str], Pattern | None]


def _source(pattern: Pattern) -> Message:
    source = _("From a pattern file:")
    if pattern.name:
        source = _("From the pattern “%(name)s”:", name=pattern.name)
    return joined([pattern.reading, source]) if pattern.reading else source


def offer_turned_diagrams(advice: Advice, checked: CheckedNotice, kept_pattern: Library) -> None:
    """Offer a diagram again that came from a pattern, once the azimuth has changed."""
    for antenna in checked.root.named("ANTENNA") if checked.root else []:
        for grid in antenna.children:
            sha256, _space, then = antenna.source.get(pattern_key(grid.spec.key)).partition(" ")
            if not then or float(then) == antenna.number("t_azm_max_e"):
                continue
            pattern = kept_pattern(sha256)
            values = [grid.values.get(key) for key in grid.spec.item]
            # One that was typed over is the drafter's own.
            for reading in pattern.readings if pattern else ():
                if values == reading.attenuations(float(then)):
                    _diagram(advice, reading, antenna, grid.spec, _source(reading))
                    break


def offers(pattern: Pattern, antenna: CheckedSection, checked: CheckedNotice) -> Advice:
    """What a pattern gives to an ANTENNA section, or to the root of a G13."""
    advice = Advice()
    source = _source(replace(pattern, reading=None))
    ours, theirs = float(checked.values.get("t_freq_assgn", 0)), pattern.frequency
    if ours and theirs and abs(theirs - ours) > FREQUENCY_TOLERANCE * ours:
        message = _(
            "The pattern is for %(theirs)s MHz, far from this notice's %(ours)s MHz.",
            theirs=f"{theirs:g}",
            ours=checked.values["t_freq_assgn"],
        )
        advice.notes.append(Note(antenna.path, message))
    for diagram in DIAGRAMS:
        if diagram.key in antenna.spec.section:
            for reading in pattern.readings:
                _diagram(advice, reading, antenna, diagram, _source(reading))
    advice.notes[:] = dict.fromkeys(advice.notes)
    if DIAGRAMS[0].key not in antenna.spec.section:
        advice.notes.append(Note(antenna.path, _("This type of notice has no diagrams.")))
    if not antenna.applies("t_gain_max"):
        advice.notes.append(Note(antenna.path, _("No maximum gain is notified here.")))
    elif pattern.gain is None:
        advice.note(antenna, "t_gain_max", _("The pattern states no gain."))
    else:
        _gain(advice, antenna, pattern.gain, pattern.gain_unit, source)
    if not antenna.applies("t_bmwdth"):
        advice.notes.append(Note(antenna.path, _("No beamwidth is notified here.")))
    elif pattern.beamwidth is None:
        advice.note(antenna, "t_bmwdth", _("The pattern never falls by 3 dB: it has no beamwidth."))
    else:
        widths = {each.beamwidth: each for each in pattern.readings if each.beamwidth}
        is_stated = all(each.beamwidth == pattern.beamwidth for each in pattern.readings)
        for width, reading in widths.items():
            origin = [source if is_stated else _source(reading), _("its horizontal beamwidth.")]
            advice.offer(antenna, "t_bmwdth", width, joined(origin))
    return advice


def _gain(advice: Advice, antenna: CheckedSection, gain: float, unit: str, source: Message) -> None:
    readings = {
        "dBd": (gain, _("%(gain)s dBd, the gain over a half-wave dipole.", gain=f"{gain:g}")),
        "dBi": (
            gain - float(DIPOLE_GAIN_DBI),
            _("%(gain)s dBi less 2.15 dB, the gain over a half-wave dipole.", gain=f"{gain:g}"),
        ),
    }
    for reading in [unit] if unit else readings:
        value, origin = readings[reading]
        doubt = [] if unit else [_("The file gives no unit; this assumes %(unit)s.", unit=reading)]
        advice.offer(antenna, "t_gain_max", value, joined([source, origin, *doubt]))


def _diagram(
    advice: Advice, pattern: Pattern, antenna: CheckedSection, spec: SectionSpec, source: Message
) -> None:
    rule, azimuth = antenna.plan.rule[spec.key], antenna.number("t_azm_max_e")
    if not rule.presence.applies:
        advice.note(antenna, spec.key, explain(spec.label, rule))
        return
    if rule.presence is Presence.UNDECIDED:
        message = _(
            "“%(label)s” waits for the provision, directivity and polarization.", label=spec.label
        )
        advice.note(antenna, spec.key, message)
        return
    if azimuth is None:
        advice.note(antenna, spec.key, _("“%(label)s” waits for the azimuth.", label=spec.label))
        return
    values = dict(zip(spec.item, pattern.attenuations(azimuth), strict=True))
    if any(grid.values == values for grid in antenna.named(spec.key)):
        return
    origin = [source, _("its horizontal cut, aimed at %(azimuth)s°.", azimuth=f"{azimuth:.1f}")]
    if shift := round(min(pattern.samples(azimuth)), 1):
        message = _(
            "The peak falls between two steps, so %(dB)s dB is taken off every value.",
            dB=f"{shift:.1f}",
        )
        origin.append(message)
    if antenna.values.get("t_polar") == "M":
        origin.append(_("This assumes that both components have the same pattern."))
    path = join_path(antenna.path, spec.key)
    cells = tuple((join_path(path, key), value) for key, value in values.items())
    basis = (join_path(antenna.path, pattern_key(spec.key)), f"{pattern.sha256} {azimuth}")
    label = _("Use the pattern, aimed at %(azimuth)s°", azimuth=f"{azimuth:.1f}")
    advice.offers.append(Offer(path, (*cells, basis), label, joined(origin)))
