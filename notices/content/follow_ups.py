"""The next notice in an assignment's life, with all that is known filled in."""

from enum import StrEnum

from notices.ge06 import Category, CheckedNotice, Section
from notices.ge06.messages import Message, _
from notices.ge06.rulebook import IDENTIFYING, NOTICES, facts
from notices.ge06.rulebook.antennas import RECEIVING_ANTENNA
from notices.ge06.rulebook.procedure import RR_PROVISION
from notices.ge06.rulebook.targets import TARGET_REFERENCE, target_key

#: What a G13 says of the mobile stations, which a G12 does not tell.
_OF_THE_MOBILES = ("t_freq_assgn", "t_freq_carr", "t_stn_cls", "t_system_type")


class FollowUp(StrEnum):
    RESEND = "resend"
    MODIFY = "modify"
    SUPPRESS = "suppress"
    WITHDRAW = "withdraw"
    NOTIFY = "notify"
    RESUBMIT = "resubmit"
    RECEIVE = "receive"

    @property
    def label(self) -> Message:
        return {
            FollowUp.RESEND: _("Correct and resend"),
            FollowUp.MODIFY: _("Change it (MODIFY)"),
            FollowUp.SUPPRESS: _("Remove it (SUPPRESS)"),
            FollowUp.WITHDRAW: _("Take it back (WITHDRAW)"),
            FollowUp.NOTIFY: _("Notify under Article 5"),
            FollowUp.RESUBMIT: _("Resubmit with a commitment"),
            FollowUp.RECEIVE: _("Start its G13"),
        }[self]

    @classmethod
    def offered(cls, checked: CheckedNotice, *, is_exported: bool) -> list["FollowUp"]:
        values = checked.values
        describes = values.get("t_action") in facts.DESCRIBING.values
        coordinates = values.get("t_prov") == facts.ARTICLE_4_PROVISION
        assigned = is_exported and describes
        conditions = {
            cls.RESEND: is_exported,
            cls.MODIFY: assigned,
            cls.SUPPRESS: assigned,
            cls.WITHDRAW: is_exported and values.get("t_action") != "WITHDRAW",
            cls.NOTIFY: assigned and coordinates,
            cls.RESUBMIT: assigned and not coordinates and checked.category is Category.PRIMARY,
            cls.RECEIVE: describes and values.get("t_notice_type") == "G12",
        }
        return [follow_up for follow_up, holds in conditions.items() if holds]

    def of(self, earlier: Section, checked: CheckedNotice) -> Section:
        notice, known = earlier.copy(), checked.values
        # What was said of the earlier notice is not known of the next.
        notice.set("t_d_adm_ntc", "")
        if self is not FollowUp.RESEND:
            notice.set("t_is_resub", "")
            notice.set("t_signed_commitment", "")
        match self:
            case FollowUp.MODIFY | FollowUp.SUPPRESS | FollowUp.WITHDRAW:
                if known["t_action"] in facts.DESCRIBING.values:
                    _aim(notice, known)
                notice.set("t_action", self.name)
            case FollowUp.NOTIFY:
                _aim(notice, {})
                notice.values |= {"t_prov": RR_PROVISION[known["t_notice_type"]], "t_action": "ADD"}
            case FollowUp.RESUBMIT:
                notice.values |= {"t_is_resub": "TRUE", "t_signed_commitment": "TRUE"}
            case FollowUp.RECEIVE:
                return _receiving_side(notice, known)
        return notice


def _aim(notice: Section, known: dict[str, str]) -> None:
    """Make the assignment with these values the target, in place of any earlier one."""
    notice.values = {key: text for key, text in notice.values.items() if "_trg_" not in key}
    if "t_adm_ref_id" in known:
        notice.set(TARGET_REFERENCE, known["t_adm_ref_id"])
    else:
        for key in IDENTIFYING.get(known.get("t_notice_type", ""), ()):
            notice.set(target_key(key), known.get(key, ""))


def _receiving_side(g12: Section, known: dict[str, str]) -> Section:
    _aim(g12, {})
    shared = NOTICES["G13"].item.keys() - {*_OF_THE_MOBILES, "t_remarks"}
    g13 = Section("NOTICE", {key: text for key, text in g12.values.items() if key in shared})
    g13.values |= {"t_notice_type": "G13", "t_action": "ADD"}
    if known.get("t_prov") == RR_PROVISION["G12"]:
        g13.set("t_prov", RR_PROVISION["G13"])
    if antennas := g12.named("ANTENNA"):
        for item in RECEIVING_ANTENNA:
            g13.set(item.key, antennas[0].get(item.key))
    mobiles = g13.add("ANTENNA")
    for area in [area for antenna in antennas for area in antenna.named("RX_STATION")]:
        if all(area.values != taken.values for taken in mobiles.children):
            mobiles.add("TX_STATION").values = area.values
    return g13


def without_unused(notice: Section, checked: CheckedNotice) -> Section:
    """A removal need not drag the whole station along as kept values."""
    unused = checked.root.plan.left_out if checked.root else frozenset()
    values = {key: text for key, text in notice.values.items() if key not in unused}
    return Section(notice.name, values, [c for c in notice.children if c.name not in unused])
