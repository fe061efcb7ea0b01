from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from notices.management import base
from notices.models import Administration, Role
from notices.operations.accounts import account_of, hand_over_address


class Command(base.Command):
    help = _("Print a link with which someone sets a new password.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", type=str.lower)
        closing = _("close the account, and give its address to a new, empty one with this name")
        parser.add_argument("--new-owner", metavar="NAME", help=closing)

    def handle(self, *_arguments: Any, email: str, new_owner: str | None, **_options: Any) -> None:
        user = account_of(email)
        if new_owner is None and not settings.GE06_PASSWORDS:
            refusal = _("Passwords are switched off. “ge06 loginlink” prints a link that logs in.")
            raise CommandError(refusal, returncode=2)
        if new_owner is not None:
            left = list(user.memberships.values_list("administration", flat=True))
            user = hand_over_address(user, new_owner)
            self.stdout.write(_("The old account is closed. The new one belongs nowhere yet."))
            advice = _("%(symbol)s has no manager. Run: ge06 addadministration %(symbol)s EMAIL")
            for each in Administration.objects.filter(pk__in=left).exclude(
                members__role=Role.MANAGER
            ):
                self.stdout.write(advice % {"symbol": each.symbol})
        if not settings.GE06_PASSWORDS:
            self.stdout.write(_("Its owner opens it with single sign-on."))
            return
        parts = [urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)]
        path = reverse("password_reset_confirm", args=parts)
        self.write_link(_("This link works once, for a day:"), path)
