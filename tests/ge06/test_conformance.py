from datetime import date

import pytest

from notices.ge06 import convert, validate

from .support import CASES, EXAMPLES, ON, rows

EXPECTED = rows("conformance/expected.csv")
CHECKED_ON = date(2026, 11, 30)


def test_every_case_has_a_verdict():
    assert {case["file"] for case in EXPECTED} == {path.name for path in CASES.iterdir()}


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_a_case_gets_its_verdict(case):
    report = validate((CASES / case["file"]).read_bytes(), on=CHECKED_ON)
    assert report.is_valid == (case["verdict"] != "error")
    if case["verdict"] != "valid":
        keys = [f.key or "" for f in report.findings if f.severity == case["verdict"]]
        assert any(key.startswith(tuple(case["items"].split()) or "") for key in keys)


@pytest.mark.parametrize("name", [case["file"] for case in EXPECTED if case["verdict"] != "error"])
def test_a_case_without_errors_converts_to_a_file_that_converts_to_itself(name):
    once, _report = convert((CASES / name).read_bytes(), on=CHECKED_ON)
    assert validate(once, on=CHECKED_ON).is_valid
    assert convert(once, on=CHECKED_ON)[0] == once


def test_there_is_an_example_of_each_type():
    assert [path.stem for path in EXAMPLES] == ["g11", "g12", "g13", "g14"]


@pytest.mark.parametrize("on", [ON, date(2099, 1, 1)])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_is_canonical_and_has_no_finding(path, on):
    converted, report = convert(path.read_bytes(), on=on)
    assert report.findings == []
    assert converted == path.read_bytes()
