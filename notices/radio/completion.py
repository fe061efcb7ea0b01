"""Apply to a notice the answers that were given for its register."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from notices.content import site_names
from notices.content.answers import Answers, by_position, own_scope, reference_of, type_scope
from notices.content.antennas import centre_circles
from notices.content.causes import CENTRE, HEIGHT_KEYS, HEIGHTS, Cause, Fault, errors_of
from notices.content.labels import label_of
from notices.content.shape import furnish
from notices.ge06 import CheckedNotice, Section
from notices.ge06.messages import ExplainedError, Message, _, excerpt
from notices.ge06.rulebook.station import SITE_NAME

from . import heights
from .gaps import GapFiller, for_empty_fields, take

#: The kinds of offer, as saved mappings name them.
SHORTEN, TRANSLITERATE, TERRAIN = "shorten", "transliterate", "terrain"
_OFFER_FOR_KEY = {
    "t_pwr_dbw": "radiated-power",
    "t_pwr_dens": "density",
    "t_azm_max_e": "azimuth",
    "t_site_name": "town",
    "t_ctry": "area",
    "t_addr_code": "address-code",
}
#: These come from a station's own data, so a value for all takes only what they leave.
BEFORE_VALUES = frozenset({"radiated-power", "area"})


def offer_for(cause: Cause) -> str:
    """The kind of offer that may remove a cause, or "" if there is none."""
    if cause.fault is not Fault.EMPTY:
        return {Fault.LONG: SHORTEN, Fault.FOREIGN: TRANSLITERATE}.get(cause.fault, "")
    together = {HEIGHTS: TERRAIN, CENTRE: CENTRE}
    return together.get(cause.meaning) or _OFFER_FOR_KEY.get(cause.key, "")


@dataclass
class Completion:
    answers: Answers
    filler: GapFiller
    #: How often each reason has kept the terrain from giving heights.
    obstacles: Counter[Message] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        answers = self.answers
        self._corrections = {(scope, old): new for scope, old, new in answers.corrections}
        self._wrong_texts = {old for scope, old in self._corrections if scope != SITE_NAME.key}
        self._own = {(reference, path): text for reference, path, text in answers.own_values}
        self._values = defaultdict(list)
        for notice_type, path, text in answers.values:
            self._values[notice_type, path].append(text)

    def correct(self, notice: Section) -> list[Message]:
        """Mend the register's own values, before they are compared with a draft's."""
        notes, texts = [], notice.flattened()
        for path, old in texts.items():
            new, how = self._mended(path.rpartition(".")[2], old)
            if new != old:
                notice.set(path, new)
                notes.append(_change(notice, path, old, how))
        if self._wrong_texts.isdisjoint(texts.values()):
            return notes
        errors = errors_of(notice, self.filler.check(notice))
        scopes = {
            finding.path: (own_scope(notice, finding.path), type_scope(c.notice_type, c.path))
            for c, finding in errors
            if c.item
        }
        for path, (own, shared) in scopes.items():
            old = notice.get(path)
            if new := self._corrections.get((own, old)) or self._corrections.get((shared, old), ""):
                notice.set(path, new)
                notes.append(_change(notice, path, old, _("corrected by hand")))
        return notes

    def _mended(self, key: str, text: str) -> tuple[str, Message]:
        offers = self.answers.offers if key == SITE_NAME.key else ()
        if (key, text) not in self._corrections and offers:
            if site_names.has_foreign_letters(text):
                if TRANSLITERATE in offers:
                    return site_names.in_latin_letters(text), _("put into Latin letters")
            elif SHORTEN in offers and site_names.is_too_long(text):
                return site_names.shortened(text), _("shortened")
        return self._corrections.get((key, text), text), _("corrected by hand")

    def complete(self, notice: Section) -> list[Message]:
        """Fill the gaps, and say where the values come from. No message means no new value."""
        if not self.answers:
            return []
        reference, notes = reference_of(notice), []
        tried: set[tuple[str, str]] = set()
        checked = furnish(notice, self.filler.check)
        awaits_terrain = TERRAIN in self.answers.offers
        # One value can open another gap, or make an offer possible.
        while True:
            gaps = {f.path: c for c, f in errors_of(notice, checked) if c.fault is Fault.EMPTY}
            given = self._given(notice, reference, gaps, tried)
            first = {path: g for path, g in given.items() if not self._waits(gaps[path], g[1])}
            if not first and (origins := self._take_offers(notice, checked, gaps)):
                notes += origins
            elif trying := first or given:
                tried |= {(path, text) for path, (text, _is_own) in trying.items()}
                checked = self._try(notice, trying)
                notes += [_given(gaps[p], own) for p, (_t, own) in trying.items() if notice.get(p)]
                continue
            elif awaits_terrain and (origins := self._take_terrain(notice, checked, gaps)):
                notes, awaits_terrain = notes + origins, False
            else:
                return list(dict.fromkeys(notes))
            checked = furnish(notice, self.filler.check)

    def _given(
        self, notice: Section, reference: str, gaps: dict[str, Cause], tried: set[tuple[str, str]]
    ) -> dict[str, tuple[str, bool]]:
        """For each gap the next text to try, and whether it is for this notice alone."""
        given = {}
        for path, cause in gaps.items():
            if cause.item:
                own = self._own.get((reference, by_position(notice, path)), "")
                texts = [own, *self._values.get((cause.notice_type, cause.path), [])]
                if text := next((t for t in texts if t and (path, t) not in tried), ""):
                    given[path] = text, text == own
        return given

    def _waits(self, cause: Cause, is_own: bool) -> bool:
        return not is_own and offer_for(cause) in BEFORE_VALUES.intersection(self.answers.offers)

    def _try(self, notice: Section, given: dict[str, tuple[str, bool]]) -> CheckedNotice:
        """A value that is an error in this notice is taken out again."""
        for path, (text, _is_own) in given.items():
            notice.set(path, text)
        checked = furnish(notice, self.filler.check)
        misfits = given.keys() & {finding.path for _cause, finding in errors_of(notice, checked)}
        for path in misfits:
            notice.set(path, "")
        return self.filler.check(notice) if misfits else checked

    def _take_offers(
        self, notice: Section, checked: CheckedNotice, gaps: dict[str, Cause]
    ) -> list[Message]:
        kinds = {path: offer_for(cause) for path, cause in gaps.items()}
        wanted = {path: kind for path, kind in kinds.items() if kind in self.answers.offers}
        if CENTRE in wanted.values():
            before = notice.copy()
            centre_circles(notice, Section(notice.name), edited=())
            if notice != before:
                return [_("Each circle without a centre was centred on the site.")]
        paths = {path for path, kind in wanted.items() if kind not in {CENTRE, TERRAIN}}
        return self._take_advice(notice, checked, {path: gaps[path] for path in paths})

    def _take_advice(
        self, notice: Section, checked: CheckedNotice, gaps: dict[str, Cause]
    ) -> list[Message]:
        if not gaps:
            return []
        offers = for_empty_fields(notice, self.filler.advise(checked))
        offers = [offer for offer in offers if offer.path in gaps]
        take(notice, offers)
        return [
            _("%(item)s: %(origin)s", item=_name(gaps[offer.path]), origin=offer.origin)
            for offer in offers
        ]

    def _take_terrain(
        self, notice: Section, checked: CheckedNotice, gaps: dict[str, Cause]
    ) -> list[Message]:
        gaps = {path: cause for path, cause in gaps.items() if cause.meaning == HEIGHTS}
        if not gaps and all(finding.code != "outdated-terrain" for finding in checked.findings):
            return []
        try:
            if heights.has_typed_heights(checked):
                # A new sector can still take its height from the first antenna's.
                if origins := self._take_advice(notice, checked, gaps):
                    return origins
                raise ExplainedError(_("Heights that were typed or imported are kept."))
            if any(
                c.meaning != HEIGHTS and c.key in HEIGHT_KEYS
                for c, _f in errors_of(notice, checked)
            ):
                raise ExplainedError(_("Correct the altitude or the heights that are wrong first."))
            keeps = heights.has_typed_altitude(checked)
            offer = heights.from_terrain(checked, self.filler.terrain(), keeps_altitude=keeps)
        except ExplainedError as refusal:
            self.obstacles[refusal.message] += 1
            return []
        origin = _("%(item)s: %(origin)s", item=_("Heights"), origin=offer.origin)
        return [origin] if take(notice, [offer]) else []


def _name(cause: Cause) -> Message:
    return cause.item.label if cause.item else label_of(Section("NOTICE"), cause.path)


def _given(cause: Cause, is_own: bool) -> Message:
    if is_own:
        return _("%(item)s: given by hand for this notice.", item=_name(cause))
    return _("%(item)s: given by hand for all notices that lacked it.", item=_name(cause))


def _change(notice: Section, path: str, old: str, how: Message) -> Message:
    return _(
        "%(item)s: “%(old)s” was %(how)s.", item=label_of(notice, path), old=excerpt(old), how=how
    )
