import pytest

from notices.ge06.readings import read_item
from notices.sheets.columns import column_named
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.registers.mapping import UNITS, Mapping, Match
from notices.sheets.registers.proposals import propose

from .files import read, said, values, xlsx

GAIN, POWER = "t_gain_max", "t_pwr_dbw"


def sheet(header, cell):
    return xlsx({"S": [["t_notice_type", "t_adm_ref_id", header], ["G12", "A", cell]]})


@pytest.mark.parametrize(
    ("key", "headers"),
    [
        (POWER, ["Radiated power", "Radiated power (dBW)", "Radiated power (e.r.p.)"]),
        (POWER, ["Radiated power (e.r.p.) (dBW)", "Antenna › Radiated power (e.r.p.)"]),
        (GAIN, ["Maximum gain", "Maximum gain (dB)", "t_gain_max (dB)", "Maximum gain (dBd)"]),
        ("t_gain_max_horizon", ["Gain towards the horizon", "Gain towards the horizon (dB)"]),
        ("t_op_hh_fr", ["Daily from", "Daily from (UTC)"]),
        ("t_op_hh_to", ["Daily until", "Daily until (UTC)"]),
    ],
)
def test_a_label_names_its_column_with_or_without_what_it_refers_to(key, headers):
    assert {column_named(header).key for header in headers} == {key}


def test_only_powers_and_gains_take_a_mark():
    assert column_named("Azimuth (dBi)") is None


@pytest.mark.parametrize(
    ("header", "cell", "key", "value", "is_told"),
    [
        (GAIN, "18 dBi", GAIN, "15.9", True),
        ("Maximum gain (dBi)", 18, GAIN, "15.9", True),
        ("Maximum gain (dBi)", 18.125, GAIN, "16.0", True),
        ("Maximum gain (dBi)", "18 dB", GAIN, "15.9", True),
        ("Maximum gain (dBi)", "18 dBi", GAIN, "15.9", True),
        ("Maximum gain (dBi)", "18 dBd", GAIN, "18.0", False),
        ("Maximum gain (dB)", 18, GAIN, "18.0", False),
        ("Radiated power (e.i.r.p.)", "1 kW", POWER, "+27.9", True),
        ("Radiated power (dBW EIRP)", 30, POWER, "+27.9", True),
        ("Radiated power (e.r.p.)", 30, POWER, "+30.0", False),
    ],
)
def test_an_isotropic_cell_or_column_is_converted_once_and_said(header, cell, key, value, is_told):
    [row] = read(sheet(header, cell)).notices
    assert row.notice.get(f"ANTENNA-1.{key}") == value
    assert any("less 2.15 dB" in message for _code, message in said(row.findings)) == is_told


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("Gain (dBi)", 18, GAIN, "15.9"),
        ("Antenna gain dBd", 18, GAIN, "18.0"),
        ("Усиление, дБи", 18, GAIN, "15.9"),
        ("EIRP", 30, POWER, "+27.9"),
        ("p.i.r.e. (W)", 1000, POWER, "+27.9"),
        ("ЭИИМ, дБм", 60, POWER, "+27.9"),
        ("Radiated power (kW e.i.r.p.)", 1, POWER, "+27.9"),
        ("PAR (W)", 1000, POWER, "+30.0"),
    ],
)
def test_a_proposed_mapping_heeds_the_header(header, cell, key, value):
    content = sheet(header, cell)
    mapping = propose(read_workbook(content, "a.xlsx"))
    assert {match.unit for match in mapping.matches} <= {"", *UNITS}
    assert values(content, f"ANTENNA-1.{key}", mapping) == [value]


@pytest.mark.parametrize(
    ("header", "key", "unit", "cell", "value"),
    [
        ("Gain (dBi)", GAIN, "", 18, "15.9"),
        ("Gain (dBi)", GAIN, "dB", 18, "15.9"),
        ("Gain (dBi)", GAIN, "dBd", 18, "18.0"),
        ("Gain isotrope", GAIN, "", 18, "15.9"),
        ("G", GAIN, "dBi", 18, "15.9"),
        ("maxEIRP", POWER, "W", 1000, "+27.9"),
        ("PIRE par secteur", POWER, "dBm", 60, "+27.9"),
        ("P", POWER, "W e.i.r.p.", "1 kW", "+27.9"),
        ("P", POWER, "W", "1000 EIRP", "+27.9"),
        ("ERP or EIRP", POWER, "W e.r.p.", 1000, "+30.0"),
    ],
)
def test_a_stored_mapping_heeds_its_unit_and_then_the_header(header, key, unit, cell, value):
    mapping = Mapping.from_json(Mapping(matches=(Match(header, key, unit),)).to_json())
    reading = read(sheet(header, cell), mapping)
    assert (reading.notices[0].notice.get(f"ANTENNA-1.{key}"), reading.findings) == (value, [])


def test_a_header_that_names_both_is_an_error():
    reading = read(sheet("ERP/EIRP", 30), Mapping(matches=(Match("ERP/EIRP", POWER),)))
    assert "could hold e.r.p. or e.i.r.p." in dict(said(reading.findings))["mapping"]


def test_a_column_of_eirp_is_refused_as_the_power_to_the_antenna():
    mapping = Mapping(matches=(Match("EIRP", "t_pwr_ant", "W"),))
    [text] = values(sheet("EIRP", 20), "ANTENNA-1.t_pwr_ant", mapping)
    [flaw] = read_item(column_named("t_pwr_ant").item, text, typed=True)[1]
    assert "includes the antenna's gain" in str(flaw.message)


def test_a_closing_hour_of_24_is_the_end_of_the_day():
    [row] = read(sheet("Daily until", 24)).notices
    assert "read as 24:00 (the end of the day)" in str(row.findings[0].message)
