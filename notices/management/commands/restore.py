from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from notices.management import base
from notices.operations.backup.restore import restore


class Command(base.Command):
    help = _("Fill an empty database from a backup.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *_arguments: Any, file: Path, **_options: Any) -> None:
        try:
            counts = restore(file)
        except OSError as error:
            problem = _("Cannot read %(file)s: %(cause)s.") % {
                "file": file,
                "cause": error.strerror,
            }
            raise CommandError(problem, returncode=2) from error
        values = {"file": file, "drafts": counts["notices_draft"], "rows": counts.total()}
        self.stdout.write(
            _("Restored %(file)s. Drafts: %(drafts)s. Rows in all: %(rows)s.") % values
        )
