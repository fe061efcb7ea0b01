"""Convert between notice files and spreadsheets, repairing what can be repaired."""

# The spreadsheet modules are slow to import, so a notice file does not wait for them.
# ruff: noqa: PLC0415

import codecs
import re
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from notices.ge06 import Finding, Spelling, convert
from notices.ge06.findings import has_errors
from notices.ge06.messages import ExplainedError, _, joined
from notices.ge06.values.codes import PLANNING_ADMINISTRATION

from . import common

if TYPE_CHECKING:
    from notices.sheets.reader import Reading

_WRITTEN_SHEETS = {".xlsx", ".csv"}
_OTHER_SHEETS = {".xls", ".xlsm", ".xlsb", ".ods", ".tsv"}
_OPENS_AS_NOTICE_FILE = re.compile(rb"\s*<(HEAD|NOTICE)>[\r\n]")
#: The options that settle what a finding asks about.
_HINTS = {
    "date-order": _("The option is --date-order."),
    "encoding": _("The option is --encoding."),
    "unknown-column": _("Here, that means to rename or delete it, or to give a --mapping."),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN")
    parser.add_argument(
        "--output",
        "-o",
        required=True,
        metavar="OUT",
        help=str(_("a spreadsheet if it ends in .xlsx or .csv, otherwise a notice file")),
    )
    parser.add_argument(
        "--adm",
        type=common.option_of(PLANNING_ADMINISTRATION),
        metavar="SYMBOL",
        help=str(_("the notifying administration; needed for a spreadsheet")),
    )
    parser.add_argument(
        "--spelling",
        type=Spelling,
        choices=list(Spelling),
        default=Spelling.PRACTICE,
        help=str(_("of the keys for bandwidth and beamwidth (default: practice)")),
    )
    parser.add_argument(
        "--date-order",
        type=str.lower,
        choices=["dmy", "mdy"],
        help=str(_("of a spreadsheet's dates, where their column does not show it")),
    )
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help=str(_("of a CSV file that is not in Unicode, such as cp1252 (default: a guess)")),
    )
    parser.add_argument(
        "--mapping",
        metavar="FILE",
        help=str(_("how to read a register's columns, as downloaded from the service")),
    )
    parser.add_argument(
        "--terrain",
        type=Path,
        metavar="DIR",
        help=str(_("a folder of terrain files, for the heights that a mapping leaves to terrain")),
    )
    common.add_check_options(parser)


def run(options: Namespace) -> int:
    suffix = Path(options.output).suffix.lower()
    if suffix in _OTHER_SHEETS:
        raise ExplainedError(
            _("Cannot write %(file)s: choose .xlsx or .csv for a spreadsheet.", file=options.output)
        )
    content, findings = _converted(common.read_bytes(options.input), suffix, options)
    common.print_findings(options.input, findings)
    sys.stdout.flush()  # so that the verdict comes last in a shared log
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
    if has_errors(findings):
        print(_("%(file)s was written, with errors to mend.", file=options.output), file=sys.stderr)
        return common.ERRORS_FOUND
    return common.NO_ERROR


def _converted(
    source: bytes, suffix: str, options: Namespace
) -> tuple[bytes | None, list[Finding]]:
    on, spelling, administration = options.on, options.spelling, options.adm or ""
    category = common.chosen_category(options.category)
    is_sheet = _is_spreadsheet(options.input, source)
    if options.mapping and not is_sheet:
        raise ExplainedError(_("--mapping is for a spreadsheet, and this is a notice file."))
    if not is_sheet and suffix not in _WRITTEN_SHEETS:
        content, report = convert(
            source, on=on, category=category, spelling=spelling, administration=administration
        )
        return content, report.findings

    from notices.sheets.conversion import Conversion

    conversion = Conversion(on, administration, category)
    if not is_sheet:
        return conversion.file_to_sheet(source, suffix), conversion.findings
    reading = _read_sheet(source, options)
    if suffix in _WRITTEN_SHEETS:
        return conversion.sheet_to_sheet(reading, suffix), conversion.findings
    return conversion.sheet_to_file(reading, spelling), conversion.findings


def _is_spreadsheet(name: str, content: bytes) -> bool:
    if _OPENS_AS_NOTICE_FILE.match(content):
        return False
    from notices.sheets.formats.workbook import is_spreadsheet

    return is_spreadsheet(name, content)


def _read_sheet(source: bytes, options: Namespace) -> "Reading":
    from notices.sheets.formats.workbook import read_workbook
    from notices.sheets.reader import read_notices
    from notices.sheets.registers.mapping import Mapping

    from . import registers

    if not options.adm:
        raise ExplainedError(
            _("A spreadsheet does not name its administration. Give its symbol with --adm.")
        )
    mapping = registers.read_mapping(options.mapping) if options.mapping else Mapping()
    mapping = replace(
        mapping,
        date_order=options.date_order or mapping.date_order,
        encoding=_encoding(options.encoding) or mapping.encoding,
    )
    try:
        workbook = read_workbook(
            source, options.input, encoding=mapping.encoding, administration=options.adm
        )
    except ExplainedError as error:
        raise ExplainedError(
            _("Cannot read %(file)s: %(cause)s", file=options.input, cause=error.message)
        ) from error
    reading = read_notices(workbook, mapping, administration=options.adm)
    if mapping.choices:
        registers.finish_stations(reading, mapping, options)
    findings = [
        replace(f, message=joined([f.message, _HINTS[f.code]])) if f.code in _HINTS else f
        for f in reading.findings
    ]
    return replace(reading, findings=findings)


def _encoding(name: str | None) -> str:
    """The reader's name for an encoding, given any of its usual names."""
    from notices.sheets.formats.delimited import ENCODINGS

    known = {codecs.lookup(encoding).name: encoding for encoding in ENCODINGS}
    try:
        return (known | {"iso8859-1": "cp1252"})[codecs.lookup(name).name] if name else ""
    except LookupError:
        raise ExplainedError(
            _("--encoding must be one of %(names)s.", names=", ".join(ENCODINGS))
        ) from None
