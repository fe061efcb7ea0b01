"""A draft notice, and all that is kept about it."""

from collections.abc import Iterable
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from notices.content.edits import Answer, Conflict, Edit
from notices.ge06 import CheckedNotice, Section
from notices.ge06.messages import Message

from .people import Administration, User
from .stored import StoredNotice


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "review", _("In review")
    APPROVED = "approved", _("Approved")
    EXPORTED = "exported", _("Exported")


class DraftQuerySet(models.QuerySet["Draft"]):
    @staticmethod
    def is_ready() -> models.Q:
        due = models.Q(not_before=None) | models.Q(not_before__lte=timezone.localdate())
        return models.Q(error_count=0) & due

    def by_key(self, administration: Administration, keys: Iterable[int]) -> Self:
        # Given the bare column, SQLite reads the administration's whole index, not the keys.
        owned = self.alias(owner=models.F("administration") + 0).filter(owner=administration.pk)
        return owned.filter(pk__in=list(keys))

    def editable(self) -> Self:
        return self.exclude(state=State.EXPORTED)

    def locked(self) -> Self:
        # Always in one order, so that two bulk changes cannot wait for each other.
        return self.select_for_update(of=["self"]).order_by("pk")


_FILTERED = [
    *("is_deleted", "state", "error_count", "not_before", "assignee"),
    *("notice_type", "provision", "action"),
]
#: The list reads these alone, and never the rows with their long documents. Counting reads a
#: whole index, so each kind of query has the narrowest that holds its columns.
_LIST_INDEXES = {
    "draft_filter": _FILTERED,
    "draft_search": ["search_text", "is_deleted"],
    "draft_latest": ["edited_at", "id", "search_text", *_FILTERED],
    "draft_sort": ["reference", "id", "frequency", "site", "edited_at", "search_text", *_FILTERED],
}
_LATEST = ["edited_at", "id", *_FILTERED]
_IS_EXPORTED = models.Q(state="exported")
#: Each holds only the drafts of one line of today, or those that can have an outcome.
_PARTIAL_INDEXES = {
    "draft_exported": (_IS_EXPORTED, [*_LATEST, "standing", "outcome", "outcome_date"]),
    "draft_due": (_IS_EXPORTED, ["id", "edited_at", "is_deleted", "state"]),
    "draft_sent_back": (models.Q(was_sent_back=True), [*_LATEST, "was_sent_back"]),
    "draft_review": (models.Q(state="review"), _LATEST),
    "draft_assigned": (
        models.Q(assignee__isnull=False) & ~_IS_EXPORTED,
        ["assignee", "edited_at", "id", "is_deleted", "state"],
    ),
    "draft_follow_up": (
        models.Q(origin__isnull=False) & ~_IS_EXPORTED,
        ["origin", "is_deleted", "state"],
    ),
    "draft_begun": (
        models.Q(not_before__isnull=False) & ~_IS_EXPORTED,
        ["not_before", "edited_at", "id", "is_deleted", "state"],
    ),
}


class Draft(StoredNotice):
    administration = models.ForeignKey(
        Administration, models.PROTECT, related_name="drafts", db_index=False
    )
    #: Counts changes of the document.
    version = models.PositiveIntegerField(default=1)
    state = models.CharField(max_length=8, choices=State.choices, default=State.DRAFT)
    is_deleted = models.BooleanField(default=False)
    edited_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    edited_at = models.DateTimeField(default=timezone.now)
    approved_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", db_index=False
    )
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    follows = models.ForeignKey("self", models.PROTECT, null=True, related_name="followers")
    #: How it follows (a `FollowUp`), and the first notice of its assignment.
    follows_as = models.CharField(max_length=10, blank=True)
    origin = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    #: The row of the import that created it.
    source = models.OneToOneField("ImportRow", models.PROTECT, null=True, related_name="created")
    #: Until it is put up for review again, approved or exported.
    was_sent_back = models.BooleanField(default=False)

    # Derived from the outcomes; see notices.operations.assignments.
    outcome = models.CharField(max_length=9, default="")
    outcome_date = models.DateField(null=True)
    #: Only on the notice from which the assignment's standing in its place follows.
    standing = models.CharField(max_length=11, default="")

    objects = DraftQuerySet.as_manager()
    #: Left by a save, so that its answer need not check the notice again.
    just_checked: tuple[Section, CheckedNotice] | None = None

    class Meta:
        indexes = [
            *(
                models.Index(fields=["administration", *columns], name=name)
                for name, columns in _LIST_INDEXES.items()
            ),
            *(
                models.Index(fields=["administration", *columns], condition=condition, name=name)
                for name, (condition, columns) in _PARTIAL_INDEXES.items()
            ),
            models.Index(fields=["administration", "identity"], name="draft_identity"),
            models.Index(fields=["administration", "target"], name="draft_target"),
            models.Index(fields=["administration", "judged_by"], name="draft_rules"),
        ]

    def __str__(self) -> str:
        return str(self.designation)

    @property
    def designation(self) -> Message | str:
        """What a stored note calls it, so that the note reads in every language."""
        return self.reference or Message(gettext_noop("Draft %(number)s"), (("number", self.pk),))

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.administration.symbol, self.pk])

    @property
    def chain_key(self) -> int:
        return self.origin_id or self.pk

    @property
    def is_frozen(self) -> bool:
        return self.state == State.EXPORTED

    @property
    def is_early(self) -> bool:
        return self.not_before is not None and self.not_before > timezone.localdate()


class Revision(models.Model):
    """One step in a draft's history: a new version, or an event such as an approval."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="revisions")
    version = models.PositiveIntegerField()
    #: None for an event.
    document = models.JSONField(null=True)
    #: A `Message` that says what happened. None for typing in the editor.
    note = models.JSONField(null=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    #: It changed the notice, and nobody who had no part in that has approved it since.
    awaits_approval = models.BooleanField(default=False)
    #: The version whose approval ended that wait.
    approved_version = models.PositiveIntegerField(null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["draft", "author"], condition=models.Q(awaits_approval=True), name="authors"
            )
        ]

    def __str__(self) -> str:
        return str(Message.from_json(self.note)) if self.note else gettext("Edited")


class Receipt(models.Model):
    """The last batch of edits that an open page sent, and its answer."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="receipts")
    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    page = models.CharField(max_length=32)
    number = models.PositiveIntegerField()
    stored_answer = models.JSONField()

    def __str__(self) -> str:
        return f"{self.page} {self.number}"

    @property
    def answer(self) -> Answer:
        stored = dict(self.stored_answer)
        stored["conflicts"] = [Conflict(Edit(*e), theirs) for e, theirs in stored["conflicts"]]
        for name in ("refusal", "origin"):
            stored[name] = stored[name] and Message.from_json(stored[name])
        return Answer(**stored)

    @answer.setter
    def answer(self, answer: Answer) -> None:
        self.stored_answer = {
            name: value.to_json() if isinstance(value, Message) else value
            for name, value in vars(answer).items()
        }


class Comment(models.Model):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField(_("comment"), max_length=5000)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Attachment(models.Model):
    """A signed commitment. A replaced one stays, since a submission may hold it."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=255)
    extension = models.CharField(max_length=4)
    content = models.BinaryField()
    is_current = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.name


class Visit(models.Model):
    """Who has a draft open."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="visits")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draft", "user"], name="one_visit")]

    def __str__(self) -> str:
        return str(self.user)
