"""Django's command, taught about the names and meanings in the reference data."""

from pathlib import Path
from typing import Any

from django.core.management.commands import makemessages

from notices.content import profiles
from notices.ge06 import reference
from notices.procedure import time_limits


class Command(makemessages.Command):
    def handle(self, *arguments: Any, **options: Any) -> None:
        extract = Path("reference_data_texts.py")
        texts = [*reference.translatable_texts(), *profiles.translatable_texts()]
        texts += time_limits.translatable_texts()
        extract.write_text("".join(f"_({text!r})\n" for text in texts), "utf-8")
        try:
            super().handle(*arguments, **options)
        finally:
            extract.unlink()
