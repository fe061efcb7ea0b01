"""A file on its way in: what it would do, and afterwards what it did."""

from typing import Any, NamedTuple

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from notices.ge06.messages import Message

from .drafts import Draft
from .people import Administration, User
from .stored import StoredNotice
from .submissions import Submission


class Remark(NamedTuple):
    """A finding, reduced to what a preview shows."""

    severity: str
    message: Message

    @property
    def is_error(self) -> bool:
        return self.severity == "error"

    def to_json(self) -> list[Any]:
        return [self.severity, self.message.to_json()]


def _remarks(stored: list[Any]) -> list[Remark]:
    return [Remark(severity, Message.from_json(message)) for severity, message in stored]


class Stage(models.TextChoices):
    UPLOADED = "uploaded", _("Not read yet")
    REFUSED = "refused", _("Refused")
    UNMAPPED = "unmapped", _("Columns to be mapped")
    UNDATED = "undated", _("Order of dates to be settled")
    PREVIEWED = "previewed", _("To be confirmed")
    DONE = "done", _("Imported")
    UNDONE = "undone", _("Undone")


CLOSED = (Stage.DONE, Stage.UNDONE)


class ImportManager(models.Manager["Import"]):
    def get_queryset(self) -> models.QuerySet["Import"]:
        return super().get_queryset().defer("content")


class Import(models.Model):
    administration = models.ForeignKey(Administration, models.PROTECT, related_name="imports")
    file_name = models.CharField(max_length=255)
    #: Emptied at the confirmation.
    content = models.BinaryField()
    is_spreadsheet = models.BooleanField()
    #: A `sheets.mapping.Mapping`. None until the columns have been looked at.
    mapping = models.JSONField(null=True)
    #: Where that mapping is kept for the register's next edition.
    saved_mapping = models.ForeignKey("SavedMapping", models.SET_NULL, null=True, related_name="+")
    converts_t_forms = models.BooleanField(
        _("convert T11–T14 notices in the GE06 bands to G drafts"), default=False
    )
    was_sent = models.BooleanField(
        _("these notices were already sent to ITU"),
        default=False,
        help_text=_("They come in frozen, as a submission, so that you can modify them later."),
    )
    stage = models.CharField(max_length=9, choices=Stage.choices, default=Stage.UPLOADED)
    #: Counts previews, so that an overtaken one is neither shown nor confirmed.
    attempt = models.PositiveIntegerField(default=0)
    findings = models.JSONField(default=list)
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    #: When the preview began; once confirmed, when that was.
    changed_at = models.DateTimeField(default=timezone.now)

    objects = ImportManager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.administration.symbol, self.pk])

    @property
    def rows(self) -> models.QuerySet["ImportRow"]:
        return ImportRow.objects.filter(batch=self, attempt=self.attempt)

    @property
    def remarks(self) -> list[Remark]:
        return _remarks(self.findings)

    @property
    def is_open(self) -> bool:
        return self.stage not in CLOSED

    @property
    def may_lose_something(self) -> bool:
        return any(remark.is_error for remark in self.remarks)


class Verdict(models.TextChoices):
    NEW = "new", _("New")
    UPDATE = "update", _("Updates a draft")
    UNCHANGED = "unchanged", _("Unchanged")
    SKIPPED = "skipped", _("Skipped")


class Offer(models.TextChoices):
    """The next notice of an exported one. Its row counts as skipped unless it is ticked."""

    MODIFY = "MODIFY", _("Changed: MODIFY offered")
    SUPPRESS = "SUPPRESS", _("Gone: SUPPRESS offered")


#: The rows that hold an offer. Of the skipped rows, only they have a note for a draft's history.
OFFERED = models.Q(verdict=Verdict.SKIPPED, action__in=Offer.values, origin__isnull=False)


class ImportRow(StoredNotice):
    """One notice of the file, as its draft would hold it."""

    batch = models.ForeignKey(Import, models.CASCADE, related_name="+")
    attempt = models.PositiveIntegerField()
    #: A `Message` that names its line or rows.
    place = models.JSONField()
    verdict = models.CharField(max_length=9, choices=Verdict.choices)
    findings = models.JSONField()
    #: Recognises a notice without a reference when its file comes again.
    digest = models.CharField(max_length=32, blank=True)
    #: A `Message` that says where the values come from which the file lacks.
    origin = models.JSONField(null=True)
    #: The reference of the notice whose G13 or reverse link it is.
    twin_of = models.CharField(max_length=40, blank=True, default="")
    #: The draft that it was compared with or that it follows, and at which version.
    draft = models.ForeignKey(Draft, models.PROTECT, null=True, related_name="+")
    version = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return str(Message.from_json(self.place))

    @property
    def is_offered(self) -> bool:
        return self.verdict == Verdict.SKIPPED and self.action in Offer.values and bool(self.origin)

    @property
    def is_changed_since_export(self) -> bool:
        return self.verdict == Verdict.SKIPPED and self.draft is not None and self.draft.is_frozen

    @property
    def remarks(self) -> list[Remark]:
        return _remarks(self.findings)


class SavedMapping(models.Model):
    """One way in which an administration reads a register with these columns."""

    administration = models.ForeignKey(Administration, models.CASCADE, related_name="mappings")
    headers_sha256 = models.CharField(max_length=64)
    mapping = models.JSONField()
    name = models.CharField(max_length=255)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-saved_at"]
        constraints = [
            models.UniqueConstraint(
                "administration", "headers_sha256", "name", name="one_mapping_of_a_name"
            )
        ]

    def __str__(self) -> str:
        return self.name
