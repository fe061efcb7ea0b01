"""What the API keeps: its tokens, and the answers that it may have to give again."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .members import Membership, Role


class Token(models.Model):
    member = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    #: It acts with this role or the member's, whichever is lower.
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices)
    sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class KeptAnswer(models.Model):
    """The answer to a request that had an `Idempotency-Key`."""

    member = models.ForeignKey(Membership, models.CASCADE, related_name="kept_answers")
    key = models.CharField(max_length=255)
    request_sha256 = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    content = models.BinaryField(default=b"")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint("member", "key", name="one_answer_to_a_key")]
        indexes = [models.Index(fields=["member", "created_at"], name="kept_answer_age")]

    def __str__(self) -> str:
        return self.key
