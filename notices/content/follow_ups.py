"""The next notice in an assignment's life, with all that is known filled in."""

from enum import StrEnum

from notices.ge06 import Category, CheckedNotice, Section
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
            FollowUp.RECEIVE: _("Add its G13 (mobiles)"),
            FollowUp.REVERSE: _("Add the reverse link"),
        }[self]

    @classmethod
    def offered(
        cls, checked: CheckedNotice, *, is_exported: bool, twin_count: int = 0
    ) -> list["FollowUp"]:
        """`twin_count` is how many twins the notice has already."""
        if (root := checked.root) is None:
            return []
        values, notice_type = root.values, root.values.get("t_notice_type")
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
            cls.RECEIVE: describes
            and notice_type == "G12"
            and not twin_count
            and not is_downlink_only(root),
            cls.REVERSE: describes and notice_type == "G11" and twin_count < len(far_ends(root)),
        }
        return [follow_up for follow_up, holds in conditions.items() if holds]

    def of(self, earlier: Section, checked: CheckedNotice) -> Section:
        """The next notice of the same assignment. For a twin, see `twins`."""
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
        return notice


def _aim(notice: Section, known: dict[str, str]) -> None:
    """Make the assignment with these values the target, in place of any earlier one."""
    notice.values = {key: text for key, text in notice.values.items() if "_trg_" not in key}
    if "t_adm_ref_id" in known:
        notice.set(TARGET_REFERENCE, known["t_adm_ref_id"])
    else:
        for key in IDENTIFYING.get(known.get("t_notice_type", ""), ()):
            notice.set(target_key(key), known.get(key, ""))


def without_unused(notice: Section, checked: CheckedNotice) -> Section:
    """A removal need not drag the whole station along as kept values."""
    unused = checked.root.plan.left_out if checked.root else frozenset()
    values = {key: text for key, text in notice.values.items() if key not in unused}
    return Section(notice.name, values, [c for c in notice.children if c.name not in unused])
