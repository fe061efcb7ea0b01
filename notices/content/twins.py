"""The other end of a station: the G13 of a G12, and the reverse of a fixed link.

A twin is another assignment. It takes no Plan entry, expiry, agreement or remark, since those
were given for the first one's frequency and site.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from notices.ge06 import CheckedNotice, Section, natures, reference, system_types
from notices.ge06.bands import BANDS, Band, Span, fitting
from notices.ge06.checked import CheckedSection
from notices.ge06.geography.links import SHORTEST_METRES, Position, link_between
from notices.ge06.messages import Message, _, joined
from notices.ge06.readings import read_item
from notices.ge06.rulebook import facts, station
from notices.ge06.rulebook.antennas import RECEIVING_ANTENNA
from notices.ge06.rulebook.procedure import BAND, CATEGORY, CATEGORY_REASON, RR_PROVISION
from notices.ge06.schema import Item

#: For each class of land station, that of the mobile stations in the same service.
MOBILE_CLASS = {
    "AL": "AM",
    "FA": "MA",
    "FB": "ML",
    "FC": "MS",
    "FD": "MA",
    "FG": "MA",
    "FL": "MO",
    "FP": "MS",
    "NL": "RM",
    "RN": "NR",
}
#: What a twin adds to the reference of its other end, by its own type.
ENDINGS = {"G13": "-RX", "G11": "-REV"}
#: A system type describes the receiver. These describe a mobile's, which a G13's is not.
_RECEIVED_ON_LAND = {"RA1": "RA2", "BC": "", "BD": ""}

_SITE = tuple(item.key for item in station.SITE)
_AT_BOTH_ENDS = (
    *("t_emi_cls", "t_bdwdth_cde", "t_op_hh_fr", "t_op_hh_to"),
    *("t_is_pub_req", "t_op_agcy", "t_addr_code", "t_d_inuse"),
)
_EQUIPMENT = (
    *("t_pwr_xyz", "t_pwr_ant", "t_pwr_dbw", "t_pwr_dens"),
    *("t_ant_dir", "t_bmwdth", "t_gain_max", "t_polar"),
)


class Twin(NamedTuple):
    #: Without a reference.
    notice: Section
    #: What was taken from where.
    note: Message


def possible_bands(g12: CheckedSection) -> list[Band]:
    """The chosen band, or else all that hold the block. None unless it is LTE or 5G."""
    chosen, block = BANDS.get(_read(g12, BAND)), Span.of(g12.values)
    if chosen and (block is None or chosen.base.holds(block)):
        return [chosen]
    codes = _read(g12, station.SYSTEM_TYPE).split() + g12.values.get("t_nat_srv", "").split()
    is_imt = chosen or "ND" in codes or "IM" in codes
    return fitting(block) if block and is_imt else []


def uplinks(g12: CheckedSection) -> dict[Band, Span | None]:
    """Where the mobiles would transmit in each possible band."""
    block = Span.of(g12.values)
    return {band: band.uplink_of(block) for band in possible_bands(g12)} if block else {}


def is_band_in_doubt(g12: CheckedSection) -> bool:
    return len(set(uplinks(g12).values())) > 1


def is_downlink_only(g12: CheckedSection) -> bool:
    bands = possible_bands(g12)
    return bool(bands) and all(band.mobile is None for band in bands)


def g13_of(checked: CheckedNotice) -> Twin:
    """From a G12 that was checked as a draft. The mobiles' power is left to the drafter."""
    g12 = checked.root
    if g12 is None:
        raise ValueError("Only a G12 has a G13.")
    g13 = _begin("G13", g12, _SITE)
    notes = [_("The site, emission, hours and areas are those of the G12."), *_plan_note(g12)]
    notes.append(_pair_frequency(g12, g13))
    _keep_category(checked, g13)
    if mobile_class := MOBILE_CLASS.get(g12.values.get("t_stn_cls", "")):
        _set_codes(g12, g13, mobile_class)
        notes.append(_("The class %(code)s is that of its mobiles.", code=mobile_class))
    mobiles = g13.add("ANTENNA")
    if antennas := g12.named("ANTENNA"):
        notes.append(_take_antenna(antennas, g13, mobiles))
    for area in _distinct(area for antenna in antennas for area in antenna.named("RX_STATION")):
        mobiles.add("TX_STATION").values = dict(area.source.values)
    return Twin(g13, joined(notes))


def _pair_frequency(g12: CheckedSection, g13: Section) -> Message:
    by_band = uplinks(g12)
    names = joined((Message(band.name) for band in by_band), ", ")
    if is_band_in_doubt(g12):
        return _("The frequency is left empty, since it differs between %(bands)s.", bands=names)
    uplink = next(iter(by_band.values()), None)
    if uplink is None:
        return _("The G12 does not tell the frequency of the mobiles.")
    g13.set("t_freq_assgn", uplink.as_values()["t_freq_assgn"])
    if (chosen := _read(g12, BAND)) in {band.name for band in by_band}:
        g13.set(BAND.key, chosen)
    return _("%(span)s MHz is the paired block in %(bands)s.", span=str(uplink), bands=names)


def _keep_category(checked: CheckedNotice, g13: Section) -> None:
    """The drafter's category holds for the mobiles if one later allocation covers both."""
    frequency, allocation = g13.get("t_freq_assgn"), checked.allocation
    if not (checked.root and frequency and allocation and allocation.later()):
        return
    if allocation._replace(megahertz=float(frequency)).later() == allocation.later():
        g13.values |= _typed(checked.root, (CATEGORY.key, CATEGORY_REASON.key))


