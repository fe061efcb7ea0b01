"""Accounts and administrations."""

from typing import ClassVar

from django.contrib.auth.models import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from notices.ge06 import Spelling
from notices.ge06.reference import ADMINISTRATION_NAMES


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=100)
    is_operator = models.BooleanField(_("runs this site"), default=False)
    is_active = models.BooleanField(default=True)
    #: Whose invitation made the account, and when, if its link was copied instead of mailed.
    #: Whoever copied it may hold the account. A password reset or a sign-on clears both.
    unproved_through = models.CharField(max_length=3, blank=True)
    unproved_since = models.DateField(null=True)
    #: Who this is at the identity provider, from the first sign-on. An address can change hands.
    issuer = models.TextField(blank=True)
    subject = models.CharField(max_length=255, blank=True)
    #: Of the link that `ge06 loginlink` printed last, until it is used.
    login_link_sha256 = models.CharField(max_length=64, blank=True)
    login_link_expires_at = models.DateTimeField(null=True)
    #: Chosen in the menu. Without a choice, pages follow the browser and mails the last login.
    language = models.CharField(max_length=10, blank=True)
    login_language = models.CharField(max_length=10, blank=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["issuer", "subject"],
                condition=~models.Q(subject=""),
                name="one_account_per_identity",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def known_language(self) -> str:
        return self.language or self.login_language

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
        _("export only notices approved by someone who did not write them"), default=False
    )

    class Meta:
        ordering = ["symbol"]

    def __str__(self) -> str:
        return str(ADMINISTRATION_NAMES.get(self.symbol, self.symbol))

    def get_absolute_url(self) -> str:
        return reverse("drafts", args=[self.symbol])
