from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils.translation import gettext as _

from notices.commandline.common import COULD_NOT_RUN, ERRORS_FOUND
from notices.management import base
from notices.models import Membership
from notices.operations import readiness
from notices.operations.reminders import remind


class Command(base.Command):
    help = _("Mail each person what needs them today, if any of it is new or near. Run it daily.")

    def handle(self, *_arguments: Any, **_options: Any) -> None:
        if not settings.GE06_MAIL_URL:
            advice = _("No mail server is set. Set GE06_MAIL_URL, GE06_MAIL_FROM and GE06_URL.")
            raise CommandError(advice, returncode=COULD_NOT_RUN)
        members = Membership.objects.filter(user__is_active=True).order_by("pk")
        failed = 0
        for member in members.select_related("administration", "user"):
            readiness.catch_up(member)
            names = {"email": member.user.email, "symbol": member.symbol}
            try:
                if remind(member):
                    self.stdout.write(_("Reminded %(email)s (%(symbol)s).") % names)
            # Django raises ValueError for an address that it cannot put into a header.
            except (OSError, ValueError) as error:
                failed += 1
                refusal = _("The mail to %(email)s (%(symbol)s) was not sent: %(cause)s")
                self.stderr.write(refusal % {**names, "cause": error})
        if failed:
            summary = _("Reminders not sent: %(count)s. The next run tries them again.")
            raise CommandError(summary % {"count": failed}, returncode=ERRORS_FOUND)
