"""Options, files and output that the commands share."""

from argparse import ArgumentParser
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from notices.ge06 import Category, Finding, limits
from notices.ge06.messages import ExplainedError, _

NO_ERROR, ERRORS_FOUND, COULD_NOT_RUN = 0, 1, 2


def add_check_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--on",
        type=date.fromisoformat,
        default=date.today(),
        metavar="DATE",
        help=str(_("the day of the check, YYYY-MM-DD (default: today)")),
    )
    parser.add_argument(
        "--category",
        type=str.lower,
        choices=["primary", "secondary"],
        help=str(_("treat every notice as this, whatever Table 1 says")),
    )


def chosen_category(option: str | None) -> Category | None:
    return Category(option.upper()) if option else None


def read_bytes(name: str) -> bytes:
    """Up to one byte past the limit, which is enough for the readers to refuse the file."""
    try:
        with Path(name).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise ExplainedError(
            _("Cannot read %(file)s: %(cause)s", file=name, cause=error.strerror or "")
        ) from error


def print_findings(name: str, findings: Iterable[Finding]) -> None:
    for finding in findings:
        print(f"{name}:{finding.line or 1}: {finding.severity} {finding.code}: {finding.message}")
