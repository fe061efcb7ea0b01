"""Accounts, administrations, and who may do what in them."""

from typing import TYPE_CHECKING, ClassVar

from django.contrib.auth.models import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from notices.ge06 import Spelling
from notices.ge06.reference import ADMINISTRATION_NAMES

if TYPE_CHECKING:
    from .drafts import DraftQuerySet


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=100)
    is_operator = models.BooleanField(_("runs this site"), default=False)
    is_active = models.BooleanField(default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.email = self.email.lower()


class Administration(models.Model):
    symbol = models.CharField(_("administration"), max_length=3, unique=True)
    email = models.EmailField(
        _("e-mail address"),
        blank=True,
        help_text=_("Written into every file, so that the Bureau can reach you."),
    )
    address_code = models.CharField(
        _("default address code"),
        max_length=2,
        blank=True,
        help_text=_("Filled into new drafts. The Preface to the BR IFIC lists it; often A."),
    )
    spelling = models.CharField(
        _("spelling of keys"),
        max_length=10,
        default=Spelling.PRACTICE.value,
        choices=[
            (Spelling.PRACTICE.value, _("t_bdwdth_cde, t_bmwdth: as in files in practice")),
            (Spelling.GUIDELINES.value, _("t_bdwidth_cde, t_bmwidth: as in the guidelines' text")),
        ],
        help_text=_("Change it only if ITU's validation refuses these keys."),
    )
    needs_approval = models.BooleanField(
        _("export only notices approved by someone other than their last editor"), default=False
    )

    class Meta:
        ordering = ["symbol"]

    def __str__(self) -> str:
        return str(ADMINISTRATION_NAMES.get(self.symbol, self.symbol))

    def get_absolute_url(self) -> str:
        return reverse("drafts", args=[self.symbol])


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
    def drafts(self) -> "DraftQuerySet":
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

    def __str__(self) -> str:
        return self.email
