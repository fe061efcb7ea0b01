"""What ITU's texts since the guidelines suggest for a draft."""

from notices.ge06 import CheckedNotice
from notices.ge06.messages import _
from notices.ge06.rulebook.procedure import CATEGORY, CATEGORY_REASON

from .offers import Advice, Note, Offer


def add_advice(advice: Advice, checked: CheckedNotice, administration: str) -> None:
    allocation, codes = checked.allocation, {finding.code for finding in checked.findings}
    if "imt-as-generic" in codes:
        origin = _("The system type for IMT stations, by the Rules of Procedure.")
        label = _("Use %(value)s", value="ND")
        advice.offers.append(Offer("t_system_type", (("t_system_type", "ND"),), label, origin))
    if allocation is None:
        return
    if "later-allocation" in codes and (later := allocation.later()):
        # A reason is stored text, so it is a citation that reads alike in every language.
        values = (
            (CATEGORY.key, later.category.value),
            (CATEGORY_REASON.key, f"RR No. {later.footnote}"),
        )
        label = _("Notify it as %(category)s", category=later.category.label)
        origin = _("By No. %(footnote)s of the Radio Regulations.", footnote=later.footnote)
        advice.offers.append(Offer("t_freq_assgn", values, label, origin))
    footnote = allocation.footnote_of_no_9_21(administration)
    if footnote and "typical-under-9-21" not in codes:
        message = _(
            "By No. %(footnote)s of the Radio Regulations, agreement under No. 9.21 may be needed "
            "here. That is a separate request to the Bureau.",
            footnote=footnote,
        )
        advice.notes.append(Note("t_freq_assgn", message))
