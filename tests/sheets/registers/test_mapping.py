import json
from dataclasses import replace

import pytest

from notices.sheets.columns import column_named
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.registers.composed_values import VIRTUAL_TARGETS
from notices.sheets.registers.linked_sheets import table_of
from notices.sheets.registers.mapping import Filter, Mapping, Match
from notices.sheets.registers.proposals import Source, propose, sources, targets
from tests.sheets.files import errors, notices, read, said, values, xlsx

G12 = (("t_notice_type", "G12"),)
REGISTER = xlsx(
    {
        "Mâts": [["N° de\nmât", "Latitude", "Longitude"], [1, 44.875, -0.5], [2, 45, 1]],
        "Bandes": [
            ["N° de mât", "Directivité", "Azimut", "Début", "Fin", "Unité", "PAR (dBm)"],
            [1, "Directif", 20, 791, 801, "MHz", 53],
            [1, "Directif", 140, 791_000, 801_000, "KHz", 53],
            [2, "Non Directif", "", 791, 798, "MHz", 40],
            [3, "Directif", 0, 1.8, 1.9, "GHz", 40],
        ],
    }
)


def mapped(*matches, **rest):
    return Mapping(matches=tuple(Match(*match) for match in matches), **{"fixed": G12} | rest)


def test_a_mapping_survives_its_stored_form():
    match = Match("a", "t_polar", "m", (("x", "H"),))
    mapping = Mapping("S", (match,), G12, (Filter("a", "not", "b"),), "dmy", "cp850", True)
    assert Mapping.from_json(json.loads(json.dumps(mapping.to_json()))) == mapping


def test_each_offered_target_is_offered_once_and_can_be_read():
    names = [name for _heading, choices in targets() for name, _label in choices]
    assert len(names) == len(set(names))
    assert all(name in VIRTUAL_TARGETS or column_named(name).name == name for name in names)


def test_a_register_over_two_sheets_is_read_by_its_proposed_mapping():
    workbook = read_workbook(REGISTER, "a.xlsx")
    mapping = propose(workbook)
    assert Source("Mâts › Latitude", ["44.875", "45"]) in sources(table_of(workbook, mapping.sheet))
    assert [code for code, _message in said(read(REGISTER, mapping).findings)] == [
        "unknown-column",
        "lookup",
        "mapping",
    ]
    mapping = replace(mapping, matches=(*mapping.matches, Match("N° de mât", "")), fixed=G12)
    reading = read(REGISTER, mapping)
    assert not any(finding.is_error for finding in reading.findings)
    first, second, out_of_band = reading.notices
    assert first.notice.values == {
        "t_notice_type": "G12",
        "t_lat": "+445230",
        "t_long": "-0003000",
        "t_freq_assgn": "796",
        "t_bdwdth_cde": "10M0",
    }
    assert [antenna.values for antenna in first.notice.children] == [
        {"t_ant_dir": "D", "t_azm_max_e": azimuth, "t_pwr_dbw": "+23.0"}
        for azimuth in ("20.0", "140.0")
    ]
    assert second.notice.values["t_bdwdth_cde"] == "7M00"
    assert (second.cell("t_lat"), second.cell("t_freq_assgn")) == ("Mâts!B3", "Bandes!D4")
    assert out_of_band.notice.values["t_freq_assgn"] == "1850 MHz"


@pytest.mark.parametrize(
    ("header", "target", "unit"),
    [
        ("Frequenz [kHz]", "t_freq_assgn", "kHz"),
        ("Частота, МГц", "t_freq_assgn", "MHz"),
        ("Ancho de banda (kHz)", "t_bdwdth_cde", "kHz"),
        ("ERP_W", "t_pwr_dbw", "W"),
        ("Hauteur d'antenne en m", "t_hgt_agl", "m"),
        ("LAT_MIN", "t_lat:minutes", ""),
    ],
)
def test_a_header_suggests_its_target_and_unit(header, target, unit):
    workbook = read_workbook(f"{header};Owner\n1;2".encode(), "a.csv")
    assert propose(workbook).matches == (Match(header, target, unit),)


def test_no_target_is_proposed_twice():
    workbook = read_workbook(b"Freq;t_freq_assgn;Frequency\n1;2;3", "a.csv")
    assert propose(workbook).matches == (Match("t_freq_assgn", "t_freq_assgn"),)


