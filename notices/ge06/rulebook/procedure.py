"""Items that say which procedure a notice follows, and who answers for it."""

from ..bands import BANDS
from ..messages import _
from ..schema import Item, Repeat, SectionSpec, expected, forbidden, optional, required, unused
from ..values.codes import ANY_ADMINISTRATION, FLAG, AgencyCode, Code
from ..values.text import AddressCode, Text
from ..values.times import Day
from . import facts as when
from . import topics

TYPES = {
    "G11": _("Transmitting station in the fixed service"),
    "G12": _("Transmitting land station, such as a base station or a beacon"),
    "G13": _("Land station that receives from mobile stations"),
    "G14": _("Typical transmitting station, anywhere in an area"),
}
ACTIONS = {
    "ADD": _("Add an assignment"),
    "MODIFY": _("Change an assignment or a pending notice"),
    "SUPPRESS": _("Remove a recorded assignment"),
    "WITHDRAW": _("Take back a pending notice"),
}
#: Each type's provision of the Radio Regulations, the only one open to a secondary service.
RR_PROVISION = {"G11": "RR11.2", "G12": "RR11.2", "G13": "RR11.9", "G14": "RR11.17"}
COORDINATION = _("Article 4: coordinate with other countries")
NOTIFICATION = _("Article 5: record in the Master Register")
UNDER_PLAN_ENTRY = _("Article 5: use a digital broadcasting Plan entry")

DAY = Day()
REFERENCE = Text(20)
#: The rules of an item that describes the assignment, and of one that it cannot do without.
TECHNICAL = (unused(when.REMOVING),)
ESSENTIAL = (*TECHNICAL, required(when.DESCRIBING))
#: Mandatory with no word on actions, while programs in use omit them from removals.
CUSTOMARY = (expected(when.REMOVING), required(when.DESCRIBING))


def fragment_of(provision: str) -> str:
    return "GE06L" if provision == when.ARTICLE_4_PROVISION else "NTFD_RR"


NOTICE_TYPE = Item(
    "t_notice_type",
    _("Notice type"),
    _("The kind of station."),
    Code(TYPES),
    (required(),),
    topics.PROCEDURE,
)


def opening(notice_type: str) -> tuple[Item, ...]:
    provisions = {when.ARTICLE_4_PROVISION: COORDINATION, RR_PROVISION[notice_type]: NOTIFICATION}
    if notice_type != "G14":
        provisions[when.PLAN_ENTRY_PROVISION] = UNDER_PLAN_ENTRY
    return (
        NOTICE_TYPE,
        Item(
            "t_d_adm_ntc",
            _("Date of the notice"),
            _("Your own date for it, as YYYY-MM-DD."),
            DAY,
            (optional(),),
            topics.REMARKS,
        ),
        Item(
            "t_fragment",
            _("Fragment"),
            _("The part of ITU's database. It follows from the provision."),
            Code({"GE06L": _("GE06 List"), "NTFD_RR": _("Master Register")}),
            (required(),),
        ),
        Item(
            "t_prov",
            _("Provision"),
            _("The procedure that the Bureau is to apply."),
            Code(provisions),
            (required(),),
            topics.PROCEDURE,
        ),
        Item(
            "t_action",
            _("Action"),
            _("What the Bureau is to do."),
            Code(ACTIONS),
            (required(),),
            topics.PROCEDURE,
        ),
        Item(
            "t_is_pub_req",
            _("Publication requested"),
            _("Asks the Bureau to apply No. 4.2.2.4."),
            FLAG,
            (forbidden(when.ARTICLE_5), optional(when.ARTICLE_4)),
            topics.PROCEDURE,
        ),
        Item(
            "t_adm_ref_id",
            _("Reference"),
            _("Your unique name for this assignment."),
            REFERENCE,
            CUSTOMARY,
            topics.PROCEDURE,
        ),
    )


_ARTICLE_5_PRIMARY = (forbidden(when.ARTICLE_4), forbidden(when.SECONDARY))

