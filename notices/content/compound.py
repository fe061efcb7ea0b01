"""One text that stands for several items: two coordinates, two band edges, or a row of a grid.

>>> spread("t_long", "43.607, 3.898")
{'t_lat': '43.607', 't_long': '3.898'}
>>> spread("t_lat", "3°53′53″E 43°36′25″N")
{'t_lat': '43°36′25″N', 't_long': '3°53′53″E'}
>>> spread("t_lat", "43,6"), spread("t_lat", "43 36")
({'t_lat': '43,6'}, {'t_lat': '43 36'})
"""

import re

from notices.ge06 import Section
from notices.ge06.bands import BANDS, Span
from notices.ge06.notice import join_path, split_path
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.ge06.rulebook.procedure import BAND

from . import grids

#: The editor's list of blocks. It is stored as a band, a frequency and a bandwidth.
BLOCK = "block"
_PARTING = re.compile(r"\s*[;/,]\s*|\s+")
_LONGEST_PAIR = 100


def spread(path: str, text: str) -> dict[str, str]:
    """Text by path."""
    parent, key = split_path(path)
    if key in {"t_lat", "t_long"} and not _value(key, text) and (pair := _coordinates(text)):
        return {join_path(parent, "t_lat"): pair[0], join_path(parent, "t_long"): pair[1]}
    if path == "t_freq_assgn" and (edges := Span.typed(text)):
        return edges.as_values()
    if path == BLOCK:
        band, _bar, span = text.partition("|")
        block = Span.typed(span)
        return {BAND.key: band, **block.as_values()} if block and band in BANDS else {}
    return grids.spread(path, text)


def block_of(notice: Section) -> str:
    """As the list of blocks would name the notice's."""
    keys = ("t_freq_assgn", "t_bdwdth_cde")
    span = Span.of({key: value for key in keys if (value := _value(key, notice.get(key)))})
    return f"{notice.get(BAND.key)}|{span}" if span else ""


def _value(key: str, text: str) -> str:
    return read_item(KNOWN_ITEMS[key], text, typed=True)[0]


def _coordinates(text: str) -> tuple[str, str] | None:
    """Latitude first, as maps give them, unless hemispheres say otherwise."""
    text = text.strip(" ()")
    pairs = []
    for parting in _PARTING.finditer(text) if len(text) <= _LONGEST_PAIR else ():
        first, second = text[: parting.start()], text[parting.end() :]
        is_lettered = re.search("[NS]", second.upper()) and re.search("[EW]", first.upper())
        latitude, longitude = (second, first) if is_lettered else (first, second)
        if _value("t_lat", latitude) and _value("t_long", longitude):
            # A bare comma may be a decimal one, and a space may part degrees from minutes.
            is_plain = parting[0].strip() in {";", "/"} or parting[0] == ", "
            if is_plain or not (first.isdigit() or second.isdigit()):
                pairs.append((is_plain, latitude, longitude))
    pairs = [pair for pair in pairs if pair[0]] or pairs
    return pairs[0][1:] if len(pairs) == 1 else None
