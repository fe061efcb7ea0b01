"""The rulebook: G11 to G14 composed from shared items, in the order of the guidelines' tables.

Forms, checks, the writer, spreadsheets and the item reference all read it.
"""

from ..messages import _
from ..schema import Item, SectionSpec, optional, required
from ..values.codes import PLANNING_ADMINISTRATION, Code
from ..values.numbers import Count
from ..values.text import Text
from . import antennas, procedure, station
from .targets import target


def _notice(notice_type: str) -> SectionSpec:
    station_class = station.station_class(notice_type)
    nature = station.nature_of_service(notice_type)
    closing: tuple[Item, ...]
    if notice_type == "G14":
        place = tuple(item for item in station.TYPICAL_AREA if item.key != "t_radius")
        body = (
            *station.FREQUENCIES,
            station_class,
            nature,
            *station.EMISSION,
            *station.TYPICAL_AREA,
            *station.HOURS,
        )
        closing = (station.SYSTEM_TYPE, procedure.REMARKS)
    else:
        place = station.SITE[2:]
        site = (*station.FREQUENCIES, station_class, *station.EMISSION, *station.SITE)
        if notice_type == "G13":
            body = (*site, *antennas.RECEIVING_ANTENNA, *station.HOURS, nature)
        else:
            body = (*station.IDENTIFICATION, *site, *station.HOURS, station.SITE_ALTITUDE, nature)
        closing = (
            procedure.PLAN_REFERENCE,
            station.SYSTEM_TYPE,
            procedure.REMARKS,
            procedure.PLAN_REMARKS_MET,
        )
    identifying = (station.FREQUENCY, *place, station_class, *station.EMISSION, *station.HOURS)
    return SectionSpec(
        "NOTICE",
        _("Notice"),
        procedure.TYPES[notice_type],
        items=(
            *procedure.opening(notice_type),
            *body,
            *procedure.RESPONSIBILITY,
            *closing,
            *target(identifying),
        ),
        sections=(antennas.antenna(notice_type), procedure.COORD),
    )


NOTICES = {notice_type: _notice(notice_type) for notice_type in procedure.TYPES}

#: For each type, the items that identify an assignment: those of which a target has a twin.
IDENTIFYING = {
    notice_type: tuple(
        key.replace("trg_", "") for key in spec.item if "trg_" in key and "adm_ref" not in key
    )
    for notice_type, spec in NOTICES.items()
}

CHARACTER_SET = "ISO-8859-1"
HEAD = SectionSpec(
    "HEAD",
    _("Head"),
    _("What holds for the whole file."),
    items=(
        Item(
            "t_char_set",
            _("Character set"),
            _("The only one that ITU accepts."),
            Code({CHARACTER_SET: _("Latin-1")}),
            (optional(),),
        ),
        Item("t_d_sent", _("Date sent"), _("The day of the export."), procedure.DAY, (optional(),)),
        Item(
            "t_adm",
            _("Administration"),
            _("Who submits the file."),
            PLANNING_ADMINISTRATION,
            (required(),),
        ),
        Item(
            "t_email_addr",
            _("E-mail address"),
            _("Where the Bureau can reach you."),
            Text(),
            (optional(),),
        ),
    ),
)
TAIL = SectionSpec(
    "TAIL",
    _("Tail"),
    _("The end of the file."),
    items=(
        Item(
            "t_num_notices",
            _("Number of notices"),
            _("Shows that the file is whole."),
            Count("0", "999999999"),
            (required(),),
        ),
    ),
)

NOTICE_SECTIONS = [spec for notice in NOTICES.values() for spec in notice.walk()]
_ALL_SECTIONS = [*NOTICE_SECTIONS, HEAD, TAIL]
#: Every key and section name, each with one of its declarations, for labels and hints.
KNOWN_ITEMS = {item.key: item for spec in reversed(_ALL_SECTIONS) for item in spec.items}
KNOWN_SECTIONS = {spec.key: spec for spec in reversed(_ALL_SECTIONS)}

#: Keys of the T forms that other programs put in G notices: kept, with a warning.
T_FORM_ITEMS = {
    key: Item(key, label, _("An item of the T forms."), Text(), (optional(),))
    for key, label in [
        ("t_pwr_eiv", _("Type of radiated power")),
        ("t_gain_type", _("Type of gain")),
        ("t_elev", _("Elevation angle")),
        ("t_noise_temp", _("Noise temperature")),
    ]
}

#: The keys that the guidelines' text spells otherwise than files in practice do.
GUIDELINES_SPELLING = {
    "t_bdwdth_cde": "t_bdwidth_cde",
    "t_trg_bdwdth_cde": "t_trg_bdwidth_cde",
    "t_bmwdth": "t_bmwidth",
}
ALIASES = {alias: key for key, alias in GUIDELINES_SPELLING.items()} | {
    "t_etry": "t_ctry",
    "t_remark_conds_met": "t_remarks_conds_met",
}
