import re

import pytest

from notices.ge06 import Section, Spelling, convert, validate, write_file

from .support import ON, draft, example, summary

T12 = "<NOTICE>\r\nt_notice_type = T12\r\nt_freq_assgn=8.5\r\nref=7\r\n{}</NOTICE>\r\n"


def with_t12(lines=""):
    text = example("G11", "t_num_notices=1", "t_num_notices=2").decode()
    return text.replace("<TAIL>", T12.format(lines) + "<TAIL>")


@pytest.mark.parametrize(
    ("old", "new", "repair"),
    [
        ("=826.5", "=826,5", "form t_freq_assgn"),
        ("=+465830", "=46.975", "form t_lat"),
        ("=1M75", "=1750 kHz", "form t_bdwdth_cde"),
        ("=G11", "=g11", "form t_notice_type"),
        ("t_lat", "t_d_expiry=\r\nt_lat", "empty t_d_expiry"),
        ("t_lat", "t_is_pub_req=TRUE\r\nt_lat", "forbidden t_is_pub_req"),
        ("ISO-8859-1", "UTF-8", "invalid t_char_set"),
    ],
)
def test_an_error_that_can_be_mended_is_mended_and_reported(old, new, repair):
    content = example("G11", old, new)
    assert summary(validate(content, on=ON)) == [f"error {repair}"]
    converted, report = convert(content, on=ON)
    assert (converted, summary(report)) == (example("G11"), [f"warning {repair}"])
    assert re.search("was (rewritten|left out)", str(report.findings[0].message))


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_another_encoding_becomes_iso_8859_1(codec):
    content = example("G11").decode().replace("SEEBLICK", "L’ÎLE").encode(codec)
    converted, report = convert(content, on=ON)
    assert converted == example("G11", "SEEBLICK", "L'ÎLE")
    assert "warning encoding None" in summary(report)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("t_num_notices=1", "t_num_notices=2", "wrong-count"),
        ("<TAIL>\r\nt_num_notices=1\r\n</TAIL>", "", "no-tail"),
        ("=826.5", "=826500", "invalid"),
        ("t_lat=+465830", "t_lat=", "required"),
        ("t_lat", "t_x=1\r\nt_lat", "unknown-key"),
    ],
)
def test_what_needs_a_guess_gives_no_file(old, new, code):
    converted, report = convert(example("G11", old, new), on=ON)
    assert (converted, [finding.code for finding in report.findings]) == (None, [code])


def test_the_two_spellings_convert_into_each_other():
    practice = example("G11")
    guidelines = practice.replace(b"t_bdwdth", b"t_bdwidth").replace(b"t_bmwdth", b"t_bmwidth")
    assert convert(practice, on=ON, spelling=Spelling.GUIDELINES)[0] == guidelines != practice
    assert convert(guidelines, on=ON)[0] == practice


def test_an_item_of_the_t_forms_is_written_back():
    content = example("G11", "<ANT_HGT>", "t_pwr_eiv=E\r\n<ANT_HGT>")
    converted, report = convert(content, on=ON)
    assert (converted, summary(report)) == (content, ["warning t-form-item t_pwr_eiv"])


def test_a_notice_of_another_type_passes_through_unchanged():
    assert convert(with_t12().encode(), on=ON)[0] == with_t12().encode()


@pytest.mark.parametrize("line", ["t_remarks=\r\n", "note=Łódź\r\n", "note=a\u2003\r\n"])
def test_a_notice_of_another_type_loses_the_lines_that_no_file_may_hold(line):
    converted, report = convert(with_t12(line).encode(), on=ON)
    assert converted == with_t12().encode()
    assert line.partition("=")[0] in {finding.key for finding in report.findings}


def test_a_given_administration_stands_in_for_a_missing_head():
    headless = example("G11").partition(b"</HEAD>")[2]
    assert convert(headless, on=ON)[0] is None
    converted, _report = convert(headless, on=ON, administration="SUI")
    assert converted == example("G11", "t_email_addr=notices@example.org\r\n", "")


def test_the_file_of_another_administration_is_not_taken_over():
    converted, report = convert(example("G11"), on=ON, administration="F")
    assert (converted, summary(report)) == (None, ["error other-administration t_adm"])


@pytest.mark.parametrize(
    "changes", [{"t_site_name": "A\nt_lat=0"}, {"t_remarks": "A\r</NOTICE>"}, {"t_unknown": "1"}]
)
def test_the_writer_refuses_an_unchecked_notice_that_would_break_the_file(changes):
    with pytest.raises(ValueError, match="check the notice first"):
        write_file([draft("G11", changes)], administration="SUI")


def test_the_writer_refuses_a_line_break_in_the_head():
    with pytest.raises(ValueError, match="t_email_addr"):
        write_file([draft("G11")], administration="SUI", email="a@example.org\r\nt_adm=F")


def test_the_writer_orders_keys_and_sections_as_the_guidelines_do():
    notice = draft("G14")
    backwards = Section("NOTICE", dict(reversed(notice.values.items())), notice.children[::-1])
    content = write_file([backwards], administration="SUI", sent=ON, email="notices@example.org")
    assert content == example("G14")
