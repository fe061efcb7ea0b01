import doctest
import re

import notices.ge06
from notices.ge06 import limits
from notices.sheets.formats import sheet

from .support import ROOT

PAGE = ROOT / "docs" / "command-line.md"
TEXT = PAGE.read_text(encoding="utf-8")


def test_the_example_of_the_python_api_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted > 0
    assert failed == 0


def test_every_public_name_is_described():
    assert [name for name in notices.ge06.__all__ if f"`{name}" not in TEXT] == []


def test_every_finding_code_is_listed():
    source = "".join(p.read_text("utf-8") for p in (ROOT / "notices" / "ge06").rglob("*.py"))
    before_a_code = r"(?:ERROR,|WARNING,|Flaw\(|_error\(|_note_once\()"
    codes = set(re.findall(before_a_code + r'\s*"([a-z0-9-]+)"', source))
    assert {"too-early", "unreadable", "form"} <= codes
    assert [code for code in codes if f"`{code}`" not in TEXT] == []


def test_every_limit_is_listed():
    table = PAGE.with_name("limits.md").read_text(encoding="utf-8").partition("## The service")[0]
    values = [value for name, value in vars(limits).items() if name.isupper()]
    figures = [f"{value:,}" for value in [*values, sheet.MOST_COLUMNS, sheet.MOST_CELLS]]
    assert sorted(re.findall(r"\| ([0-9,]+) \|", table)) == sorted(figures)
