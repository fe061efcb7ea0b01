"""All that may happen to a draft: from which states, by which role, and with what result.

Operations carry a transition out here, and pages ask here what to offer.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Case, Exists, F, OuterRef, Q, Subquery, Value, When
from django.utils import timezone

from notices.ge06.messages import ExplainedError, Message, _
from notices.models import Comment, Draft, Membership, Revision, Role, User
from notices.models.drafts import DraftQuerySet, State

from .plumbing import sql
from .seen import fingerprint, hold_to

_OPEN = (State.DRAFT, State.IN_REVIEW, State.APPROVED)
_UNAPPROVED = {"state": State.DRAFT, "approved_by": None}
_ANSWERED = {"was_sent_back": False}
#: Whoever made one of these revisions is an author of the draft.
_AUTHORED = Revision.objects.filter(draft=OuterRef("pk"), awaits_approval=True)


@dataclass(frozen=True)
class Transition:
    role: Role
    sources: tuple[State, ...]
    changes: Mapping[str, object] = field(default_factory=dict)
    #: Its entry in the history, unless the caller has one with more to say.
    event: Message | None = None
    #: What else a draft must satisfy.
    condition: Callable[[Membership], Q] = lambda _member: Q()
    is_for_deleted: bool = False
    #: The columns to which a confirmation is held.
    shown: tuple[str, ...] = ("pk", "version", "state")

    def eligible(self, member: Membership, drafts: DraftQuerySet) -> DraftQuerySet:
        if member.role < self.role:
            raise PermissionDenied
        barred = [state for state in State if state not in self.sources]
        fitting = drafts.filter(self.condition(member), is_deleted=self.is_for_deleted)
        return fitting.exclude(state__in=barred)

    def is_offered(self, member: Membership, draft: Draft) -> bool:
        if member.role < self.role or draft.state not in self.sources:
            return False
        condition = self.condition(member)
        return not condition or Draft.objects.filter(condition, pk=draft.pk).exists()

    def seen(self, drafts: DraftQuerySet | Draft) -> str:
        if isinstance(drafts, Draft):
            row = (getattr(drafts, column) for column in self.shown)
            # A draft that was just made holds a State, where the database gives plain text.
            return fingerprint([tuple(v.value if isinstance(v, State) else v for v in row)])
        return fingerprint(drafts.values_list(*self.shown))

    @transaction.atomic
    def apply(
        self,
        member: Membership,
        drafts: DraftQuerySet,
        seen: str | None = None,
        event: Message | None = None,
        **changes: object,
    ) -> list[int]:
        """Carry it out on those of the drafts that are eligible. Returns their keys."""
        rows = list(self.eligible(member, drafts).locked().values_list("version", *self.shown))
        hold_to(seen, (row[1:] for row in rows))
        keys = [row[1] for row in rows]
        for batch in sql.batches(keys):
            Draft.objects.filter(pk__in=batch).update(**self.changes, **changes)
        if event := event or self.event:
            record_event(member, ((row[1], row[0]) for row in rows), event)
        return keys


def _is_complete(_member: Membership) -> Q:
    return Q(error_count=0)


def _may_be_approved(member: Membership) -> Q:
    # An author's own approval does not stand in the way of a colleague's.
    wanted = _is_complete(member) & (~Q(state=State.APPROVED) | Q(Exists(_AUTHORED)))
    if member.administration.needs_approval:
        wanted &= ~Q(Exists(_AUTHORED.filter(author=member.user)))
    return wanted


def is_cleared(member: Membership) -> Q:
    """The drafts that have the approval which the administration asks for."""
    needs_approval = member.administration.needs_approval
    return Q(state=State.APPROVED) & ~Q(Exists(_AUTHORED)) if needs_approval else Q()


_AS_BEFORE_EXPORT = Case(
    When(approved_by=None, then=Value(State.DRAFT)), default=Value(State.APPROVED)
)

EDIT = Transition(Role.DRAFTER, _OPEN)
LOSE_APPROVAL = Transition(
    Role.DRAFTER, (State.APPROVED,), _UNAPPROVED, _("The edit withdrew the approval")
)
ASK = Transition(
    Role.DRAFTER,
    (State.DRAFT,),
    {"state": State.IN_REVIEW, **_ANSWERED},
    _("Asked for review"),
    _is_complete,
)
APPROVE = Transition(
    Role.APPROVER, _OPEN, {"state": State.APPROVED, **_ANSWERED}, _("Approved"), _may_be_approved
)
SEND_BACK = Transition(
    Role.APPROVER,
    (State.IN_REVIEW, State.APPROVED),
    {**_UNAPPROVED, "was_sent_back": True},
    _("Sent back"),
)
ASSIGN = Transition(Role.DRAFTER, tuple(State), shown=("pk", "assignee_id"))
DELETE = Transition(Role.DRAFTER, _OPEN, {"is_deleted": True}, _("Deleted"))
UNDELETE = Transition(
    Role.DRAFTER, _OPEN, {"is_deleted": False}, _("Brought back"), is_for_deleted=True
)
EXPORT = Transition(
    Role.DRAFTER,
    _OPEN,
    {"state": State.EXPORTED, **_ANSWERED},
    condition=is_cleared,
    shown=("pk", "version"),
)
#: When its submission is cancelled, and when its import as "already sent" is undone.
FREE = Transition(Role.DRAFTER, (State.EXPORTED,), {"state": _AS_BEFORE_EXPORT})
UNSEND = Transition(Role.DRAFTER, (State.EXPORTED,), {"state": State.DRAFT, "is_deleted": True})


def refuse_unless_editable(member: Membership, draft: Draft) -> None:
    if member.role < EDIT.role:
        raise PermissionDenied
    if draft.state not in EDIT.sources:
        raise ExplainedError(_("%(draft)s was exported, and is frozen.", draft=str(draft)))


def record_event(member: Membership, drafts: Iterable[tuple[int, int]], event: Message) -> None:
    """Add an event to the history of each draft, given as its key and version."""
    rows = ({"draft": pk, "version": version} for pk, version in drafts)
    sql.insert(
        Revision, rows, note=event.to_json(), author=member.user_id, created_at=timezone.now()
    )


def authors_of(draft: Draft) -> list[User]:
    revisions = draft.revisions.filter(awaits_approval=True)
    return list(User.objects.filter(pk__in=revisions.values("author")).order_by("name"))


@transaction.atomic
def approve(member: Membership, drafts: DraftQuerySet, seen: str) -> list[int]:
    keys = APPROVE.apply(member, drafts, seen, approved_by=member.user)
    version = Subquery(Draft.objects.filter(pk=OuterRef("draft")).values("version"))
    for batch in sql.batches(keys):
        waiting = Revision.objects.filter(draft__in=batch, awaits_approval=True)
        own = set(waiting.filter(author=member.user).values_list("draft", flat=True))
        waiting.exclude(draft__in=own).update(awaits_approval=False, approved_version=version)
    return keys


@transaction.atomic
def send_back(member: Membership, drafts: DraftQuerySet, seen: str | None, text: str) -> list[int]:
    keys = SEND_BACK.apply(member, drafts, seen)
    for batch in sql.batches(keys):
        # An approval that is taken back leaves the authors as they were before it.
        approved = Revision.objects.filter(draft__in=batch, approved_version=F("draft__version"))
        approved.update(awaits_approval=True, approved_version=None)
    Comment.objects.bulk_create(Comment(draft_id=pk, author=member.user, text=text) for pk in keys)
    return keys


def assign(
    member: Membership, drafts: DraftQuerySet, seen: str | None, assignee: User | None
) -> list[int]:
    event = _("Assigned to %(name)s", name=assignee.name) if assignee else _("Assigned to nobody")
    return ASSIGN.apply(member, drafts, seen, event, assignee=assignee)


@transaction.atomic
def undo_deletion(member: Membership, keys: list[int]) -> int:
    batches = (Draft.objects.by_key(member.administration, b) for b in sql.batches(sorted(keys)))
    return sum(len(UNDELETE.apply(member, drafts)) for drafts in batches)


def add_comment(member: Membership, draft: Draft, text: str) -> None:
    draft.comments.create(author=member.user, text=text)
