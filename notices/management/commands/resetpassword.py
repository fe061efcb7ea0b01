from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from notices.management import base
from notices.models import User


class Command(base.Command):
    help = _("Print a link with which someone sets a new password.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", type=str.lower)

    def handle(self, *_arguments: Any, email: str, **_options: Any) -> None:
        user = User.objects.filter(email=email).first()
        if user is None:
            raise CommandError(_("%(email)s has no account.") % {"email": email}, returncode=2)
        parts = [urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)]
        path = reverse("password_reset_confirm", args=parts)
        self.write_link(_("This link works once, for a day:"), path)
