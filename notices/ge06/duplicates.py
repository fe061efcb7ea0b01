"""Notices that repeat one another."""

from collections.abc import Mapping

from .findings import ERROR, WARNING, Severity
from .messages import Message, _
from .rulebook import IDENTIFYING

_PLACE_KEYS = {"CIRCLE": {"t_zone_id"}, "ZONE": {"t_long", "t_lat"}}


def identity(values: Mapping[str, str]) -> str:
    """Type, frequency, place, class, emission, bandwidth and hours; "" until all are known."""
    notice_type = values.get("t_notice_type", "")
    parts = [values.get(key, "") for key in IDENTIFYING.get(notice_type, ())]
    absent_by_shape = _PLACE_KEYS.get(values.get("t_geo_type", ""), ())
    return (
        " ".join([notice_type, *parts]) if parts and parts.count("") == len(absent_by_shape) else ""
    )


class Duplicates:
    """Remembers the ADD notices of one file."""

    def __init__(self) -> None:
        self._references: dict[tuple[str, str], int] = {}
        self._identities: dict[tuple[str, str], int] = {}

    def add(
        self, values: Mapping[str, str], number: int
    ) -> tuple[Severity, str, str, Message] | None:
        """The severity, code, key and message if this notice repeats an earlier one."""
        if values.get("t_action") != "ADD" or not (fragment := values.get("t_fragment")):
            return None
        reference, same = values.get("t_adm_ref_id"), identity(values)
        by_reference = (
            self._references.setdefault((fragment, reference), number) if reference else number
        )
        by_identity = self._identities.setdefault((fragment, same), number) if same else number
        if by_reference != number:
            message = _(
                "Notice %(other)s of the file already adds %(reference)s in this fragment. "
                "Give each assignment its own reference.",
                other=by_reference,
                reference=reference or "",
            )
            return ERROR, "duplicate-reference", "t_adm_ref_id", message
        if by_identity != number:
            message = _(
                "Notice %(other)s of the file has the same frequency, place, class, emission "
                "and hours. ITU wants one notice with several antennas.",
                other=by_identity,
            )
            return WARNING, "duplicate-assignment", "t_freq_assgn", message
        return None
