"""The ANTENNA section of each notice type, and the sections inside it."""

from dataclasses import replace

from .. import reference
from ..conditions import Fact
from ..messages import Message, _
from ..schema import AZIMUTHS, Item, Rule, SectionSpec, forbidden, optional, required, unused
from ..values.base import Kind
from ..values.codes import ANY_AREA, Code
from ..values.numbers import (
    Attenuation,
    Azimuth,
    Degrees,
    DeliveredPower,
    Gain,
    Metres,
    PowerDensity,
    RadiatedPower,
)
from . import facts as when
from . import station, topics
from .procedure import ESSENTIAL, TECHNICAL
from .station import NEEDED_IF_PRIMARY, ONLY_IF_PRIMARY

_DELIVERED, _RADIATED = DeliveredPower(), RadiatedPower()
_GAIN = Gain("-99.9", "999.9")
_IF_DIRECTIONAL = (unused(when.NON_DIRECTIONAL), optional(when.DIRECTIONAL))


def _powers(notice_type: str) -> tuple[Item, ...]:
    delivered: tuple[Rule, ...] = (optional(),)
    radiated: tuple[Rule, ...] = (required(),)
    density = (required(when.ARTICLE_5 & when.PRIMARY), optional())
    if notice_type in {"G12", "G14"}:
        delivered = (required(when.AERONAUTICAL), optional())
        # A directional antenna is asked for its gain anyway, and then needs no more.
        has_gain = (optional(when.DIRECTIONAL),) if notice_type == "G12" else ()
        radiated = (required(when.NOT_AERONAUTICAL), *has_gain, required(when.NO_GAIN), optional())
    return (
        Item(
            "t_pwr_xyz",
            _("Type of power"),
            _("How the powers are measured."),
            Code(reference.meanings(reference.POWER_TYPES, "code", "name")),
            (required(),),
        ),
        Item(
            "t_pwr_ant",
            _("Power to the antenna"),
            _("In dBW, or with a unit: 20 W, 43 dBm."),
            _DELIVERED,
            delivered,
        ),
        Item(
            "t_pwr_dbw",
            _("Radiated power (e.r.p.)"),
            _("In dBW, or with a unit: 1.5 kW. Add e.i.r.p. to have such a figure converted."),
            _RADIATED,
            radiated,
        ),
        Item(
            "t_pwr_dens",
            _("Power density"),
            _("Of the e.r.p., averaged over the worst 4 kHz."),
            PowerDensity("-200.0", "30.0", signed=True),
            (forbidden(when.SECONDARY), *density) if notice_type == "G11" else density,
        ),
    )


DIRECTIVITY = Item(
    "t_ant_dir",
    _("Directivity"),
    _("Whether it favours a direction."),
    Code({"D": _("Directional"), "ND": _("Non-directional")}),
    ESSENTIAL,
)
AZIMUTH = Item(
    "t_azm_max_e",
    _("Azimuth"),
    _("Of the main beam, clockwise from true north."),
    Azimuth(),
    (required(when.DIRECTIONAL & when.NO_SECTOR), *_IF_DIRECTIONAL),
)
BEAMWIDTH = Item(
    "t_bmwdth",
    _("Beamwidth"),
    _("Between the half-power directions."),
    Degrees("0.0", "360.0"),
    (*TECHNICAL, *_IF_DIRECTIONAL),
)
GAIN = Item(
    "t_gain_max",
    _("Maximum gain (dBd)"),
    _("In the main beam, over a half-wave dipole. Add dBi to have such a figure converted."),
    _GAIN,
    (required(when.DIRECTIONAL), optional()),
)
MOUNTING = (
    Item(
        "t_gain_max_horizon",
        _("Gain towards the horizon (dBd)"),
        _("The most in any azimuth, over a half-wave dipole."),
        _GAIN,
        (forbidden(when.SECONDARY), *TECHNICAL, optional()),
    ),
    Item(
        "t_polar",
        _("Polarization"),
        _("Of the wanted signal."),
        Code(reference.meanings(reference.POLARIZATIONS, "code", "meaning")),
        NEEDED_IF_PRIMARY,
    ),
    Item(
        "t_hgt_agl",
        _("Height above ground"),
        _("Of the antenna's centre."),
        Metres("-100", "500", signed=True),
        NEEDED_IF_PRIMARY,
    ),
)
MAXIMUM_HEIGHT = Item(
    "t_eff_hgtmax",
    _("Maximum effective height"),
    _("The greatest over all azimuths."),
    Metres("-3000", "3000", signed=True),
    ONLY_IF_PRIMARY,
)

#: A G13 describes its receiving antenna in the notice itself.
RECEIVING_ANTENNA = tuple(
    replace(item, topic=topics.RECEIVING_ANTENNA) for item in (DIRECTIVITY, BEAMWIDTH, *MOUNTING)
)


