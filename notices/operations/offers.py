"""Put values that were worked out into drafts, with their origin in the history."""

from collections import Counter
from functools import cache, partial

from django.db.models.functions import Floor

from notices.ge06 import CheckedNotice, Section
from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.progress import Progress
from notices.models import Draft, Membership
from notices.models.drafts import DraftQuerySet
from notices.radio import heights
from notices.radio.advice import advise
from notices.radio.gaps import GapFiller, take
from notices.radio.offers import Advice, Offer

from . import bulk_changes, library
from .drafts import checker, store_draft

#: The editor's buttons that are answered here.
ACCEPT, FILL, TERRAIN = VERBS = "accept", "fill", "terrain"
KEEPING_ALTITUDE = "t_site_alt"


def advice_on(member: Membership, checked: CheckedNotice) -> Advice:
    return advise(checked, member.symbol, partial(library.kept_pattern, member.administration))


def gap_filler(member: Membership) -> GapFiller:
    terrain = cache(lambda: library.terrain_of(member.administration)[0])
    return GapFiller(checker(member), partial(advice_on, member), terrain)


def accept_offers(member: Membership, draft: Draft, offers: list[Offer]) -> None:
    """Refuses if the draft has changed since it was loaded, and the offers with it."""
    notice = draft.notice
    if take(notice, offers):
        note = joined(dict.fromkeys(offer.origin for offer in offers))
        store_draft(member, draft, notice, note)


def answer_button(member: Membership, draft: Draft, verb: str, about: str) -> Message:
    """Carry out a button of the editor, and say where the values come from."""
    notice = draft.notice
    checked = checker(member)(notice)
    advice = advice_on(member, checked)
    if verb == TERRAIN:
        terrain, passed_over = library.terrain_of(member.administration)
        keeps = about == KEEPING_ALTITUDE
        try:
            offers = [heights.from_terrain(checked, terrain, keeps_altitude=keeps)]
        except ExplainedError as refusal:
            raise ExplainedError(joined([refusal.message, *passed_over[:3]])) from refusal
    elif verb == FILL:
        gaps = gap_filler(member).gaps_of(notice, checked, advice)
        offers = gaps.offers if gaps.token == about else []
    else:
        offers = [offer for offer in advice.offers if offer.token(notice) == about]
    if not offers:
        raise ExplainedError(_("The values behind that offer have changed. Look again."))
    accept_offers(member, draft, offers)
    return offers[0].origin if len(offers) == 1 else _("Filled in. The history says from what.")


def fill_from_terrain(
    member: Membership, drafts: DraftQuerySet, seen: str, progress: Progress, *, replaces: bool
) -> tuple[int, Counter[Message]]:
    """How many drafts changed, and for the others how often each cause stood in the way."""
    terrain, check = library.terrain_of(member.administration)[0], checker(member)
    causes: Counter[Message] = Counter()

    def change(notice: Section) -> Message | None:
        checked = check(notice)
        try:
            if heights.has_typed_heights(checked) and not replaces:
                raise ExplainedError(_("Heights that were typed or imported are kept."))
            keeps = heights.has_typed_altitude(checked) and not replaces
            offer = heights.from_terrain(checked, terrain, keeps_altitude=keeps)
        except ExplainedError as refusal:
            causes[refusal.message] += 1
            return None
        return offer.origin if take(notice, [offer]) else None

    # Neighbours follow one another, so each tile is loaded once.
    by_tile = drafts.order_by(Floor("latitude"), "longitude")
    return bulk_changes.revise(member, by_tile, seen, change, progress), causes
