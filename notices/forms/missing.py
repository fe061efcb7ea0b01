"""One form for all that a selection lacks: a question for each group of errors."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from notices.content import site_names
from notices.content.causes import CENTRE, HEIGHTS, Cause, Fault, errors_of
from notices.content.document import storable
from notices.content.labels import label_of, place_of
from notices.editor.code_lists import lists_for
from notices.editor.controls import Choices
from notices.ge06 import CheckedNotice, Finding, Section
from notices.ge06.messages import Message, _
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.models import Draft, Membership
from notices.models.drafts import DraftQuerySet
from notices.operations.drafts import checker
from notices.operations.missing import Group, Reply, groups_of
from notices.operations.offers import advice_on
from notices.radio import completion
from notices.radio.gaps import for_empty_fields

DRAFTS_PER_TABLE = 20
OFFERS = {
    "radiated-power": _("Add the gain to the power to the antenna, where a notice has both"),
    "density": _("Work it out from the radiated power and the bandwidth"),
    "azimuth": _("Work it out from the coordinates of both ends, where a notice has them"),
    "town": _("Name each site after the nearest town"),
    "area": _("Take the area in which each site lies"),
    "address-code": _("Use A, the code of an administration's main office"),
    CENTRE: _("Centre each circle on its site"),
    completion.TERRAIN: _("Work them out from terrain"),
    completion.SHORTEN: _("Cut each name after the last word that fits"),
    completion.TRANSLITERATE: _("Put them into Latin letters, and shorten what is then too long"),
}
_MENDINGS = {Fault.LONG: site_names.shortened, Fault.FOREIGN: site_names.in_latin_letters}
#: No one value is right for many stations.
_NEVER_FOR_ALL = {"t_lat", "t_long", "t_site_name", "t_adm_ref_id", "t_azm_max_e", "t_pwr_dens"}


@dataclass
class Input:
    name: str
    item: Item
    text: str
    #: None to type in. System types in VHF take two lists.
    lists: tuple[Choices, ...] = ()
    error: Message | None = None

    @property
    def selects(self) -> list[tuple[Choices, str]]:
        """Each list with the code that is chosen in it."""
        chosen = self.text.split()
        return [(codes, next((c for c, _l in codes if c in chosen), "")) for codes in self.lists]


@dataclass
class Row:
    draft: Draft
    cause: Cause
    finding: Finding
    place: Message
    old: str
    #: What the group's offer makes of this field.
    offered: str = ""
    input: Input | None = None

    @property
    def name(self) -> str:
        return f"own:{self.draft.pk}:{self.finding.path}"

    @property
    def initial(self) -> str:
        return self.offered if self.cause.fault in _MENDINGS else ""


@dataclass
class Question:
    group: Group
    page: Page[Any]
    rows: list[Row] = field(default_factory=list)
    for_all: Input | None = None
    offer: str = ""
    is_accepted: bool = True
    #: Whether its offer needs a value that another question asks for.
    awaits_power: bool = False
    is_open: bool = False

    @property
    def offer_label(self) -> Message:
        return OFFERS[self.offer]

    @property
    def takes_the_rest(self) -> bool:
        return self.offer in completion.BEFORE_VALUES


class MissingForm:
    """Its fields depend on the drafts, and on the pages of its tables that were visited."""

    def __init__(self, member: Membership, drafts: DraftQuerySet, data: QueryDict | None) -> None:
        self.member, self.drafts, self.data = member, drafts, data or QueryDict()
        self.is_bound, self.check = data is not None, checker(member)
        self.reply, self.errors = Reply(), list[Message]()
        self._loaded = cache(self._load)
        self.groups = groups_of(drafts)
        self.questions: list[Question] = []
        for group in self.groups:
            self.questions.append(self._question(group))
        shown = {row.name for question in self.questions for row in question.rows}
        #: What was typed on other pages of the tables.
        self.carried = [
            (row.name, given.text)
            for row in self._rows_elsewhere(shown)
            if (given := self._answered(row)).text != row.initial and not given.error
        ]

    def _text(self, name: str) -> str:
        return storable(" ".join(self.data.getlist(name))).strip()

    def _load(self, pk: int) -> tuple[Draft, Section, CheckedNotice]:
        draft = self.member.drafts.select_related("administration").get(pk=pk)
        return draft, (notice := draft.notice), self.check(notice)

    def _question(self, group: Group) -> Question:
        turned, _bar, number = self._text("turn").rpartition("|")
        is_turned = turned == group.meaning
        keys = group.among(self.drafts).order_by("site", "reference", "pk")
        paginator = Paginator(keys.values_list("pk", flat=True), DRAFTS_PER_TABLE)
        paginator.count = group.count
        page = paginator.get_page(number if is_turned else self._text(f"page:{group.meaning}"))
        question = Question(group, page)
        names = set()
        for row in (r for pk in page for r in self._rows(pk) if r.cause.meaning == group.meaning):
            # A name is mended wherever it stands, so it is asked for once.
            if row.cause.fault not in _MENDINGS or row.old not in names:
                names.add(row.old)
                question.rows.append(row)
        if group.meaning == HEIGHTS:
            question.rows = list({row.draft: row for row in reversed(question.rows)}.values())[::-1]
        elif group.cause.item and question.rows:
            for row in question.rows:
                row.input = self._answered(row)
            question.for_all = self._for_all(question, group.cause.item)
        self._add_offer(question)
        is_touched = any(row.input and row.input.text != row.initial for row in question.rows)
        is_only_way = not (question.for_all or question.offer)
        question.is_open = is_turned or is_touched or is_only_way or group.cause.fault in _MENDINGS
        return question

    def _rows(self, pk: int) -> Iterator[Row]:
        draft, notice, checked = self._loaded(pk)
        errors = {finding.path: (cause, finding) for cause, finding in errors_of(notice, checked)}
        for path, (cause, finding) in errors.items():
            place = (label_of if cause.meaning == CENTRE else place_of)(notice, path)
            row = Row(draft, cause, finding, place, notice.get(path))
            if mend := _MENDINGS.get(cause.fault):
                row.offered = mend(row.old)
            yield row

    def _rows_elsewhere(self, shown: set[str]) -> Iterator[Row]:
        names = {name for name in self.data if name.startswith("own:")} - shown
        if names:
            named = {name.split(":")[1] for name in names}
            for pk in self.drafts.values_list("pk", flat=True):
                if str(pk) in named:
                    yield from (r for r in self._rows(pk) if r.name in names and r.cause.item)

    def _input(self, name: str, item: Item, row: Row, text: str) -> Input:
        lists = lists_for(item, self._loaded(row.draft.pk)[2], self.member.symbol)
        return Input(name, item, text, tuple(tuple(c for c in codes if c[0]) for codes in lists))

    def _answered(self, row: Row) -> Input:
        assert row.cause.item is not None
        text = self._text(row.name) if row.name in self.data else row.initial
        given = self._input(row.name, row.cause.item, row, text)
        if text and text != row.initial:
            given.error = self._refusal(given, [row])
            if given.error:
                self.errors.append(
                    _("%(draft)s: %(cause)s", draft=str(row.draft), cause=given.error)
                )
            elif row.cause.fault in _MENDINGS:
                self.reply.names[row.old] = text
            else:
                self.reply.own[row.draft.pk][row.finding.path] = text
        return given

    def _for_all(self, question: Question, item: Item) -> Input | None:
        group = question.group
        if item.key in _NEVER_FOR_ALL or item.key.startswith("t_trg_"):
            return None
        name = f"all:{group.meaning}"
        given = self._input(name, item, question.rows[0], self._text(name))
        if given.text:
            given.error = self._refusal(given, question.rows)
            if given.error:
                self.errors.append(given.error)
            else:
                self.reply.for_all |= dict.fromkeys(group.causes, given.text)
        return given

    def _refusal(self, given: Input, rows: list[Row]) -> Message | None:
        """Why the text is right in none of these places."""
        if flaws := read_item(given.item, given.text, typed=True)[1]:
            return flaws[0].message
        refusals = []
        for row in rows:
            notice, path = self._loaded(row.draft.pk)[1].copy(), row.finding.path
            notice.set(path, given.text)
            errors = errors_of(notice, self.check(notice))
            if not (found := [finding.message for _c, finding in errors if finding.path == path]):
                return None
            refusals += found
        return refusals[0]

    def _add_offer(self, question: Question) -> None:
        offer = completion.offer_for(question.group.cause)
        if offer == "radiated-power":
            notices = (self._loaded(row.draft.pk)[1] for row in question.rows)
            antennas = (antenna for notice in notices for antenna in notice.named("ANTENNA"))
            has_inputs = any(antenna.get("t_pwr_ant") for antenna in antennas)
            offer = offer if has_inputs and question.group.cause.notice_type != "G13" else ""
        if not offer:
            return
        question.offer = offer
        question.is_accepted = not self.is_bound or offer in self.data.getlist("offer")
        if question.is_accepted and offer not in self.reply.offers:
            self.reply.offers.append(offer)
        question.awaits_power = offer == "density" and any(
            group.cause.key == "t_pwr_dbw" for group in self.groups
        )
        if question.group.cause.fault is Fault.EMPTY and offer not in {CENTRE, completion.TERRAIN}:
            offered = {pk: self._offered(pk) for pk in question.page}
            for row in question.rows:
                row.offered = offered[row.draft.pk].get(row.finding.path, "")

    def _offered(self, pk: int) -> dict[str, str]:
        _draft, notice, checked = self._loaded(pk)
        offers = for_empty_fields(notice, advice_on(self.member, checked))
        return {offer.path: str(offer.shown) for offer in offers}