def _set_codes(g12: CheckedSection, g13: Section, mobile_class: str) -> None:
    g13.set("t_stn_cls", mobile_class)
    given = g12.values.get("t_nat_srv", "").split()
    g13.set("t_nat_srv", " ".join(code for code in given if code in natures.of_class(mobile_class)))
    band = reference.band_of(g12.number("t_freq_assgn") or 0)
    valid = {
        code
        for protection in (system_types.DVB_T, system_types.T_DAB)
        for code in system_types.offered(protection, mobile_class, band)
    }
    codes = (_RECEIVED_ON_LAND.get(code, code) for code in _read(g12, station.SYSTEM_TYPE).split())
    g13.set("t_system_type", " ".join(code for code in codes if code in valid))


def _take_antenna(antennas: list[CheckedSection], g13: Section, mobiles: Section) -> Message:
    """A G13 has room for one antenna. A blend of several would describe none that exists."""
    measured = [antenna for antenna in antennas if "t_hgt_agl" in antenna.values]
    highest = max(measured, key=lambda one: int(one.values["t_hgt_agl"]), default=antennas[0])
    g13.values |= _typed(highest, (item.key for item in RECEIVING_ANTENNA))
    mobiles.values |= _typed(highest, ["t_pwr_xyz"])
    if len(antennas) == 1:
        return _("The receiving antenna and the type of power are those of its antenna.")
    return _(
        "The receiving antenna and the type of power are those of antenna %(number)s of "
        "%(count)s. A G13 describes one antenna, and no other is given as higher.",
        number=antennas.index(highest) + 1,
        count=len(antennas),
    )


def _distinct(areas: Iterable[CheckedSection]) -> list[CheckedSection]:
    """Compared as they are understood, however they were typed."""
    found: dict[frozenset[tuple[str, str]], CheckedSection] = {}
    for area in areas:
        given = {key: text for key, text in area.source.values.items() if area.applies(key)}
        if not area.source.is_blank():
            found.setdefault(frozenset((given | area.values).items()), area)
    return list(found.values())


def far_ends(g11: CheckedSection) -> dict[Position, tuple[CheckedSection, CheckedSection]]:
    """Each point that receives the link, with the first antenna that serves it."""
    ends: dict[Position, tuple[CheckedSection, CheckedSection]] = {}
    for antenna in g11.named("ANTENNA"):
        for receiver in antenna.named("RX_STATION"):
            if receiver.values.get("t_geo_type") == "POINT" and (place := receiver.position()):
                ends.setdefault(place, (antenna, receiver))
    return ends


def reverse_link(g11: CheckedSection, far_end: Position) -> Twin:
    """From one of the `far_ends` back to the site."""
    antenna, receiver = far_ends(g11)[far_end]
    reverse = _begin("G11", g11, ("t_stn_cls", "t_nat_srv", "t_system_type"))
    reverse.values |= _typed(receiver, _SITE)
    aimed_back = reverse.add("ANTENNA")
    aimed_back.values = _typed(antenna, _EQUIPMENT)
    aimed_back.add("RX_STATION").values = {"t_geo_type": "POINT", **_typed(g11, _SITE)}
    notes = [
        _(
            "The two sites are swapped. Emission, codes, hours, powers, gain, beamwidth, "
            "polarization and directivity are copied: check that they hold at this end."
        ),
        *_plan_note(g11),
    ]
    if (site := g11.position()) and antenna.values.get("t_ant_dir") != "ND":
        link = link_between(far_end, site)
        if link.metres >= SHORTEST_METRES:
            aimed_back.set("t_azm_max_e", link.written_azimuth)
            notes.append(_("The azimuth is worked out from the coordinates, on WGS84."))
    return Twin(reverse, joined(notes))


def _begin(notice_type: str, first: CheckedSection, also: Iterable[str]) -> Section:
    twin = Section("NOTICE", {"t_notice_type": notice_type, "t_action": "ADD"})
    if provision := first.values.get("t_prov"):
        coordinates = provision == facts.ARTICLE_4_PROVISION
        twin.set("t_prov", provision if coordinates else RR_PROVISION[notice_type])
    twin.values |= _typed(first, (*_AT_BOTH_ENDS, *also))
    return twin


def _plan_note(first: CheckedSection) -> list[Message]:
    if first.values.get("t_prov") != facts.PLAN_ENTRY_PROVISION:
        return []
    return [_("The Plan entry is not taken over. If one covers this end, choose No. 5.1.3.")]


def _typed(section: CheckedSection, keys: Iterable[str]) -> dict[str, str]:
    """As the drafter wrote them, so that a wrong value shows as wrong in the twin too."""
    return {key: text for key in keys if (text := section.source.values.get(key))}


def _read(notice: CheckedSection, item: Item) -> str:
    """Also where the item does not go into the file, as a secondary station's system type."""
    return read_item(item, notice.source.get(item.key), typed=True)[0]


def lacking_reverse_links(
    root: CheckedSection, served: Collection[tuple[float | None, float | None]]
) -> list[Twin]:
    """One for each receiving point that has none. `served` are the sites of those that exist."""
    ends = far_ends(root)
    # A twin whose site was corrected since still stands for its point.
    lacking = max(len(ends) - len(served), 0)
    return [reverse_link(root, end) for end in [end for end in ends if end not in served][:lacking]]
