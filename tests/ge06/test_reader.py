import pytest

from notices.ge06 import limits, read_file, validate

from .support import ON, example, findings_of


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\r\n", "\n"),
        ("\r\n", "\r"),
        ("\r\n", " \r\n\r\n"),
        ("=", " = "),
        ("@azm0", "@azm"),
        ("t_pwr_ant=+3.0", "t_pwr_ant=3"),
        ("=2400", "=24:00"),
        ("G7WDT", "G7W"),
        ("</TAIL>\r\n", "</TAIL>\r\n\x1a"),
        ("Do not", "a=b <NOTICE>"),
    ],
)
def test_other_ways_to_write_a_file_are_read_without_complaint(old, new):
    content = example("G11").replace(old.encode(), new.encode())
    assert content != example("G11")
    assert findings_of(content) == []


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("t_lat", "  t_lat", "warning indented None"),
        ("t_lat", "T_LAT", "warning letter-case None"),
        ("t_lat", "note=1\r\nt_lat", "warning foreign-key note"),
        ("t_lat", "hello\r\nt_lat", "error unreadable None"),
        ("</TAIL>\r\n", "</TAIL>\r\n<", "error unreadable None"),
        ("<NOTICE>", "t_lat=1\r\n<NOTICE>", "error outside None"),
        ("</ANTENNA>\r\n", "", "error unclosed ANTENNA"),
        ("<ANTENNA>", "</COORD>\r\n<ANTENNA>", "error unopened COORD"),
        ("<ANTENNA>", "<X>\r\n</X>\r\n<ANTENNA>", "error unknown-section X"),
        ("<TAIL>", "<COORD>\r\n</COORD>\r\n<TAIL>", "error misplaced COORD"),
        ("=G11", "=G11\r\nt_notice_type=", "error repeated t_notice_type"),
        ("=G11", "=", "error required t_notice_type"),
        ("=G11", "=G19", "error invalid t_notice_type"),
        ("<ANT_HGT>", "<ANT_HGT>\r\nt_elev=high", "error forbidden t_elev"),
        ("<HEAD>", "<HEAD>\r\nt_elev=1", "error forbidden t_elev"),
        ("t_lat", "t_trg_lat=\r\nt_lat", "error empty t_trg_lat"),
    ],
)
def test_one_fault_gives_one_finding(old, new, finding):
    assert findings_of(example("G11", old, new)) == [finding]


@pytest.mark.parametrize(
    ("new", "finding"),
    [
        ("+111\r\nt_eff_hgt@azm010=+111", "error repeated t_eff_hgt@azm010"),
        ("+111\r\nt_eff_hgt@azm015=+111", "error unknown-key t_eff_hgt@azm015"),
        ("-10000", "error invalid t_eff_hgt@azm010"),
    ],
)
def test_one_fault_among_36_heights_is_found(new, finding):
    assert findings_of(example("G11", "azm010=+111", f"azm010={new}")) == [finding]


def test_an_empty_value_is_an_error_even_in_a_section_of_no_use():
    diagram = "<ANT_DIAGR_H>\r\nt_attn@azm000=\r\n</ANT_DIAGR_H>\r\n</ANTENNA>"
    assert findings_of(example("G11", "</ANTENNA>", diagram)) == [
        "warning unused ANT_DIAGR_H",
        "error empty t_attn@azm000",
    ]


def test_a_file_cut_anywhere_after_its_first_notice_begins_gives_one_finding():
    content = example("G14").rstrip()
    for end in range(content.index(b"t_notice_type"), len(content)):
        [finding] = validate(content[:end], on=ON).findings
        assert finding.code in {"cut-short", "no-tail"}


def test_a_finding_has_the_line_of_its_value_and_the_number_of_its_notice():
    content = example("G14", "t_adm=LIE", "t_adm=XYZ")
    [finding] = validate(content, on=ON).findings
    assert (content.splitlines()[finding.line - 1], finding.notice) == (b"t_adm=XYZ", 1)


def test_several_pairs_in_one_point_are_several_corners(monkeypatch):
    pairs = "".join(f"t_long={n}\nt_lat=-{n}\n" for n in "123")
    content = f"<NOTICE>\n<POINT>\n{pairs}</POINT>\n</NOTICE>".encode()
    [notice], _findings = read_file(content)
    assert [corner.values["t_lat"] for corner in notice.children] == ["-1", "-2", "-3"]
    monkeypatch.setattr(limits, "SECTIONS_PER_NOTICE", 2)
    assert [finding.code for finding in read_file(content)[1]] == ["limit"]


@pytest.mark.parametrize(
    ("name", "limit", "content"),
    [
        ("FILE_BYTES", 10, b"<HEAD>\n</HEAD>"),
        ("NOTICES", 1, b"<NOTICE>\n</NOTICE>\n" * 2),
        ("LINE_LENGTH", 10, b"<NOTICE>\nt_remarks=long"),
        ("NESTING", 2, b"<A>\n<B>\n<C>"),
        ("VALUES_PER_KEY", 1, b"<NOTICE>\nt_remarks=a\nt_remarks=b"),
        ("LAYOUT_ERRORS", 2, b"a\nb\nc\n"),
        ("FINDINGS", 1, b"<NOTICE>\na=1\n"),
    ],
)
def test_reading_stops_at_a_limit_and_says_so(name, limit, content, monkeypatch):
    assert "error limit None" not in findings_of(content)
    monkeypatch.setattr(limits, name, limit)
    assert "error limit None" in findings_of(content)
