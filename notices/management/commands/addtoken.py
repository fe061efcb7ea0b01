from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext

from notices.forms.tokens import TokenForm
from notices.ge06.messages import ExplainedError, _, joined
from notices.management import base
from notices.models import Membership, Role
from notices.operations.tokens import add_token


class Command(base.Command):
    help = gettext("Print a token with which a program acts for a member in the API.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("symbol", type=str.upper)
        parser.add_argument("email", type=str.lower)
        parser.add_argument("--name", default="ge06 addtoken", help=gettext("shown on its page"))
        roles = [name.lower() for name in Role.names]
        parser.add_argument("--role", choices=roles, help=gettext("default: the member's"))
        parser.add_argument("--days", type=int, help=gettext("until it expires (default: never)"))

    def handle(self, *_arguments: Any, symbol: str, email: str, **options: Any) -> None:
        member = Membership.objects.filter(administration__symbol=symbol, user__email=email).first()
        if member is None:
            problem = _("%(email)s is not a member of %(symbol)s.", email=email, symbol=symbol)
            raise ExplainedError(problem)
        role = Role[options["role"].upper()].value if options["role"] else member.role
        if role > member.role:
            raise ExplainedError(_("A token cannot have a higher role than its member."))
        form = TokenForm(member, data=options | {"role": role})
        if not form.is_valid():
            raise ExplainedError(joined(f"--{name}: {e[0]}" for name, e in form.errors.items()))
        secret = add_token(member, **form.cleaned_data)
        self.stdout.write(gettext("Copy your new token now. It is not shown again."))
        self.stdout.write(secret)
