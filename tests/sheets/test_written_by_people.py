"""What people and databases put in cells is read as they meant it, or is pointed out."""

from dataclasses import replace

import pytest

from notices.ge06 import Section
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.registers.mapping import Filter, Mapping, Match
from notices.sheets.registers.proposals import propose
from notices.sheets.writer import write_csv, write_xlsx

from .files import notices, read, values, xlsx

POWER, GAIN = "ANTENNA-1.t_pwr_dbw", "ANTENNA-1.t_gain_max"


def sheet(headers, *rows):
    return xlsx({"S": [["t_notice_type", *headers], *(["G12", *row] for row in rows)]})


def told(content, mapping=None):
    reading = read(content, mapping)
    findings = [*reading.findings, *(f for notice in reading.notices for f in notice.findings)]
    return "\n".join(f"{'error' if f.is_error else 'warning'}: {f.message}" for f in findings)


@pytest.mark.parametrize("mark", ['"', "〃", "''", " -„- ", "—//—", "Idem", "dto.", "то же"])
def test_a_ditto_mark_repeats_the_cell_above(mark):
    content = sheet(["t_site_name"], ["ALP"], [mark], [mark])
    assert values(content, "t_site_name") == ["ALP"] * 3
    assert "at B3" in told(content)


def test_a_ditto_mark_with_nothing_above_it_is_an_error():
    assert "error: S: B3 holds the ditto mark" in told(sheet(["t_remarks"], [""], ['"']))


def test_ditto_marks_work_in_filters_and_look_ups():
    content = xlsx(
        {
            "S": [
                ["t_notice_type", "Mast", "Owner"],
                *(["G12", "1", "Us"], ['"', '"', '"'], ['"', "2", '"'], ['"', '"', "Them"]),
            ],
            "Masts": [["Mast", "Site"], ["1", "ALP"], ["2", "idem"]],
        }
    )
    matches = (Match("Masts › Site", "t_site_name"),)
    mapping = Mapping("S", matches, filters=(Filter("Owner", "one_of", "Us"),))
    assert values(content, "t_site_name", mapping) == ["ALP"] * 3


@pytest.mark.parametrize("word", ["-", " – ", "NULL", "\\N", "n/a", "Néant", "k. A.", "нет"])
def test_a_word_for_empty_is_no_value(word):
    content = sheet(["t_remarks", "t_freq_carr", "t_adm_ref_id"], [word] * 3, [word] * 3)
    assert [notice.values for notice in notices(content)] == [{"t_notice_type": "G12"}] * 2
    assert "read as empty: 2" in told(content)


@pytest.mark.parametrize(
    ("key", "word"), [("t_station_id", "NA"), ("t_remarks", "NAN"), ("t_site_name", "NONE")]
)
def test_a_value_that_only_looks_empty_stays(key, word):
    assert values(sheet([key], [word]), key) == [word]


def test_a_mapping_may_give_a_dash_its_own_meaning():
    mapping = Mapping(matches=(Match("a", "t_site_name", "", (("-", "ALP"),)),))
    assert values(sheet(["a"], ["-"]), "t_site_name", mapping) == ["ALP"]


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_our_own_sheets_keep_texts_that_look_like_shorthand(write):
    texts = ["-", "NULL", '"', "idem", "'-", "''NULL", "'", "''", "'''", "-''-", "'-''-", "'''-"]
    drafts = [Section("NOTICE", {"t_notice_type": "G12", "t_remarks": text}) for text in texts]
    assert values(write(drafts), "t_remarks") == texts
    assert told(write(drafts)) == ""


def test_the_comma_of_one_draft_does_not_make_thousands_of_another():
    typed = [{"t_bdwdth_cde": "12.500 kHz"}, {"t_freq_assgn": "793,5"}]
    drafts = [Section("NOTICE", {"t_notice_type": "G12", **own}) for own in typed]
    assert values(write_csv(drafts), "t_bdwdth_cde")[0] == "12K5"


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        (["t_freq_assgn", "ERP", "unit"], ["806", "50", "W"], {POWER: "+17.0"}),
        (["EIRP (dBW)"], ["19.15"], {POWER: "+17.0"}),
        (["PIRE", "Unité"], ["82", "W"], {POWER: "+17.0"}),
        (["Gain (dBi)"], ["18"], {GAIN: "15.9"}),
        (["Gain", "t_remarks", "Gain unit"], ["18", "", "dBi"], {GAIN: "15.9"}),
        (["t_pwr_ant", "ERP", "Unit"], ["5", "50", "W"], {"ANTENNA-1.t_pwr_ant": "+5.0"}),
        (
            ["Frequency", "Unit", "BW", "Unit", "ERP", "Unit"],
            ["0.806", "GHz", "200", "kHz", "47", "dBm"],
            {"t_freq_assgn": "806", "t_bdwdth_cde": "200K", POWER: "+17.0"},
        ),
    ],
)
def test_usual_headers_are_read_alike_with_and_without_the_proposal(headers, cells, expected):
    content = sheet(headers, cells)
    proposal = replace(propose(read_workbook(content, "a.xlsx")), group_by_identity=False)
    [notice] = notices(content)
    assert {path: notice.get(path) for path in expected} == expected
    assert notices(content, proposal) == [notice]
    assert f"“{headers[-1]}" in told(content)
    assert "error" not in told(content) + told(content, proposal)


