"""Notices that repeat one another."""

from collections.abc import Callable, Mapping

from .checked import CheckedNotice
from .findings import ERROR, WARNING
from .messages import Message, _, joined
from .rulebook import IDENTIFYING

_PLACE_KEYS = {"CIRCLE": {"t_zone_id"}, "ZONE": {"t_long", "t_lat"}}


def identity(values: Mapping[str, str]) -> str:
    """Type, frequency, place, class, emission, bandwidth and hours; "" until all are known."""
    notice_type = values.get("t_notice_type", "")
    parts = [values.get(key, "") for key in IDENTIFYING.get(notice_type, ())]
    absent_by_shape = _PLACE_KEYS.get(values.get("t_geo_type", ""), ())
    is_known = parts and parts.count("") == len(absent_by_shape)
    return " ".join([notice_type, *parts]) if is_known else ""


def target_of(values: Mapping[str, str]) -> str:
    """The reference of the assignment that a notice acts on, or else its identity."""
    if values.get("t_action") == "ADD":
        return ""
    own = {key.replace("t_trg_", "t_"): text for key, text in values.items() if "_trg_" in key}
    own["t_notice_type"] = values.get("t_notice_type", "")
    return own.get("t_adm_ref_id") or identity(own)


class Duplicates:
    """Remembers what the notices of one file add, and what they act on."""

    def __init__(self, place_of: Callable[[int], Message] | None = None) -> None:
        """`place_of` says where the notice with a number stands, if its number does not."""
        self._place_of = place_of
        self._references: dict[tuple[str, str], int] = {}
        self._identities: dict[tuple[str, str], int] = {}
        self._targets: dict[tuple[str, str], int] = {}

    def check(self, checked: CheckedNotice, number: int) -> None:
        """Give the notice a finding if it repeats an earlier one."""
        values, fragment = checked.values, checked.values.get("t_fragment")
        if not (checked.root and fragment):
            return
        if values.get("t_action") != "ADD":
            self._check_target(checked, fragment, number)
            return
        reference, same = values.get("t_adm_ref_id", ""), identity(values)
        by_reference = self._references.setdefault((fragment, reference), number)
        by_identity = self._identities.setdefault((fragment, same), number)
        if reference and by_reference != number:
            message = _(
                "Notice %(other)s of the file already adds %(reference)s in this fragment. "
                "Give each assignment its own reference.",
                other=by_reference,
                reference=reference,
            )
            message = self._with_place(message, by_reference)
            checked.report(ERROR, "duplicate-reference", checked.root, "t_adm_ref_id", message)
        elif same and by_identity != number:
            message = _(
                "Notice %(other)s of the file has the same frequency, place, class, emission "
                "and hours. ITU wants one notice with several antennas.",
                other=by_identity,
            )
            message = self._with_place(message, by_identity)
            checked.report(WARNING, "duplicate-assignment", checked.root, "t_freq_assgn", message)

    def _check_target(self, checked: CheckedNotice, fragment: str, number: int) -> None:
        target = target_of(checked.values)
        other = self._targets.setdefault((fragment, target), number)
        if checked.root and target and other != number:
            message = _(
                "Notice %(other)s of the file has the same target in this fragment. "
                "Send one notice for an assignment at a time.",
                other=other,
            )
            message = self._with_place(message, other)
            checked.report(WARNING, "duplicate-target", checked.root, "t_action", message)

    def _with_place(self, message: Message, other: int) -> Message:
        if self._place_of is None:
            return message
        return joined([message, _("The other is at %(place)s.", place=self._place_of(other))])
