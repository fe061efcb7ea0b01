"""What needs a person today. The page, the list's filter and the reminders share these lines."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from notices.ge06.messages import Message, _
from notices.models import Draft, Due, Membership, Role
from notices.models.drafts import DraftQuerySet, State
from notices.procedure.deadlines import Matter
from notices.procedure.standing import Place
from notices.procedure.time_limits import LIMITS

from .workflow import APPROVE

#: Counting stops here, so that the page is as quick with any number of drafts.
MOST_COUNTED = 999


@dataclass(frozen=True)
class DueLine:
    """Exported notices with a stored deadline that is near or past."""

    matter: Matter
    role: Role
    #: Its date is a last day to act, and not the day since which something has waited.
    is_time_limit: bool = False

    @property
    def key(self) -> str:
        return self.matter.value

    @property
    def label(self) -> Message:
        return self.matter.label

    def _dues(self, member: Membership) -> QuerySet[Due]:
        dues = member.administration.dues.filter(
            matter=self.key, near_from__lte=timezone.localdate()
        )
        if self.matter is Matter.RETURNED:
            # Follow-ups are few, so this reads far less than a look at each returned notice.
            begun = member.drafts.editable().filter(origin__isnull=False)
            for place in Place:
                chains = begun.filter(fragment=place).values("origin")
                dues = dues.exclude(
                    draft__in=Draft.objects.filter(
                        Q(pk__in=chains) | Q(origin__in=chains), fragment=place
                    )
                )
        return dues

    def condition(self, member: Membership) -> Q:
        return Q(state=State.EXPORTED, pk__in=self._dues(member).values("draft"))

    def rows(self, member: Membership) -> QuerySet[Any, tuple[Any, ...]]:
        """Each draft's key and date, the earliest first."""
        return self._dues(member).order_by("near_from", "day").values_list("draft", "day")

    def earliest(self, member: Membership) -> tuple[date | None, str]:
        first = self.rows(member).values_list("day", "provision").first()
        # A notice that came in as returned may not have said when.
        return first if first and first[0] != date.min else (None, "")


@dataclass(frozen=True)
class DraftLine:
    """Drafts that are still being worked on."""

    key: str
    label: Message
    role: Role
    condition: Callable[[Membership], Q]
    #: If it has one, the line is dated by the drafts' first day under Article 5.
    provision: str = ""
    is_time_limit = False

    def _drafts(self, member: Membership) -> DraftQuerySet:
        return member.drafts.filter(self.condition(member))

    def rows(self, member: Membership) -> QuerySet[Any, tuple[Any, ...]]:
        return self._drafts(member).values_list("pk")

    def earliest(self, member: Membership) -> tuple[date | None, str]:
        if not self.provision:
            return None, ""
        days = self._drafts(member).order_by("not_before").values_list("not_before", flat=True)
        return days.first(), self.provision


Line = DueLine | DraftLine
_EDITABLE = ~Q(state=State.EXPORTED)
#: The most urgent comes first.
_LINES: list[Line] = [
    *(
        DueLine(matter, Role.VIEWER, is_time_limit=True)
        for matter in (Matter.NOTIFY, Matter.FINAL, Matter.RESUBMIT, Matter.EXPIRY, Matter.ANSWERS)
    ),
    DueLine(Matter.RETURNED, Role.DRAFTER),
    DraftLine(
        "sent-back", _("Drafts that were sent back"), Role.DRAFTER, lambda _m: Q(was_sent_back=True)
    ),
    DraftLine(
        "review",
        _("Drafts waiting for your review"),
        APPROVE.role,
        lambda member: Q(state=State.IN_REVIEW) & APPROVE.condition(member),
    ),
    DraftLine(
        "assigned",
        _("Drafts assigned to you"),
        Role.VIEWER,
        lambda member: _EDITABLE & Q(assignee=member.user_id),
    ),
    DraftLine(
        "begun",
        _("Article 5 drafts whose three months have begun"),
        Role.DRAFTER,
        lambda _m: _EDITABLE & Q(not_before__lte=timezone.localdate()),
        LIMITS["earliest-notice"].provision,
    ),
    DueLine(Matter.UNSENT, Role.DRAFTER),
    DueLine(Matter.NO_WORD, Role.DRAFTER),
]
LINES = {line.key: line for line in _LINES}


@dataclass(frozen=True)
class Need:
    """A line that holds something for a person."""

    line: Line
    count: int
    day: date | None
    provision: str
    path: str

    @property
    def amount(self) -> Message | int:
        return _("over %(count)s", count=MOST_COUNTED) if self.count > MOST_COUNTED else self.count

    @property
    def days_left(self) -> int | None:
        is_running = self.line.is_time_limit
        return (self.day - timezone.localdate()).days if self.day and is_running else None

    @property
    def is_past(self) -> bool:
        return (self.days_left or 0) < 0


def lines_for(member: Membership) -> list[Line]:
    return [line for line in _LINES if member.role >= line.role]


def needs_of(member: Membership) -> list[Need]:
    """The time limits come first, by their dates."""
    needs, path = [], member.url("drafts")
    for line in lines_for(member):
        if count := line.rows(member).order_by()[: MOST_COUNTED + 1].count():
            needs.append(Need(line, count, *line.earliest(member), f"{path}?line={line.key}"))
    return sorted(needs, key=lambda need: (need.days_left is None, need.days_left or 0))
