import re

from hypothesis import given, settings
from hypothesis import strategies as st

from notices.ge06 import Spelling, convert, read_file, validate, write_file
from notices.ge06.rulebook import KNOWN_ITEMS, KNOWN_SECTIONS, T_FORM_ITEMS
from tests.strategies import ADMINISTRATION, SEEDED, TODAY, notices

from .support import CASES, check

TAGS = [f"<{slash}{name}>" for name in [*KNOWN_SECTIONS, "OTHER"] for slash in ("", "/")]
KEYS = [key for key in KNOWN_ITEMS if "@" not in key] + [*T_FORM_ITEMS, "t_attn@azm0", "t_x", "x"]
VALUES = ["", "0", "1,5", "T12", "G14", "ADD", "ZONE", "TRUE", "9" * 50, "\xa0", "\x00", "é"]
LINES = st.one_of(
    st.sampled_from(TAGS), st.builds("{}={}".format, st.sampled_from(KEYS), st.sampled_from(VALUES))
).map(lambda line: line.encode("latin-1"))
BREAKS = ["\n", "\r", "\r\n", "\x0b", "\x0c", "\x1a", "\x1c", "\x85", "\u2028", "\x00", "\t", " "]
HOSTILE = st.lists(
    st.sampled_from([*BREAKS, "</NOTICE>", "<COORD>", "t_action=SUPPRESS", "=", "A", "Ã©", "é"])
    | st.text(max_size=3),
    max_size=5,
).map("".join)


def written(*notices, **options):
    return write_file(notices, administration=ADMINISTRATION, **options)


@st.composite
def mutated_files(draw):
    case = st.sampled_from(sorted(CASES.iterdir())).map(lambda path: path.read_bytes())
    lines = draw(case | notices().map(written)).splitlines()
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(lines) - 1))
        line = lines[at]
        revalued = line.partition(b"=")[0] + b"=" + draw(st.sampled_from(VALUES)).encode("latin-1")
        choices = [[], [line, line], [line, draw(LINES)], [revalued], [line[:-1]], [line.lower()]]
        lines[at : at + 1] = draw(st.sampled_from(choices))
    return b"\r\n".join(lines)


def assert_reported(content):
    """A report can be shown, and what conversion lets through is valid."""
    report = validate(content, on=TODAY)
    assert all(str(finding.message).isprintable() for finding in report.findings)
    converted, conversion = convert(content, on=TODAY)
    assert (converted is not None) == conversion.is_valid
    assert conversion.is_valid or not report.is_valid
    if converted is not None:
        assert validate(converted, on=TODAY).is_valid


@settings(SEEDED, max_examples=200)
@given(notices(), st.sampled_from(Spelling))
def test_writing_then_reading_gives_the_same_valid_notice(notice, spelling):
    content = written(notice, spelling=spelling)
    assert read_file(content) == ([notice], [])
    assert validate(content, on=TODAY).is_valid
    assert check(notice, on=TODAY, typed=True).root.clean() == notice


@settings(SEEDED, max_examples=300)
@given(st.binary(max_size=300) | st.lists(LINES, max_size=30).map(b"\n".join))
def test_any_bytes_give_findings(content):
    assert validate(content, on=TODAY).findings
    assert_reported(content)


@settings(SEEDED, max_examples=400)
@given(mutated_files())
def test_a_damaged_file_gives_a_report_and_converts_only_to_a_valid_one(content):
    assert_reported(content)


@settings(SEEDED, max_examples=400)
@given(notices(), HOSTILE, st.data())
def test_no_typed_text_adds_a_line_key_or_section(notice, typed, data):
    free_text = re.compile(r"t_(remarks|site_name|call_sign|station_id|addr_code|\w*ref_id)$")
    paths = list(notice.flattened())
    path = data.draw(
        st.sampled_from([p for p in paths if free_text.search(p)]) | st.sampled_from(paths)
    )
    notice.set(path, typed)
    result = check(notice, on=TODAY, typed=True)
    if result.root is None:
        assert result.findings
        return
    # Even the preview of a draft with errors holds only what the draft holds.
    content = written(result.root.clean())
    [read], layout = read_file(content)
    assert read == result.root.clean()
    assert {finding.code for finding in layout} <= {"garbled"}  # random accents may look so
    assert read.flattened().keys() <= set(paths)
    if not any(finding.is_error for finding in result.findings):
        assert validate(content, on=TODAY).is_valid
