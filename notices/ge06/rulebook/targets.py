"""Items that name the assignment or notice which MODIFY, SUPPRESS and WITHDRAW act on."""

from ..conditions import Fact, Not
from ..messages import _
from ..schema import Item, Rule, optional, required, unused
from . import facts as when
from . import topics
from .procedure import REFERENCE

TARGET_REFERENCE = "t_trg_adm_ref_id"

_NO_REFERENCE = Not(
    Fact(_("the target's reference is given"), (TARGET_REFERENCE,)),
    _("the target's reference is not given"),
)
_CIRCLE = Fact(_("the target is a circle"), ("t_trg_geo_type",), ("CIRCLE",))
_ZONE = Fact(_("the target is a whole geographical area"), ("t_trg_geo_type",), ("ZONE",))


def target_key(key: str) -> str:
    return key.replace("t_", "t_trg_", 1)


def target(identifying: tuple[Item, ...]) -> tuple[Item, ...]:
    """The target's reference, and a twin of each item that identifies an assignment."""
    keys = tuple(target_key(item.key) for item in identifying)
    described = Fact(_("some of its identifying items are"), keys)
    needed = when.TARGETING & _NO_REFERENCE & described

    def rules(key: str) -> tuple[Rule, ...]:
        if "t_trg_geo_type" in keys and key in {"t_long", "t_lat", "t_zone_id"}:
            shape, other = (_ZONE, _CIRCLE) if key == "t_zone_id" else (_CIRCLE, _ZONE)
            return (unused(other), required(needed & shape), optional(shape))
        return (required(needed), optional(when.TARGETING))

    undescribed = Not(described, _("no identifying item of the target is given"))
    reference = Item(
        TARGET_REFERENCE,
        _("%(label)s (target)", label=_("Reference")),
        _("Give this, or else all the other items here."),
        REFERENCE,
        (unused(when.ADDING), required(when.TARGETING & undescribed), optional(when.TARGETING)),
        topics.TARGET,
    )
    twins = (
        Item(
            target_key(item.key),
            _("%(label)s (target)", label=item.label),
            _("As it was notified."),
            item.kind,
            (unused(when.ADDING), *rules(item.key)),
            topics.TARGET,
        )
        for item in identifying
    )
    return (reference, *twins)