@pytest.mark.parametrize(
    ("headers", "cells", "path", "value", "said"),
    [
        (["ERP"], ["50"], POWER, "+50.0", "error: S: The column “ERP” looks like"),
        (["t_pwr_dbw", "t_gain_max"], ["2.000 W", "15,9"], POWER, "+33.0", "parts thousands"),
        (["t_pwr_dbw", "t_gain_max"], ["2.000 W", "15.9"], POWER, "+3.0", "write 2000 W"),
        (["t_site_alt", "t_gain_max"], ["1.372", "1,5"], "t_site_alt", "+1372", "thousands"),
        (["t_freq_assgn", "t_gain_max"], ["806.125", "1,5"], "t_freq_assgn", "806.125", ""),
        (["t_adm_ref_id"], ["1,23457E+11"], "t_adm_ref_id", "1,23457E+11", "digits are lost"),
        (["t_emi_cls"], ["10M0G7W"], "t_bdwdth_cde", "10M0", ""),
        (["t_bdwdth_cde", "t_emi_cls"], ["12k5 f3e", "F3E"], "t_emi_cls", "F3E--", ""),
        (["t_bdwdth_cde", "t_emi_cls"], ["5M00", "10M0G7W"], "t_emi_cls", "G7W--", "C2 has “10M0"),
        (["t_d_inuse"], ["30.12.1899"], "t_d_inuse", "1899-12-30", "no date"),
        (["t_d_expiry"], ["9999-12-31"], "t_d_expiry", "9999-12-31", "no date"),
        (["t_d_expiry"], ["0000-00-00"], "t_d_expiry", "", "read as empty"),
        (["t_d_inuse"], ["2026-09-20T00:00+02:00"], "t_d_inuse", "2026-09-20", "time zone"),
        (["t_long", "t_lat", "t_ctry"], ["612345", "175230", "SUI"], "t_ctry", "SUI", "grid"),
        (["t_long", "t_lat"], ["355762.4", "5216187.9"], "t_lat", "5216187.9", "UTM"),
        (["t_long", "t_lat", "t_ctry"], ["70600", "470500", "SUI"], "t_lat", "+470500", "zeros"),
    ],
)
def test_a_cell_is_read_with_the_help_of_its_sheet(headers, cells, path, value, said):
    content = sheet(headers, cells)
    assert values(content, path) == [value]
    assert said in told(content) if said else not told(content)
    assert ("grid" in told(content)) == (said in {"grid", "UTM"})


@pytest.mark.parametrize(
    ("key", "value", "spellings"),
    [
        ("t_lat", "+470500", ["47-05-00N", "47N05'00.4\"", "4705.00N", "47.05.00 N", "470500.4N"]),
        ("t_lat", "+470500", ["47°05′ с.ш.", "47 deg 5 min North", "٤٧°٠٥′٠٠″", "47N05.00"]),
        ("t_long", "-0070630", ["007-06-30W", "00706.50W", "-7/06/30", "7-06.5 W", "-۷٫۱۰۸۳۳"]),
        ("t_freq_assgn", "806.5", ["806.5 M", "806500k", "806,5 МГц", "٨٠٦٫٥", "۸۰۶٬۵۰۰ kHz"]),
        ("t_d_inuse", "2026-09-20", ["#9/20/2026#", "2026-09-20T00:00:00.000Z", "٢٠/٠٩/٢٠٢٦"]),
        ("t_d_inuse", "2026-09-20", ["9/20/2026 12:00:00 AM", "2026-09-20 10:00:00+02"]),
        ("t_op_hh_fr", "0030", ["0.30", "٠٠:٣٠"]),
    ],
)
def test_other_spellings_give_the_same_value(key, value, spellings):
    understood = [read_item(KNOWN_ITEMS[key], text, typed=True)[0] for text in spellings]
    assert understood == [value] * len(spellings)


@pytest.mark.parametrize(
    ("key", "typed", "said"),
    [
        ("t_op_hh_fr", "0.25", "06:00, as a fraction of a day, or 00:25"),
        ("t_op_hh_to", "0,708333", "Did you mean 17:00?"),
        ("t_bdwdth_cde", "12.500 Hz", "12.5 or 12500"),
        ("t_lat", "4705.00", "47 05.00, or a packed value that lost its zeros, 0 47 05.00"),
        ("t_long", "2'612'345", "national grid"),
        ("t_d_inuse", "2026-09-19T22:00:00Z", "Type 2026-09-19 or 2026-09-20."),
        ("t_d_inuse", "2026-09-20T23:30-0100", "Type 2026-09-20 or 2026-09-21."),
        ("t_d_inuse", "۱۴۰۵/۰۶/۲۹", "Hijri"),
    ],
)
def test_an_ambiguous_value_is_refused_with_its_readings(key, typed, said):
    [flaw] = read_item(KNOWN_ITEMS[key], typed, typed=True)[1]
    assert said in str(flaw.message)
