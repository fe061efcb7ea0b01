"""Options, files and output that the commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path

from notices.ge06 import Category, Finding, limits
from notices.ge06.messages import ExplainedError, _, excerpt
from notices.ge06.rulebook.procedure import DAY
from notices.ge06.values.base import Kind, RefusedError

NO_ERROR, ERRORS_FOUND, COULD_NOT_RUN = 0, 1, 2


def option_of(kind: Kind) -> Callable[[str], str]:
    """An argparse type that understands a value as the editor does, and says why it cannot."""

    def parse(text: str) -> str:
        try:
            return kind.parse(text)
        except RefusedError as refusal:
            message = _(
                "“%(text)s” is refused. %(cause)s", text=excerpt(text), cause=refusal.message
            )
            raise ArgumentTypeError(str(message)) from refusal

    return parse


def _day(text: str) -> date:
    return date.fromisoformat(option_of(DAY)(text))


def add_check_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--on",
        type=_day,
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
