"""Notices with the gaps that a register of masts leaves."""

from notices.content.shape import discard
from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from tests.helpers import example_notice

LONG_NAME = "CHEMIN DE LA CROIX DE FER, LIEU-DIT LES PINS"
POWER = "ANTENNA-1.t_pwr_dbw"
_GAPS = {
    *("t_pwr_dbw", "t_pwr_ant", "t_pwr_dens", "t_polar", "t_radius", "t_addr_code", "t_d_inuse"),
    *("t_site_alt", "t_eff_hgtmax", "t_plan_adm_ref_id"),
}


def lacking(notice_type, reference, **values):
    site = {"t_lat": "46.5", "t_long": "7.5", "t_site_name": LONG_NAME}
    procedure = {
        "t_adm_ref_id": reference,
        "t_prov": {"G12": "RR11.2", "G13": "RR11.9"}[notice_type],
    }
    notice = example_notice(notice_type, **site, **procedure)
    discard(notice, "ANTENNA-1.ANT_HGT")
    for path, section in notice.walk():
        gaps = _GAPS | {"t_lat", "t_long"} if path else _GAPS
        section.values = {key: text for key, text in section.values.items() if key not in gaps}
    for path, text in values.items():
        notice.set(path, text)
    return notice


def stored(member, notice):
    return create_draft(member, notice, Message("Created"))
