"""Items that describe the station, its place and its emission."""

from dataclasses import replace

from .. import reference
from ..messages import Message, _
from ..schema import Item, Repeat, Rule, forbidden, optional, required, unused
from ..values.codes import PLANNING_AREA, Code, OpenCode, Symbol, SystemType
from ..values.coordinates import LATITUDE, LONGITUDE
from ..values.emission import Bandwidth, EmissionClass
from ..values.numbers import Frequency, Kilometres, Metres
from ..values.text import Text
from ..values.times import Hour
from . import facts as when
from . import topics
from .procedure import CUSTOMARY, ESSENTIAL, TECHNICAL

#: The rules of an item that only a primary service must give, and of one that only it may.
NEEDED_IF_PRIMARY = (*TECHNICAL, required(when.DESCRIBING & when.PRIMARY), optional())
ONLY_IF_PRIMARY = (forbidden(when.SECONDARY), *NEEDED_IF_PRIMARY)

_ARTICLE_5_ONLY = (forbidden(when.ARTICLE_4), *TECHNICAL, optional(when.ARTICLE_5))

IDENTIFICATION = (
    Item(
        "t_call_sign",
        _("Call signs"),
        _("Under Article 19. Part several by commas."),
        Text(10),
        _ARTICLE_5_ONLY,
        topics.OPERATION,
        Repeat.PHRASES,
    ),
    Item(
        "t_station_id",
        _("Station identification"),
        _("What the station sends to identify itself."),
        Text(20),
        _ARTICLE_5_ONLY,
        topics.OPERATION,
    ),
)

FREQUENCY = Item(
    "t_freq_assgn",
    _("Assigned frequency"),
    _("The centre of the assigned band. Its two edges, such as 791-801, also give the bandwidth."),
    Frequency(),
    ESSENTIAL,
    topics.EMISSION,
)
FREQUENCIES = (
    FREQUENCY,
    Item(
        "t_freq_carr",
        _("Carrier frequency"),
        _("If it is not the centre of the band."),
        FREQUENCY.kind,
        (*TECHNICAL, required(when.DESCRIBING & when.OFFSET_CARRIER), optional()),
        topics.EMISSION,
    ),
)
EMISSION = (
    Item(
        "t_emi_cls",
        _("Class of emission"),
        _("Three to five symbols, such as G7W."),
        EmissionClass(),
        ESSENTIAL,
        topics.EMISSION,
    ),
    Item(
        "t_bdwdth_cde",
        _("Necessary bandwidth"),
        _("With its unit (200 kHz) or as a code (200K)."),
        Bandwidth(),
        ESSENTIAL,
        topics.EMISSION,
    ),
)
HOURS = (
    Item(
        "t_op_hh_fr",
        _("Daily from (UTC)"),
        _("In UTC, not local time. 00:00 for all day."),
        Hour("0000", "2359"),
        ESSENTIAL,
        topics.OPERATION,
    ),
    Item(
        "t_op_hh_to",
        _("Daily until (UTC)"),
        _("In UTC, not local time. 24:00 for all day."),
        Hour("0001", "2400"),
        ESSENTIAL,
        topics.OPERATION,
    ),
)


def station_class(notice_type: str) -> Item:
    rows = [row for row in reference.STATION_CLASSES if notice_type in row["notice_types"]]
    help_text = (
        _("The mobile stations that are received.")
        if notice_type == "G13"
        else _("What the station is.")
    )
    classes = Code(reference.meanings(rows, "code", "name"))
    return Item("t_stn_cls", _("Class of station"), help_text, classes, CUSTOMARY, topics.STATION)


def nature_of_service(notice_type: str) -> Item:
    rows, kind = reference.NATURES_OF_SERVICE, Code
    if notice_type == "G11":
        rows = [row for row in rows if row["allowed_in_g11"] == "yes"]
    else:
        kind = OpenCode
    return Item(
        "t_nat_srv",
        _("Nature of service"),
        _("Choose all that apply."),
        kind(reference.meanings(rows, "code", "meaning")),
        ESSENTIAL,
        topics.OPERATION,
        Repeat.CODES,
    )


def position(rules: tuple[Rule, ...], topic: Message | None = None) -> tuple[Item, Item]:
    return (
        Item("t_long", _("Longitude"), _("Such as 7.1 or 7 06 00 E."), LONGITUDE, rules, topic),
        Item(
            "t_lat",
            _("Latitude"),
            _("Such as 46.5833 or 46 35 00 N. You can paste both coordinates here."),
            LATITUDE,
            rules,
            topic,
        ),
    )


COUNTRY = Item(
    "t_ctry",
    _("Geographical area"),
    _("Where the antenna stands."),
    PLANNING_AREA,
    ESSENTIAL,
    topics.STATION,
)
SITE_NAME = Item(
    "t_site_name",
    _("Site name"),
    _("Best in capitals, digits and spaces."),
    Text(30),
    ESSENTIAL,
    topics.STATION,
)
SITE = (COUNTRY, SITE_NAME, *position(ESSENTIAL, topics.STATION))
SITE_ALTITUDE = Item(
    "t_site_alt",
    _("Site altitude"),
    _("Ground level above the sea."),
    Metres("-1000", "8850", signed=True),
    NEEDED_IF_PRIMARY,
    topics.STATION,
)
SYSTEM_TYPE = Item(
    "t_system_type",
    _("System type"),
    _(
        "Sets the protection ratios: one code against DVB-T, and in VHF one against T-DAB. "
        "LTE takes ND. ITU names no code for 5G; ND is the nearest."
    ),
    SystemType(),
    ONLY_IF_PRIMARY,
    topics.ALLOCATION,
    Repeat.CODES,
)

CIRCLE_OR_ZONE = Code({"CIRCLE": _("A circle"), "ZONE": _("A whole geographical area")})


def area(zones: Symbol) -> tuple[Item, Item, Item, Item, Item]:
    """Kind, longitude, latitude, radius and zone of a circle or a whole area."""
    in_circle = (unused(when.ZONE), required(when.CIRCLE))
    return (
        Item(
            "t_geo_type",
            _("Kind of location"),
            _("How the area is described."),
            CIRCLE_OR_ZONE,
            (required(),),
        ),
        *position(in_circle),
        Item(
            "t_radius",
            _("Radius"),
            _("Around the centre, in whole kilometres."),
            Kilometres("0", "99999"),
            in_circle,
        ),
        Item(
            "t_zone_id",
            _("Zone"),
            _("The geographical area that is covered."),
            zones,
            (unused(when.CIRCLE), required(when.ZONE)),
        ),
    )


TYPICAL_AREA = tuple(
    replace(
        item,
        rules=ESSENTIAL if item.key == "t_geo_type" else (*TECHNICAL, *item.rules),
        topic=topics.STATION,
    )
    for item in area(PLANNING_AREA)
)
