"""Group the errors of many drafts by cause, and answer several groups in one change."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

from django.db.models import Count, Q
from django.db.models.functions import Floor

from notices.content.answers import (
    Answers,
    Triple,
    by_position,
    own_scope,
    reference_of,
    type_scope,
)
from notices.content.causes import HEIGHTS, Cause, Fault, causes_in, errors_of
from notices.content.labels import label_of, place_of
from notices.ge06 import Section
from notices.ge06.messages import Message, _, joined
from notices.ge06.progress import Progress, unreported
from notices.models import Membership
from notices.models.drafts import DraftQuerySet
from notices.radio.completion import Completion

from . import bulk_changes
from .offers import gap_filler
from .workflow import EDIT


@dataclass
class Group:
    """The drafts whose causes have one meaning."""

    meaning: str
    causes: list[Cause] = field(default_factory=list)
    count: int = 0

    @property
    def cause(self) -> Cause:
        return self.causes[0]

    @property
    def label(self) -> Message:
        item = self.cause.item
        return item.label if item else label_of(Section("NOTICE"), self.cause.path)

    @property
    def places(self) -> Message:
        """The types and sections in which the item stands."""
        return joined(dict.fromkeys(map(self._place, self.causes)), ", ")

    def _place(self, cause: Cause) -> Message | str:
        if "." not in cause.path or self.meaning == HEIGHTS:
            return cause.notice_type
        if cause.notice_type == "G13" and cause.path.count(".") == 1:
            return _("G13: the mobile stations that are received")
        notice = Section("NOTICE", {"t_notice_type": cause.notice_type})
        return joined([cause.notice_type, place_of(notice, cause.path)], " › ")

    def among(self, drafts: DraftQuerySet) -> DraftQuerySet:
        has_cause = Q()
        for cause in self.causes:
            has_cause |= Q(notice_type=cause.notice_type, causes__contains=f" {cause.word} ")
        return drafts.filter(has_cause)


def unfinished(member: Membership, drafts: DraftQuerySet) -> DraftQuerySet:
    return EDIT.eligible(member, drafts).filter(error_count__gt=0)


def groups_of(drafts: DraftQuerySet) -> list[Group]:
    """The largest first. No notice is read for this."""
    groups: dict[str, Group] = {}
    alike = drafts.values_list("notice_type", "causes").annotate(count=Count("pk"))
    for notice_type, column, count in alike.order_by("notice_type", "causes"):
        causes = causes_in(notice_type, column)
        for cause in causes:
            group = groups.setdefault(cause.meaning, Group(cause.meaning))
            if cause not in group.causes:
                group.causes.append(cause)
        for meaning in {cause.meaning for cause in causes}:
            groups[meaning].count += count
    return sorted(groups.values(), key=lambda group: (-group.count, group.meaning))


@dataclass
class Reply:
    """What a person typed and ticked on the page."""

    offers: list[str] = field(default_factory=list)
    #: One text for every field that has this cause.
    for_all: dict[Cause, str] = field(default_factory=dict)
    #: By draft and path, the text for one field.
    own: dict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    #: For a site name as it stands, the name that it is to have.
    names: dict[str, str] = field(default_factory=dict)


@dataclass
class Outcome:
    changed: int
    #: What gives the same notices from the same register.
    answers: Answers
    obstacles: Counter[Message]


def answer(
    member: Membership,
    drafts: DraftQuerySet,
    seen: str,
    reply: Reply,
    progress: Progress = unreported,
    *,
    is_part: bool = False,
) -> Outcome:
    """`is_part` says that the register has other drafts, for which a value was not meant."""
    filler, obstacles = gap_filler(member), Counter[Message]()
    for_gaps = {cause: text for cause, text in reply.for_all.items() if cause.fault is Fault.EMPTY}
    shared = Answers(
        values=tuple((cause.notice_type, cause.path, text) for cause, text in for_gaps.items()),
        corrections=tuple(("t_site_name", old, new) for old, new in reply.names.items()),
        offers=tuple(reply.offers),
    )
    kept_values: list[Triple] = []
    kept_corrections = dict.fromkeys(shared.corrections)
    names_places = is_part or len(for_gaps) < len(reply.for_all)

    def change(pk: int, notice: Section) -> Message | None:
        own = reply.own.get(pk, {})
        errors = errors_of(notice, filler.check(notice)) if own or names_places else ()
        corrections, fillings = [], {}
        for cause, finding in errors:
            path = finding.path
            text = own.get(path) or reply.for_all.get(cause)
            is_own = is_part or path in own
            if text and cause.fault is not Fault.EMPTY:
                scope = own_scope(notice, path) if is_own else type_scope(cause.notice_type, path)
                corrections.append((scope, notice.get(path), text))
                if reference_of(notice) or not is_own:
                    kept_corrections[corrections[-1]] = None
            elif text and is_own:
                fillings[path] = text
        answers = replace(shared, corrections=(*shared.corrections, *corrections))
        notes = Completion(answers, filler).correct(notice)

        reference = reference_of(notice)
        values = {path: (reference, by_position(notice, path), t) for path, t in fillings.items()}
        answers = replace(shared, own_values=tuple(values[path] for path in values if path in own))
        notes += Completion(answers, filler, obstacles).complete(notice)
        if reference:
            kept_values.extend(v for path, v in values.items() if notice.get(path) == v[2])
        return joined(notes) if notes else None

    # Neighbours follow one another, so each tile is loaded once.
    by_tile = drafts.order_by(Floor("latitude"), "longitude")
    changed = bulk_changes.revise_by_key(member, by_tile, seen, change, progress)
    kept = Answers(
        () if is_part else shared.values, tuple(kept_values), tuple(kept_corrections), shared.offers
    )
    return Outcome(changed, kept, obstacles)
