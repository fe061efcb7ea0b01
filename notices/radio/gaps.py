"""All the offers that fill an empty field, to be taken together."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import TYPE_CHECKING

from notices.ge06 import CheckedNotice, Section
from notices.ge06.messages import ExplainedError, Message

from . import heights
from .offers import Advice, Offer

if TYPE_CHECKING:
    from .terrain import Terrain

#: A radiated power that is worked out gives a density in the next round.
_ROUNDS = 3


@dataclass
class Gaps:
    offers: list[Offer] = field(default_factory=list)
    #: Why the terrain gives no heights.
    obstacle: Message | None = None

    @property
    def token(self) -> str:
        """Stands for the list that a page showed."""
        values = [offer.values for offer in self.offers]
        return blake2b(repr(values).encode(), digest_size=8).hexdigest()


@dataclass
class GapFiller:
    check: Callable[[Section], CheckedNotice]
    advise: Callable[[CheckedNotice], Advice]
    terrain: Callable[[], "Terrain"]

    def gaps_of(self, notice: Section, checked: CheckedNotice, advice: Advice) -> Gaps:
        """The notice itself stays as it is."""
        gaps, offers = Gaps(), for_empty_fields(notice, advice)
        if heights.lacks_heights(checked):
            keeps = heights.has_typed_altitude(checked)
            try:
                whole = heights.from_terrain(checked, self.terrain(), keeps_altitude=keeps)
                offers = [whole, *(o for o in offers if o.path not in dict(whole.values))]
            except ExplainedError as refusal:
                gaps.obstacle = refusal.message
        for _round in range(_ROUNDS):
            if not offers:
                break
            gaps.offers += offers
            take(notice := notice.copy(), offers)
            offers = for_empty_fields(notice, self.advise(self.check(notice)))
        return gaps


def for_empty_fields(notice: Section, advice: Advice) -> list[Offer]:
    """Where two offers compete for a field, a person must choose."""
    rivals = Counter(offer.path for offer in advice.offers)
    return [
        offer
        for offer in advice.offers
        if offer.shown and rivals[offer.path] == 1 and not notice.get(offer.path)
    ]


def take(notice: Section, offers: list[Offer]) -> bool:
    """Says whether anything changed."""
    before = notice.flattened()
    for offer in offers:
        for path, text in offer.values:
            notice.set(path, text)
    return notice.flattened() != before
