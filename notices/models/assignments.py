"""What is known of an assignment after its notices were exported."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from notices.procedure import coordination

from .drafts import Draft
from .members import Membership
from .people import Administration, User
from .submissions import Entry, Outcome


class Report(models.Model):
    """An outcome as someone entered it. None is ever changed."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="reports")
    outcome = models.CharField(max_length=9, choices=Outcome.choices)
    outcome_date = models.DateField(null=True)
    circular = models.CharField(max_length=10, blank=True)
    remark = models.CharField(max_length=500, blank=True)
    #: It takes back what the Bureau was said to have done.
    is_correction = models.BooleanField(default=False)
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_outcome_display()


class Consultation(models.Model):
    """An administration that the Bureau named in Part A, and its answer."""

    ANSWERS = {
        coordination.AGREED: _("Agreed"),
        coordination.OBJECTED: _("Objected"),
        coordination.REMINDED: _("Reminded"),
    }

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="consultations")
    symbol = models.CharField(max_length=3)
    named_on = models.DateField()
    answer = models.CharField(max_length=8, choices=ANSWERS, blank=True)
    answered_on = models.DateField(null=True, blank=True)
    agreed_until = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["symbol"]
        constraints = [models.UniqueConstraint("entry", "symbol", name="one_consultation")]

    def __str__(self) -> str:
        return self.symbol

    @property
    def neighbour(self) -> coordination.Neighbour:
        return coordination.Neighbour(
            self.symbol, self.named_on, self.answer, self.answered_on, self.agreed_until
        )


class Due(models.Model):
    """A `procedure.deadlines.Deadline`, stored so that the page for today need work nothing out."""

    administration = models.ForeignKey(
        Administration, models.CASCADE, related_name="dues", db_index=False
    )
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="dues")
    matter = models.CharField(max_length=8)
    day = models.DateField()
    near_from = models.DateField()
    provision = models.CharField(max_length=40, default="")

    class Meta:
        indexes = [
            models.Index(
                fields=["administration", "matter", "near_from", "day", "draft"], name="due_near"
            )
        ]

    def __str__(self) -> str:
        return f"{self.matter} {self.day}"


class Reminder(models.Model):
    """What a member knows from their last reminder; see notices.operations.reminders."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="+")
    told = models.JSONField()

    def __str__(self) -> str:
        return str(self.member)
