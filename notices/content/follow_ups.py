"""The next notice in an assignment's life, with all that is known filled in."""

from enum import StrEnum

from notices.ge06 import CheckedNotice, Section
from notices.ge06.messages import Message, _
from notices.ge06.rulebook import IDENTIFYING, facts
from notices.ge06.rulebook.procedure import RR_PROVISION
from notices.ge06.rulebook.targets import TARGET_REFERENCE, target_key

from .twins import far_ends, is_downlink_only


class FollowUp(StrEnum):
    RESEND = "resend"
    MODIFY = "modify"
    SUPPRESS = "suppress"
    WITHDRAW = "withdraw"
    NOTIFY = "notify"
    RESUBMIT = "resubmit"
    FINAL = "final"
    RESTART = "restart"
    RECEIVE = "receive"
    REVERSE = "reverse"

    @property
    def is_twin(self) -> bool:
        """It begins another assignment, and is no step in the life of this one."""
        return self in {FollowUp.RECEIVE, FollowUp.REVERSE}

    @property
    def label(self) -> Message:
        return {
            FollowUp.RESEND: _("Correct and resend"),
            FollowUp.MODIFY: _("Change it (MODIFY)"),
            FollowUp.SUPPRESS: _("Remove it (SUPPRESS)"),
            FollowUp.WITHDRAW: _("Take it back (WITHDRAW)"),
            FollowUp.NOTIFY: _("Notify under Article 5"),
            FollowUp.RESUBMIT: _("Resubmit with a commitment"),
            FollowUp.FINAL: _("Send the final characteristics"),
            FollowUp.RESTART: _("Start again (ADD)"),
            FollowUp.RECEIVE: _("Add its G13 (mobiles)"),
            FollowUp.REVERSE: _("Add the reverse link"),
        }[self]

    @classmethod
    def twins_for(cls, checked: CheckedNotice, twin_count: int = 0) -> list["FollowUp"]:
        """The twin that a notice can have, given how many it has already."""
        root = checked.root
        if root is None or root.values.get("t_action") not in facts.DESCRIBING.values:
            return []
        notice_type = root.values.get("t_notice_type")
        if notice_type == "G12" and not twin_count and not is_downlink_only(root):
            return [cls.RECEIVE]
        return [cls.REVERSE] if notice_type == "G11" and twin_count < len(far_ends(root)) else []

    def of(self, source: Section, notice_type: str, target: dict[str, str]) -> Section:
        """The next notice of the same assignment, aimed at the notice with the `target` values."""
        notice = source.copy()
        # What was said of the earlier notice is not known of the next.
        notice.set("t_d_adm_ntc", "")
        if self is not FollowUp.RESEND:
            notice.set("t_is_resub", "")
            notice.set("t_signed_commitment", "")
        if target or self in {FollowUp.NOTIFY, FollowUp.RESTART}:
            _aim(notice, target)
        match self:
            case FollowUp.MODIFY | FollowUp.FINAL:
                notice.set("t_action", "MODIFY")
            case FollowUp.SUPPRESS | FollowUp.WITHDRAW:
                notice.set("t_action", self.name)
                notice.set("t_d_expiry", "")
            case FollowUp.RESTART:
                notice.set("t_action", "ADD")
            case FollowUp.NOTIFY:
                own = {key: target[key] for key in _ONLY_UNDER_ARTICLE_5 if key in target}
                notice.values = own | notice.values
                notice.set("t_fragment", "")
                notice.set("t_prov", RR_PROVISION[notice_type])
                notice.set("t_action", "MODIFY" if target else "ADD")
            case FollowUp.RESUBMIT:
                notice.values |= {"t_is_resub": "TRUE", "t_signed_commitment": "TRUE"}
        return notice


#: A notice for the List may lack them. They then stay as the Master Register has them.
_ONLY_UNDER_ARTICLE_5 = ("t_d_inuse", "t_addr_code", "t_op_agcy", "t_op_hh_fr", "t_op_hh_to")


def _aim(notice: Section, known: dict[str, str]) -> None:
    """Make the assignment with these values the target, in place of any earlier one."""
    notice.values = {key: text for key, text in notice.values.items() if "_trg_" not in key}
    if reference := known.get("t_adm_ref_id"):
        notice.set(TARGET_REFERENCE, reference)
    else:
        for key in IDENTIFYING.get(known.get("t_notice_type", ""), ()):
            notice.set(target_key(key), known.get(key, ""))


def without_unused(notice: Section, checked: CheckedNotice) -> Section:
    """A removal need not drag the whole station along as kept values."""
    unused = checked.root.plan.left_out if checked.root else frozenset()
    values = {key: text for key, text in notice.values.items() if key not in unused}
    return Section(notice.name, values, [c for c in notice.children if c.name not in unused])
