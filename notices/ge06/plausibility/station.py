"""The carrier, and the codes that identify a station and its office."""

from decimal import Decimal

from ..checked import CheckedNotice, CheckedSection
from ..findings import WARNING
from ..messages import _
from ..values.emission import hertz_of

SHORTEST_CALL_SIGN = 3


def check(result: CheckedNotice, notice: CheckedSection) -> None:
    values = notice.values
    if "t_freq_carr" in values and "t_freq_assgn" in values and "t_bdwdth_cde" in values:
        _carrier(result, notice)
    if "t_call_sign" in values:
        _call_signs(result, notice)
    code = values.get("t_addr_code")
    if code and not (code.isascii() and code.isalnum()):
        message = _("An address code has only letters and digits. Check it in the Preface.")
        result.report(WARNING, "odd-address-code", notice, "t_addr_code", message)


def _carrier(result: CheckedNotice, notice: CheckedSection) -> None:
    values = notice.values
    megahertz = abs(Decimal(values["t_freq_carr"]) - Decimal(values["t_freq_assgn"]))
    if megahertz * 1_000_000 > hertz_of(values["t_bdwdth_cde"]):
        message = _(
            "The carrier lies %(offset)s MHz from the assigned frequency, which is more than the "
            "bandwidth. Check both frequencies.",
            offset=f"{megahertz.normalize():f}",
        )
        result.report(WARNING, "carrier-outside", notice, "t_freq_carr", message)


def _call_signs(result: CheckedNotice, notice: CheckedSection) -> None:
    for sign in notice.values["t_call_sign"].split("\n"):
        if len(sign) < SHORTEST_CALL_SIGN or sign.isdigit():
            message = _(
                "“%(sign)s” is no call sign: one has at least three characters, and a letter. "
                "If it belongs to the one beside it, write them without a space.",
                sign=sign,
            )
            result.report(WARNING, "odd-call-sign", notice, "t_call_sign", message)
            return