def test_a_unit_serves_the_cells_that_state_none():
    mapping = mapped(("B", "t_bdwdth_cde", "kHz"), ("x", ""))
    text = "B;x\n12,5;\n7 MHz;\n200K;"
    assert values(text, "t_bdwdth_cde", mapping) == ["12K5", "7M00", "200K"]


def test_a_unit_that_does_not_fit_is_an_error_and_its_values_are_refused():
    reading = read("F;x\n200;", mapped(("F", "t_freq_assgn", "dBm"), ("x", "")))
    assert said(reading.findings) == [
        ("mapping", "a.csv: The unit dBm of the column “F” does not fit “Assigned frequency”.")
    ]
    assert errors(reading.notices[0].notice)["t_freq_assgn"] == "invalid"


@pytest.mark.parametrize("edges", ["801;791", "791;", ";801", "x;801"])
def test_edges_that_make_no_band_are_kept_and_refused(edges):
    (notice,) = notices(f"a;b\n{edges}", mapped(("a", "lower_edge"), ("b", "upper_edge")))
    assert all(edge in notice.values["t_freq_assgn"] for edge in edges.split(";"))
    assert errors(notice)["t_freq_assgn"] == errors(notice)["t_bdwdth_cde"] == "invalid"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("0;30;15;W", "-0003015"),
        ("-0;30;15;", "-0003015"),
        ("0;-30;15;", "-0003015"),
        ("3;50;8,4;Est", "+0035008"),
        ("3;50,5;;ouest", "-0035030"),
        ("3;;8;E", "3 ? 8 E"),
        ("3;50;8;O", "3 50 8 O"),
    ],
)
def test_a_coordinate_is_put_together_from_its_columns(cells, expected):
    parts = ["degrees", "minutes", "seconds", "hemisphere"]
    mapping = mapped(*((part, f"t_long:{part}") for part in parts))
    assert values(f"{';'.join(parts)}\n{cells}", "t_long", mapping) == [expected]


def test_fixed_values_fill_gaps_and_only_in_types_that_have_the_item():
    text = "t_notice_type,t_adm_ref_id,t_ctry\nG12,A,\nG12,A,SUI\nG12,B,\nG14,C,"
    mapping = Mapping(fixed=(("t_ctry", "france"),))
    assert values(text, "t_ctry", mapping) == ["SUI", "F", ""]


@pytest.mark.parametrize(
    ("operator", "value", "kept"),
    [
        ("one_of", "200; x", [2, 5]),
        ("not", "X", [2, 3, 4]),
        ("contains", "00", [2, 3]),
        ("between", "174-230; 470 to 862", [2, 4]),
    ],
)
def test_a_filter_keeps_its_rows_and_counts_the_rest(operator, value, kept):
    mapping = Mapping(fixed=G12, filters=(Filter("t_freq_assgn", operator, value),))
    reading = read("t_freq_assgn;t_lat\n200;1\n300;1\n470,5;1\nx;1", mapping)
    assert [found.line for found in reading.notices] == kept
    assert said(reading.findings) == [
        ("filtered", f"a.csv: The filter left out {4 - len(kept)} of 4 rows.")
    ]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        (mapped(("Gone", "t_polar")), "“Gone” is not in the file"),
        (mapped(("t_lat", "t_nothing")), "No item is called “t_nothing”"),
        (mapped(("t_lat", "lower_edge")), "both its lower and its upper edge"),
        (mapped(("t_lat", "t_lat:minutes")), "lacks its degrees"),
        (mapped(filters=(Filter("Gone", "not", ""),)), "“Gone” is missing"),
        (mapped(filters=(Filter("t_lat", "between", "1"),)), "two numbers"),
        (mapped(sheet="Gone"), "no sheet “Gone”"),
    ],
)
def test_a_mapping_that_does_not_suit_the_file_says_why(mapping, cause):
    reading = read(xlsx({"A": [["t_lat", "t_long"], [1, 2]], "B": [["Memo"]]}), mapping)
    assert any(finding.code == "mapping" for finding in reading.findings)
    assert any(cause in message for _code, message in said(reading.findings))


def test_rows_without_a_place_are_not_joined_by_identity():
    text = "t_freq_assgn,t_lat,t_long,t_polar\n200,,,H\n200,,,V\n200,1,2,H\n200.0,1,2,V\n201,1,2,H"
    found = notices(text, mapped(group_by_identity=True))
    assert [len(notice.children) for notice in found] == [1, 1, 2, 1]
