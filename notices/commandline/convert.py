"""Rewrite a notice file in canonical form, repairing what can be repaired."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from notices.ge06 import Spelling, convert
from notices.ge06.messages import ExplainedError, _
from notices.ge06.values.codes import PLANNING_ADMINISTRATION

from . import common


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN")
    parser.add_argument("--output", "-o", required=True, metavar="OUT")
    parser.add_argument(
        "--adm",
        type=common.option_of(PLANNING_ADMINISTRATION),
        metavar="SYMBOL",
        help=str(_("the notifying administration")),
    )
    parser.add_argument(
        "--spelling",
        type=Spelling,
        choices=list(Spelling),
        default=Spelling.PRACTICE,
        help=str(_("of the keys for bandwidth and beamwidth (default: practice)")),
    )
    common.add_check_options(parser)


def run(options: Namespace) -> int:
    content, report = convert(
        common.read_bytes(options.input),
        on=options.on,
        category=common.chosen_category(options.category),
        spelling=options.spelling,
        administration=options.adm or "",
    )
    common.print_findings(options.input, report.findings)
    if content is None:
        print(
            _("%(file)s was not written, as errors remain.", file=options.output), file=sys.stderr
        )
        return common.ERRORS_FOUND
    try:
        Path(options.output).write_bytes(content)
    except OSError as error:
        raise ExplainedError(
            _("Cannot write %(file)s: %(cause)s", file=options.output, cause=error.strerror or "")
        ) from error
    return common.NO_ERROR
