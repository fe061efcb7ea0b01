"""All the offers and notes for a draft."""

from notices.ge06 import CheckedNotice

from . import later_texts, pattern_offers, sites, sums
from .offers import Advice


def advise(
    checked: CheckedNotice,
    administration: str,
    kept_pattern: pattern_offers.Library = lambda _sha256: None,
) -> Advice:
    advice = sums.advise(checked)
    sites.add_advice(advice, checked, administration)
    later_texts.add_advice(advice, checked, administration)
    pattern_offers.offer_turned_diagrams(advice, checked, kept_pattern)
    return advice
