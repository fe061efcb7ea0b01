"""What the commands that use the database share."""

from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from notices.commandline.common import COULD_NOT_RUN
from notices.ge06.messages import ExplainedError


class Command(BaseCommand):
    def execute(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().execute(*arguments, **options)
        except ExplainedError as refusal:
            raise CommandError(str(refusal.message), returncode=COULD_NOT_RUN) from refusal

    def write_link(self, explanation: str, path: str) -> None:
        self.stdout.write(f"{explanation}\n{settings.GE06_URL or 'http://127.0.0.1:8000'}{path}")
