from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from notices.management import base
from notices.operations.backup.dump import back_up


class Command(base.Command):
    help = _("Write the whole database to one file. The service may go on running.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *_arguments: Any, file: Path, **_options: Any) -> None:
        try:
            counts = back_up(file)
        except OSError as error:
            problem = _("Cannot write %(file)s: %(cause)s.") % {
                "file": file,
                "cause": error.strerror,
            }
            raise CommandError(problem, returncode=2) from error
        values = {"file": file, "drafts": counts["notices_draft"], "rows": counts.total()}
        self.stdout.write(_("Wrote %(file)s. Drafts: %(drafts)s. Rows in all: %(rows)s.") % values)
