"""`check_notice` with typed=True."""

import pytest

from notices.ge06 import Category, Section, limits, validate, write_file
from notices.ge06.rulebook import NOTICES

from .support import ON, check, draft, summary


def typed(notice):
    return check(notice, typed=True)


def assert_gives_a_valid_file(result):
    assert result.findings == []
    assert validate(write_file([result.root.clean()], administration="SUI"), on=ON).findings == []


def test_values_as_people_type_them_become_canonical():
    changes = {"t_lat": "46°42′N", "t_nat_srv": "cp, co", "ANTENNA-1.t_pwr_dbw": "100 W"}
    result = typed(draft("G12", changes))
    assert [result.root.clean().get(path) for path in changes] == ["+464200", "CP\nCO", "+20.0"]
    assert_gives_a_valid_file(result)


def test_what_does_not_apply_is_kept_in_the_draft_and_left_out_in_silence():
    notice = draft("G12", {"t_freq_assgn": "600", "t_prov": "RR11.2", "t_d_expiry": "nonsense"})
    before = notice.copy()
    result = typed(notice)
    assert result.category is Category.SECONDARY
    assert not any("t_eff_hgt" in path for path in result.root.clean().flattened())
    assert notice == before
    assert_gives_a_valid_file(result)


@pytest.mark.parametrize("held", ["", "GE06L", "nonsense"])
def test_the_fragment_follows_from_the_provision(held):
    result = typed(draft("G11", {"t_fragment": held}))
    assert (result.values["t_fragment"], result.findings) == ("NTFD_RR", [])


@pytest.mark.parametrize(
    ("height", "maximum", "findings"),
    [("900", "+900", []), ("3001", "", ["error invalid ANT_HGT"])],
)
def test_the_maximum_effective_height_is_worked_out(height, maximum, findings):
    changes = {"ANTENNA-1.t_eff_hgtmax": "", "ANTENNA-1.ANT_HGT.t_eff_hgt@azm010": height}
    result = typed(draft("G11", changes))
    assert result.root.clean().get("ANTENNA-1.t_eff_hgtmax") == maximum
    assert summary(result) == findings


@pytest.mark.parametrize("notice_type", NOTICES)
def test_a_new_draft_asks_for_the_primary_items(notice_type):
    values = {"t_notice_type": notice_type, "t_prov": "GE06-4.2", "t_action": "ADD"}
    result = typed(Section("NOTICE", values))
    assert result.category is None
    assert {finding.code for finding in result.findings} == {"required"}
    assert "error required t_system_type" in summary(result)


@pytest.mark.parametrize(
    ("reason", "finding"),
    [("", "error category category_reason"), ("A later footnote", "warning category category")],
)
def test_a_category_against_table_1_needs_a_reason(reason, finding):
    result = typed(draft("G11", {"category": "secondary", "category_reason": reason}))
    assert (result.category, summary(result)) == (Category.SECONDARY, [finding])
    assert "category" not in result.values


def test_a_blank_single_section_is_passed_over_and_a_blank_repeated_one_is_to_do():
    notice = draft("G11", {"COORD.t_adm": " ", "ANTENNA-1.t_azm_max_e": ""})
    notice.find("ANTENNA-1").children.append(Section("ROTATIONAL"))
    assert summary(typed(notice)) == ["error required t_azm_fr", "error required t_azm_to"]


@pytest.mark.parametrize("path", ["t_site_name", "ANTENNA-1.ANT_HGT.t_eff_hgt@azm000"])
def test_a_required_field_of_only_spaces_is_missing_and_not_in_the_preview(path):
    result = typed(draft("G11", {path: " "}))
    assert [(finding.code, finding.path) for finding in result.findings] == [("required", path)]
    assert path not in result.root.clean().flattened()


def test_a_finding_has_the_path_of_its_field():
    [finding] = typed(draft("G12", {"ANTENNA-1.RX_STATION-1.t_radius": "far"})).findings
    assert finding.path == "ANTENNA-1.RX_STATION-1.t_radius"


@pytest.mark.parametrize(("key", "value"), [("t_remarks", "a line\n"), ("t_op_agcy", "001 ")])
def test_a_key_takes_as_many_values_as_the_reader_does_and_no_more(key, value):
    assert_gives_a_valid_file(typed(draft("G14", {key: value * limits.VALUES_PER_KEY})))
    one_more = draft("G14", {key: value * (limits.VALUES_PER_KEY + 1)})
    assert summary(typed(one_more)) == [f"error limit {key}"]


def test_a_remark_too_long_for_the_reader_is_refused():
    longest = NOTICES["G14"].item["t_remarks"].kind.longest
    assert_gives_a_valid_file(typed(draft("G14", {"t_remarks": "x" * longest})))
    too_long = draft("G14", {"t_remarks": "x" * limits.LINE_LENGTH})
    assert summary(typed(too_long)) == ["error invalid t_remarks"]


@pytest.mark.parametrize("name", ["SECTIONS_PER_NOTICE", "LINES_PER_NOTICE"])
def test_a_draft_and_its_file_pass_a_size_limit_together(name, monkeypatch):
    notice = draft("G12")
    content = write_file([notice], administration="SUI")
    lines = content.splitlines()
    size = {
        "SECTIONS_PER_NOTICE": len(list(notice.walk())) - 1,
        "LINES_PER_NOTICE": lines.index(b"</NOTICE>") - lines.index(b"<NOTICE>") + 1,
    }[name]
    monkeypatch.setattr(limits, name, size)
    assert_gives_a_valid_file(typed(notice))
    monkeypatch.setattr(limits, name, size - 1)
    assert [finding.code for finding in typed(notice).findings] == ["limit"]
    assert [finding.code for finding in validate(content, on=ON).findings] == ["limit"]


def test_text_that_would_make_the_file_pass_for_utf_8_is_refused():
    assert summary(typed(draft("G11", {"t_site_name": "ZÃ¼rich"}))) == ["error invalid t_site_name"]
    assert_gives_a_valid_file(typed(draft("G11", {"t_site_name": "Zürich"})))
