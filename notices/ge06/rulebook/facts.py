"""The facts on which the presence of items depends."""

from ..conditions import Fact, Not
from ..messages import _
from ..reference import STATION_CLASSES

ARTICLE_4_PROVISION, PLAN_ENTRY_PROVISION = "GE06-4.2", "GE06-5.1.3"

DESCRIBING = Fact(_("the action is ADD or MODIFY"), ("t_action",), ("ADD", "MODIFY"))
REMOVING = Fact(_("the action is SUPPRESS or WITHDRAW"), ("t_action",), ("SUPPRESS", "WITHDRAW"))
ADDING = Fact(_("the action is ADD"), ("t_action",), ("ADD",))
TARGETING = Fact(
    _("the notice acts on an earlier one"), ("t_action",), ("MODIFY", "SUPPRESS", "WITHDRAW")
)

ARTICLE_4 = Fact(_("the notice falls under Article 4"), ("t_prov",), (ARTICLE_4_PROVISION,))
ARTICLE_5 = Fact(_("the notice falls under Article 5"), ("t_prov",), ("RR", PLAN_ENTRY_PROVISION))
PLAN_ENTRY = Fact(_("the provision is No. 5.1.3"), ("t_prov",), (PLAN_ENTRY_PROVISION,))
NO_PLAN_ENTRY = Fact(_("the provision is not No. 5.1.3"), ("t_prov",), ("RR", ARTICLE_4_PROVISION))
RESUBMITTED = Fact(_("the notice is a resubmission"), ("t_is_resub",), ("TRUE",))
NOT_RESUBMITTED = Not(RESUBMITTED, _("the notice is not a resubmission"))

PRIMARY = Fact(_("the allocation is primary"))
SECONDARY = Fact(_("the allocation is secondary"))

OFFSET_CARRIER = Fact(
    _("the class of emission begins with C, H, J or R"), ("t_emi_cls",), ("C", "H", "J", "R")
)
AERONAUTICAL = Fact(
    _("the station is in the aeronautical mobile service"), ("t_stn_cls",), ("FA", "FD", "FG")
)
NOT_AERONAUTICAL = Fact(
    _("the station is not in the aeronautical mobile service"),
    ("t_stn_cls",),
    tuple(row["code"] for row in STATION_CLASSES if row["code"] not in AERONAUTICAL.values),
)

LATER_ANTENNA = Fact(_("this is not the first antenna"))
DIRECTIONAL = Fact(_("the antenna is directional"), ("t_ant_dir",), ("D",))
NON_DIRECTIONAL = Fact(_("the antenna is non-directional"), ("t_ant_dir",), ("ND",))
NO_GAIN = Not(Fact(_("a gain is given"), ("t_gain_max",)), _("no maximum gain is given"))
NO_SECTOR = Not(Fact(_("a sector is given"), ("ROTATIONAL",)), _("it sweeps no sector"))

_OTHER_POLARIZATIONS = ("SR", "SL", "CR", "CL", "D")
HORIZONTAL = Fact(_("the polarization is H or M"), ("t_polar",), ("H", "M"))
VERTICAL = Fact(_("the polarization is V or M"), ("t_polar",), ("V", "M"))
NOT_HORIZONTAL = Fact(
    _("the polarization is neither H nor M"), ("t_polar",), ("V", *_OTHER_POLARIZATIONS)
)
NOT_VERTICAL = Fact(
    _("the polarization is neither V nor M"), ("t_polar",), ("H", *_OTHER_POLARIZATIONS)
)

POINT = Fact(_("the receiver is at one point"), ("t_geo_type",), ("POINT",))
MULTIPOINT = Fact(_("the receivers lie in a polygon"), ("t_geo_type",), ("MULTIPOINT",))
CIRCLE = Fact(_("the area is a circle"), ("t_geo_type",), ("CIRCLE",))
ZONE = Fact(_("the area is a whole geographical area"), ("t_geo_type",), ("ZONE",))
