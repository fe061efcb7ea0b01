"""Take a notice from a file into the form in which a drafter would have typed it."""

from contextlib import suppress

from notices.ge06 import Section
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.ge06.rulebook.antennas import HEIGHTS, MAXIMUM_HEIGHT
from notices.ge06.schema import Repeat
from notices.ge06.values.coordinates import Coordinate

from .document import storable

_REPEATED = {key: item.repeat for key, item in KNOWN_ITEMS.items() if item.repeat}
_REPEATED["t_adm"] = Repeat.CODES
_COORDINATES = {
    key: item.kind for key, item in KNOWN_ITEMS.items() if isinstance(item.kind, Coordinate)
}


def as_draft(notice: Section) -> Section:
    """A copy without what a draft works out for itself, and with repeated keys on one line."""
    draft = _typed(notice)
    if "t_prov" in draft.values:
        draft.values.pop("t_fragment", None)
    if antennas := draft.named("ANTENNA"):
        first = antennas[0]
        heights = [text for grid in first.named(HEIGHTS.key) for text in grid.values.values()]
        # If something is missing or wrong, the check will say what.
        with suppress(KeyError, ValueError):
            if max(map(int, heights)) == int(first.values[MAXIMUM_HEIGHT.key]):
                del first.values[MAXIMUM_HEIGHT.key]
    return draft


def _typed(section: Section) -> Section:
    values = section.values.copy()
    # Decoding leaves no other character that a database refuses, and a key holds none.
    if "" in values.values() or "\x00" in "".join(values.values()):
        values = {key: storable(text) for key, text in values.items() if text}
    for key in values.keys() & _REPEATED.keys():
        values[key] = _REPEATED[key].join(values[key].split("\n"))
    for key in values.keys() & _COORDINATES.keys():
        values[key] = _COORDINATES[key].keeping_doubt(values[key])
    return Section(section.name, values, [_typed(child) for child in section.children], section.id)