def _per_azimuth(stem: str, label: Message, kind: Kind) -> tuple[Item, ...]:
    return tuple(
        Item(
            f"{stem}@azm{azimuth:03}",
            _("%(label)s at %(azimuth)s°", label=label, azimuth=azimuth),
            _("One value for every 10° from true north."),
            kind,
            (required(),),
        )
        for azimuth in AZIMUTHS
    )


HEIGHTS = SectionSpec(
    "ANT_HGT",
    _("Effective heights"),
    _("The antenna's height in metres above the mean terrain from 3 to 15 km away."),
    (forbidden(when.LATER_ANTENNA), *ONLY_IF_PRIMARY),
    _per_azimuth("t_eff_hgt", _("Effective height"), Metres("-9999", "9999", signed=True)),
    most=1,
    is_grid=True,
)
_ATTENUATIONS = _per_azimuth("t_attn", _("Attenuation"), Attenuation("0.0", "99.9"))


def _diagram(key: str, label: Message, polarized: Fact, otherwise: Fact) -> SectionSpec:
    rules = (
        forbidden(when.SECONDARY),
        unused(when.NO_PLAN_ENTRY),
        unused(when.NON_DIRECTIONAL),
        unused(otherwise),
        required(when.PLAN_ENTRY & when.DIRECTIONAL & polarized),
    )
    help_text = _(
        "Attenuation in dB below the main beam, in the horizontal plane, from true north."
    )
    return SectionSpec(key, label, help_text, rules, _ATTENUATIONS, most=1, is_grid=True)


DIAGRAMS = (
    _diagram(
        "ANT_DIAGR_H", _("Diagram, horizontal polarization"), when.HORIZONTAL, when.NOT_HORIZONTAL
    ),
    _diagram("ANT_DIAGR_V", _("Diagram, vertical polarization"), when.VERTICAL, when.NOT_VERTICAL),
)
SECTOR = SectionSpec(
    "ROTATIONAL",
    _("Swept sector"),
    _("For a beam that rotates or sweeps. It may cross north."),
    _IF_DIRECTIONAL,
    (
        Item("t_azm_fr", _("From azimuth"), _("Where the sweep begins."), Azimuth(), (required(),)),
        Item(
            "t_azm_to",
            _("To azimuth"),
            _("Where it ends, going clockwise."),
            Degrees("0.1", "360.0"),
            (required(),),
        ),
    ),
)

_AT_POINT = (forbidden(when.MULTIPOINT), required(when.POINT))
FIXED_RECEIVER = SectionSpec(
    "RX_STATION",
    _("Receiving station"),
    _("The far end of the link."),
    items=(
        Item(
            "t_geo_type",
            _("Kind of location"),
            _("One station, or an area that holds several."),
            Code({"POINT": _("One point"), "MULTIPOINT": _("A polygon")}),
            (required(),),
        ),
        replace(station.SITE_NAME, rules=_AT_POINT),
        replace(station.COUNTRY, rules=_AT_POINT, kind=ANY_AREA),
        *station.position(_AT_POINT),
    ),
    sections=(
        SectionSpec(
            "POINT",
            _("Corner"),
            _("Three to six, in their order around the polygon."),
            (forbidden(when.POINT), required(when.MULTIPOINT)),
            station.position((required(),)),
            fewest=3,
            most=6,
        ),
    ),
)
_KIND, _LONGITUDE, _LATITUDE, _RADIUS, _ZONE = station.area(ANY_AREA)
RECEIVING_AREA = SectionSpec(
    "RX_STATION",
    _("Receiving area"),
    _("Where this antenna is received."),
    items=(_KIND, _LONGITUDE, _LATITUDE, _RADIUS, _ZONE),
)
TRANSMITTING_AREA = SectionSpec(
    "TX_STATION",
    _("Transmitting area"),
    _("Where the mobile stations operate."),
    items=(_KIND, _RADIUS, _ZONE, _LONGITUDE, _LATITUDE),
)


def antenna(notice_type: str) -> SectionSpec:
    powers = _powers(notice_type)
    spec = SectionSpec("ANTENNA", _("Antenna"), _("Its power and how it radiates."), ESSENTIAL)
    if notice_type == "G13":
        help_text = _("The power of the mobile stations that are received.")
        return replace(spec, help=help_text, items=powers, sections=(TRANSMITTING_AREA,))
    if notice_type == "G14":
        return replace(spec, items=(*powers, replace(GAIN, rules=(optional(),))), most=1)
    receiver = FIXED_RECEIVER if notice_type == "G11" else RECEIVING_AREA
    return replace(
        spec,
        items=(*powers, DIRECTIVITY, AZIMUTH, BEAMWIDTH, GAIN, *MOUNTING, MAXIMUM_HEIGHT),
        sections=(HEIGHTS, *DIAGRAMS, SECTOR, receiver),
    )
