from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from notices.management import base
from notices.operations.accounts import account_of
from notices.operations.login_links import LINK_MINUTES, make_login_link


class Command(base.Command):
    help = _("Print a link that logs someone in without a password or the identity provider.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", type=str.lower)

    def handle(self, *_arguments: Any, email: str, **_options: Any) -> None:
        explanation = ngettext(
            "This link works once, for %(minutes)s minute:",
            "This link works once, for %(minutes)s minutes:",
            LINK_MINUTES,
        )
        self.write_link(explanation % {"minutes": LINK_MINUTES}, make_login_link(account_of(email)))
