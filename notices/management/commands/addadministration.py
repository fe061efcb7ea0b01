from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from notices.forms.accounts import NewAdministrationForm
from notices.management import base
from notices.operations.members import add_administration


class Command(base.Command):
    help = _("Add an administration, and print the link that invites its first manager.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("symbol", type=str.upper, help=_("ITU's symbol, such as SUI"))
        parser.add_argument("email", help=_("the first manager's address"))

    def handle(self, *_arguments: Any, symbol: str, email: str, **_options: Any) -> None:
        form = NewAdministrationForm({"symbol": symbol, "email": email})
        if not form.is_valid():
            raise CommandError(form.errors.as_text(), returncode=2)
        _administration, path = add_administration(symbol, email)
        self.write_link(_("Give this link to %(email)s:") % {"email": email}, path)
