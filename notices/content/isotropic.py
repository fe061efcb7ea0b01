"""Refer the isotropic powers and gains of a T notice to a half-wave dipole, as G notices do."""

from collections.abc import Iterator

from notices.ge06 import Section
from notices.ge06.messages import Message, _, excerpt
from notices.ge06.notice import join_path
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.ge06.values.numbers import DIPOLE_GAIN_DBI
from notices.ge06.values.radiators import mark_in

from .labels import label_of

#: Each marker of the T forms, with the items that it speaks of and what its value I stands for.
_MARKERS = {
    "t_pwr_eiv": (("t_pwr_dbw",), "e.i.r.p."),
    "t_gain_type": (("t_gain_max", "t_gain_max_horizon"), "dBi"),
}


def refer_to_dipole(notice: Section) -> list[Message]:
    """Convert the values and drop their markers. Returns what was done."""
    done = []
    for marker, (keys, mark) in _MARKERS.items():
        for path in list(_isotropic_sections(notice, marker)):
            for key in keys:
                place = join_path(path, key)
                if (text := notice.get(place)) and not mark_in(text):
                    # A text that is no number keeps the mark, for whoever mends it.
                    marked = f"{text} {mark}"
                    value = read_item(KNOWN_ITEMS[key], marked, typed=True)[0] or marked
                    notice.set(place, value)
                    message = _(
                        "%(label)s: “%(text)s” became “%(value)s”, since %(marker)s=I means "
                        "%(mark)s, which is %(gain)s dB higher.",
                        label=label_of(notice, place),
                        text=excerpt(text),
                        value=excerpt(value),
                        marker=marker,
                        mark=mark,
                        gain=str(DIPOLE_GAIN_DBI),
                    )
                    done.append(message)
        holders = [s for _path, s in notice.walk() if s.get(marker).strip().upper() == "I"]
        for section in holders:
            del section.values[marker]
        if holders:
            done.append(_("%(marker)s=I was dropped: a G notice has no such item.", marker=marker))
    return done


def _isotropic_sections(
    section: Section, marker: str, path: str = "", inherited: str = ""
) -> Iterator[str]:
    """A marker holds for its section, and for those inside it that have none of their own."""
    said = section.get(marker).strip().upper() or inherited
    if said == "I":
        yield path
    for child in section.children:
        yield from _isotropic_sections(child, marker, join_path(path, child.step), said)
