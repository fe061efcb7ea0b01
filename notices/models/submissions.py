"""Exported files, byte for byte, and what became of each notice in them."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .drafts import Attachment, Draft
from .people import Administration, User


class SubmissionManager(models.Manager["Submission"]):
    def get_queryset(self) -> models.QuerySet["Submission"]:
        return super().get_queryset().defer("content")


class Submission(models.Model):
    administration = models.ForeignKey(Administration, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    #: Which versions of which drafts it holds; it recognises a repeated export.
    fingerprint = models.CharField(max_length=64, blank=True)
    notice_count = models.PositiveIntegerField()
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    cancelled_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    cancelled_at = models.DateTimeField(null=True)

    objects = SubmissionManager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint("administration", "number", name="one_number")]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.administration.symbol, self.number])


class Outcome(models.TextChoices):
    NOT_SENT = "not-sent", _("Not sent")
    SENT = "sent", _("Sent")
    PUBLISHED = "published", _("Published")
    RECORDED = "recorded", _("Recorded")
    RETURNED = "returned", _("Returned")


class Entry(models.Model):
    """One notice of a submission, with its last report. They stand in the order of the file."""

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="entries")
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="entries")
    commitment = models.ForeignKey(
        Attachment, models.PROTECT, null=True, related_name="+", db_index=False
    )
    outcome = models.CharField(
        _("outcome"), max_length=9, choices=Outcome.choices, default=Outcome.NOT_SENT
    )
    outcome_date = models.DateField(_("date"), null=True)
    circular = models.CharField(_("BR IFIC number"), max_length=10, blank=True)
    remark = models.CharField(_("remark"), max_length=500, blank=True)
    #: When a letter gave the Bureau the final characteristics and agreements.
    final_letter_on = models.DateField(null=True)
    lapsed_on = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.draft)
