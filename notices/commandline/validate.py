"""Check notice files and list what is wrong with them."""

import json
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from notices.ge06 import Report, validate
from notices.ge06.messages import _

from . import common


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    common.add_check_options(parser)


def run(options: Namespace) -> int:
    category = common.chosen_category(options.category)
    reports = [
        (name, validate(common.read_bytes(name), on=options.on, category=category))
        for name in options.files
    ]
    if options.format == "json":
        print(json.dumps({"files": [report_json(name, report) for name, report in reports]}))
    else:
        for name, report in reports:
            common.print_findings(name, report.findings)
            errors = sum(finding.is_error for finding in report.findings)
            summary = _(
                "%(file)s: notices %(notices)s, errors %(errors)s, warnings %(warnings)s",
                file=name,
                notices=report.notices,
                errors=errors,
                warnings=len(report.findings) - errors,
            )
            print(summary, file=sys.stderr)
    return common.NO_ERROR if all(r.is_valid for _name, r in reports) else common.ERRORS_FOUND


def report_json(name: str, report: Report) -> dict[str, Any]:
    findings = [
        {
            "severity": finding.severity,
            "code": finding.code,
            "notice": finding.notice,
            "key": finding.key,
            "line": finding.line,
            "message": str(finding.message),
        }
        for finding in report.findings
    ]
    return {"file": name, "notices": report.notices, "findings": findings}
