"""The rows of a register, grouped by what they seem to be. A person confirms each group."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from notices.ge06 import reference
from notices.ge06.bands import Band, Span, fitting
from notices.ge06.messages import Message, _
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.ge06.values.base import RefusedError, plain
from notices.ge06.values.emission import hertz_of
from notices.ge06.values.numbers import Frequency, readings

from .layout import Layout

#: Rows outside the two bands belong to no notice, and nobody is asked about them.
OUTSIDE = "outside"
_BROADCASTING = re.compile(r"\b(DVB|T?-?DAB|TNT|TDT|DTT|RDF)\b|broadcast|вещани", re.IGNORECASE)
_NARROWEST_CARRIER, _WIDEST_CARRIER, _WIDEST_PMR = Decimal("1.4"), 40, Decimal("0.2")
_KEYS = ("t_freq_assgn", "t_bdwdth_cde")
#: What the rows of a group are called, and the built-in profile that is proposed for them.
_KINDS = {
    "broadcasting": (_("Rows that look like broadcasting"), ""),
    "link": (_("Rows of fixed links"), "fixed-link"),
    "vhf": (_("Rows in 174–230 MHz"), "pmr"),
    "narrow": (_("Rows of narrow channels in 470–862 MHz"), "pmr"),
    "uhf": (_("Rows in 470–862 MHz, in no band of LTE or 5G"), ""),
    "unreadable": (_("Rows with no frequency that can be read"), ""),
    OUTSIDE: (_("Rows outside the bands of the Agreement"), ""),
}


@dataclass
class Group:
    key: str
    #: Their places among the rows that the layout keeps.
    rows: list[int] = field(default_factory=list)
    #: The bands of LTE or 5G that its blocks may lie in. Of several, a person must choose.
    bands: tuple[Band, ...] = ()

    @property
    def description(self) -> Message:
        if len(self.bands) == 1:
            return _("Rows of LTE or 5G in %(band)s", band=Message(self.bands[0].name))
        return _("Rows that fit several bands of LTE or 5G") if self.bands else _KINDS[self.key][0]

    @property
    def proposal(self) -> str:
        """The key of a built-in profile; "" to leave the rows out."""
        return "lte" if self.bands else _KINDS[self.key][1]


def span_of(layout: Layout, row: int) -> Span | None:
    """Without a bandwidth, just the frequency. None if that is unreadable or out of range."""
    values = layout.values(row, _KEYS)
    return _span(*(values.get(key, "") for key in _KEYS))


@lru_cache(maxsize=4096)
def _span(frequency: str, bandwidth: str) -> Span | None:
    centre, width = (
        read_item(KNOWN_ITEMS[key], text, typed=True)[0]
        for key, text in zip(_KEYS, (frequency, bandwidth), strict=True)
    )
    half = hertz_of(width) / 2_000_000 if width else 0
    return Span(Decimal(centre) - half, Decimal(centre) + half) if centre else None


def groups_of(layout: Layout) -> list[Group]:
    """The largest first, and those outside the bands last."""
    spans = [span_of(layout, row) for row in range(len(layout.positions))]
    bands = _bands_by_span(set(filter(None, spans)))
    far_ends = [feed for feed in layout.feeds if feed.target == "rx.t_lat"]
    groups: dict[str, Group] = {}
    for row, span in enumerate(spans):
        cells = layout.table.rows[layout.positions[row]]
        own: tuple[Band, ...] = ()
        if span is None:
            key = OUTSIDE if _is_outside(layout.values(row, _KEYS)) else "unreadable"
        elif span.highest - span.lowest > _WIDEST_CARRIER or _BROADCASTING.search(" ".join(cells)):
            key = "broadcasting"
        elif any(feed.texts[row] for feed in far_ends):
            key = "link"
        elif bands[span]:
            key, own = "imt:" + "|".join(band.name for band in bands[span]), bands[span]
        elif span.lowest < reference.VHF[1]:
            key = "vhf"
        else:
            key = "narrow" if span.highest - span.lowest <= _WIDEST_PMR else "uhf"
        groups.setdefault(key, Group(key, bands=own)).rows.append(row)
    return sorted(groups.values(), key=lambda group: (group.key == OUTSIDE, -len(group.rows)))


def _is_outside(values: dict[str, str]) -> bool:
    try:
        number, _other, unit = readings(plain(values.get(_KEYS[0], "")))
        megahertz = Frequency().conversion(unit)(number)
    except RefusedError:
        return False
    # A bare 806000 may well be in kHz, and someone must say so.
    return not Frequency().allows(megahertz) and bool(unit or not Frequency().likely(megahertz))


def _bands_by_span(spans: set[Span]) -> dict[Span, tuple[Band, ...]]:
    """A block that lies in several bands belongs to the one in which the register pairs it."""
    paired: dict[Span, Band] = {}
    for span in sorted(spans):
        for band in _distinct(fitting(span)):
            if (uplink := band.uplink_of(span)) and uplink in spans:
                paired.setdefault(span, band)
                paired.setdefault(uplink, band)
    found = {}
    for span in spans:
        width = span.highest - span.lowest
        possible = _distinct(fitting(span) or fitting(span, is_uplink=True))
        is_carrier = width == 0 or width >= _NARROWEST_CARRIER
        found[span] = ((paired[span],) if span in paired else possible) if is_carrier else ()
    return found


def _distinct(bands: list[Band]) -> tuple[Band, ...]:
    """Bands with one duplex spacing, such as 20 and n20, give the same notices."""
    by_spacing: dict[Decimal | None, Band] = {}
    for band in bands:
        by_spacing.setdefault(band.mobile and band.mobile.lowest - band.base.lowest, band)
    return tuple(by_spacing.values())
