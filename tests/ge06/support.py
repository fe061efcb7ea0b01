"""What the tests of the format share."""

import csv
from datetime import date
from pathlib import Path

from notices.ge06 import check_notice, read_file, validate

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
CASES = DATA / "conformance" / "cases"
EXAMPLES = sorted((ROOT / "examples").glob("g1?.txt"))
ON = date(2026, 12, 1)


def rows(name):
    with (DATA / name).open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table))


def example(notice_type, old="", new=""):
    """An example file, with the first `old` replaced."""
    content = (ROOT / "examples" / f"{notice_type.lower()}.txt").read_bytes()
    assert old.encode("latin-1") in content
    return content.replace(old.encode("latin-1"), new.encode("latin-1"), 1)


def draft(notice_type, changes=None):
    """An example notice, with text set at some paths; empty text clears."""
    [notice], _findings = read_file(example(notice_type))
    for path, text in (changes or {}).items():
        notice.set(path, text)
    return notice


def check(notice, *, on=ON, **options):
    return check_notice(notice, administration="SUI", on=on, **options)


def summary(result):
    return [f"{finding.severity} {finding.code} {finding.key}" for finding in result.findings]


def findings_of(content):
    return summary(validate(content, on=ON))
