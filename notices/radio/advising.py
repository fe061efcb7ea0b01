"""All the advice on a draft that needs no upload."""

from notices.ge06 import CheckedNotice

from . import heights, placement, sums
from .advice import Advice


def advise(checked: CheckedNotice, administration: str) -> Advice:
    advice = sums.advise(checked)
    placement.add_advice(advice, checked, administration)
    advice.warnings += heights.outdated(checked)
    return advice
