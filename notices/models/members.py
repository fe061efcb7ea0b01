"""Who may do what in an administration."""

from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from .drafts import DraftQuerySet
from .people import Administration, User


class Role(models.IntegerChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = 1, _("Viewer")
    DRAFTER = 2, _("Drafter")
    APPROVER = 3, _("Approver")
    MANAGER = 4, _("Manager")


class Membership(models.Model):
    administration = models.ForeignKey(Administration, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices)

    class Meta:
        constraints = [models.UniqueConstraint("administration", "user", name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} ({self.symbol})"

    @property
    def symbol(self) -> str:
        return self.administration.symbol

    @property
    def drafts(self) -> DraftQuerySet:
        return self._drafts.all()

    @cached_property
    def _drafts(self) -> DraftQuerySet:
        """Built once, since a request asks several times."""
        return self.administration.drafts.filter(is_deleted=False)

    @property
    def may_draft(self) -> bool:
        return self.role >= Role.DRAFTER

    @property
    def may_approve(self) -> bool:
        return self.role >= Role.APPROVER

    @property
    def may_manage(self) -> bool:
        return self.role >= Role.MANAGER

    def url(self, name: str, *arguments: object) -> str:
        return reverse(name, args=[self.symbol, *arguments])


class Invitation(models.Model):
    administration = models.ForeignKey(Administration, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices, default=Role.DRAFTER)
    #: Only the link holds the token, so a copy of the database admits nobody.
    token_sha256 = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    invited_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    is_mailed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.email