RESPONSIBILITY = (
    Item(
        "t_op_agcy",
        _("Operating agencies"),
        _("Three-digit codes from the Preface, parted by spaces."),
        AgencyCode(),
        (*TECHNICAL, optional()),
        topics.OPERATION,
        Repeat.CODES,
    ),
    Item(
        "t_addr_code",
        _("Address code"),
        _("Your office's code in the Preface, often A."),
        AddressCode(),
        CUSTOMARY,
        topics.OPERATION,
    ),
    Item(
        "t_d_inuse",
        _("In use from"),
        _("Actual or planned. Under Article 5, at most three months ahead."),
        DAY,
        (required(when.DESCRIBING & when.ARTICLE_5), optional()),
        topics.OPERATION,
    ),
    Item(
        "t_d_expiry",
        _("Expiry date"),
        _("If another country agreed for a limited time only."),
        DAY,
        (forbidden(when.SECONDARY), optional()),
        topics.OPERATION,
    ),
    Item(
        "t_is_resub",
        _("Resubmission"),
        _("Sent again under Nos. 5.2.4 to 5.2.6."),
        FLAG,
        (*_ARTICLE_5_PRIMARY, optional(when.ARTICLE_5)),
        topics.PROCEDURE,
    ),
    Item(
        "t_signed_commitment",
        _("Signed commitment"),
        _("A signed promise not to interfere goes with the file."),
        FLAG,
        (*_ARTICLE_5_PRIMARY, unused(when.NOT_RESUBMITTED), required(when.RESUBMITTED)),
        topics.PROCEDURE,
    ),
)

PLAN_REFERENCE = Item(
    "t_plan_adm_ref_id",
    _("Plan entry"),
    _("The reference of the digital entry that is used."),
    REFERENCE,
    (
        *_ARTICLE_5_PRIMARY,
        unused(when.NO_PLAN_ENTRY),
        required(when.PLAN_ENTRY & when.DESCRIBING),
        optional(when.PLAN_ENTRY),
    ),
    topics.PROCEDURE,
)
PLAN_REMARKS_MET = Item(
    "t_remarks_conds_met",
    _("Plan remarks met"),
    _("Answer if the Plan entry has remarks: are all their conditions met?"),
    FLAG,
    (forbidden(when.ARTICLE_4), unused(when.NO_PLAN_ENTRY), optional(when.PLAN_ENTRY)),
    topics.PROCEDURE,
)
REMARKS = Item(
    "t_remarks",
    _("Remarks"),
    _("Anything that helps the Bureau with this notice."),
    Text(),
    (optional(),),
    topics.REMARKS,
    Repeat.LINES,
)

COORD = SectionSpec(
    "COORD",
    _("Coordination"),
    _("Only where coordination is complete."),
    (optional(),),
    (
        Item(
            "t_adm",
            _("Administrations that agreed"),
            _("ITU symbols, parted by spaces, such as D F I."),
            ANY_ADMINISTRATION,
            (required(),),
            repeat=Repeat.CODES,
        ),
    ),
    most=1,
)

#: The drafter's say on the allocation category. A draft holds these; a file does not.
CATEGORY = Item(
    "category",
    _("Allocation category"),
    _("Leave it automatic unless the allocation changed after 2016."),
    Code({"PRIMARY": _("Primary"), "SECONDARY": _("Secondary")}),
    (optional(),),
    topics.ALLOCATION,
)
CATEGORY_REASON = Item(
    "category_reason",
    _("Reason for the category"),
    _("Why Table 1 does not hold here. It is not sent to ITU."),
    Text(),
    (optional(),),
    topics.ALLOCATION,
)
#: Bands overlap, so a block alone does not tell on which frequency the mobiles answer.
BAND = Item(
    "band",
    _("LTE or 5G band"),
    _("It gives the frequency of the mobiles. It is not sent to ITU."),
    Code({name: band.label for name, band in BANDS.items()}),
    (optional(),),
    topics.EMISSION,
)
DRAFT_ITEMS = {item.key: item for item in (CATEGORY, CATEGORY_REASON, BAND)}
