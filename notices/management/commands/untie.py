from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from notices.management import base
from notices.models import User
from notices.operations.accounts import account_of
from notices.operations.sign_on import untie


class Command(base.Command):
    help = _("Untie an account from its identity at the provider, and end its sessions.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        which = parser.add_mutually_exclusive_group(required=True)
        which.add_argument("email", nargs="?", type=str.lower)
        which.add_argument("--all", action="store_true", help=_("every account"))

    def handle(self, *_arguments: Any, email: str | None, **_options: Any) -> None:
        if email is None:
            count = untie(User.objects.all())
            self.stdout.write(_("Accounts untied: %(count)s") % {"count": count})
        elif untie(User.objects.filter(pk=account_of(email).pk)):
            done = _("The account is untied. Whoever signs on next as %(email)s gets it.")
            self.stdout.write(done % {"email": email})
        else:
            raise CommandError(_("%(email)s is not tied.") % {"email": email}, returncode=2)
