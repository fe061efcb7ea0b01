from typing import Any

from django.core.management import CommandError
from django.urls import reverse
from django.utils.translation import gettext as _

from notices.management import base
from notices.models import User
from notices.operations.first_account import setup_token


class Command(base.Command):
    help = _("Print the link that creates the first account.")

    def handle(self, *_arguments: Any, **_options: Any) -> None:
        if User.objects.exists():
            raise CommandError(_("The first account exists already. Log in with it."), returncode=2)
        path = reverse("setup", args=[setup_token()])
        self.write_link(_("Create the first account here; the link works once:"), path)
