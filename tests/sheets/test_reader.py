import pytest

from notices.ge06 import Section
from notices.ge06.rulebook import NOTICES
from notices.sheets.columns import cells_of, column_named, columns_for
from notices.sheets.registers.mapping import Mapping

from .files import AS_SAVED, errors, notices, read, said, values, xlsx


def column(key, *cells):
    return "\n".join([f"t_notice_type;{key}", *(f"G12;{cell}" for cell in cells)])


@pytest.mark.parametrize("notice_type", NOTICES)
def test_each_column_answers_to_its_name_and_to_its_label(notice_type):
    for one in columns_for(notice_type):
        assert column_named(f" {one.name.upper()} ") == column_named(str(one.label)) == one


@pytest.mark.parametrize("header", ["", "t_lta", "rx.t_polar", "antenna2.t_polar", "rx999.t_lat"])
def test_other_headers_name_no_column(header):
    assert column_named(header) is None


def test_values_that_belong_to_another_type_keep_their_places():
    notice = Section("NOTICE", {"t_notice_type": "G13", "t_polar": "H", "t_elev": "1", "t_x": "?"})
    antenna = notice.add("ANTENNA")
    antenna.values.update(t_polar="V", t_elev="2")
    antenna.add("RX_STATION")
    antenna.add("RX_STATION").add("POINT").values["t_lat"] = "nowhere"
    (cells,) = cells_of(notice)
    assert notices(xlsx({"S": [[c.name for c in cells], list(cells.values())]})) == [notice]


def test_each_repair_is_told_once_and_leads_to_its_cell():
    found = read(AS_SAVED).notices[0]
    assert str(found.place) == "a.csv, rows 4-6"
    assert [(f.code, found.cell(f.path)) for f in found.findings] == [
        ("repaired", "Q4"),
        ("repaired", "AB4"),
    ]
    assert found.cell("ANTENNA-3.RX_STATION-1.t_lat") == "AH6"
    assert found.cell("t_remarks") == found.cell("ANTENNA-9.t_polar") == ""


def test_rows_join_by_reference_provision_and_action_and_never_without_a_reference():
    text = (
        "t_notice_type,t_adm_ref_id,t_action,t_polar\n"
        "G12,A,ADD,H\nG12,,ADD,H\nG12,,ADD,H\nG12,A,MODIFY,H\n,A,add,V\nG12,#N/A,,H\nG12,#N/A,,H"
    )
    assert [len(notice.children) for notice in notices(text)] == [2, 1, 1, 1, 1, 1]


def test_a_notice_number_joins_and_parts_rows():
    text = "notice,t_notice_type,t_adm_ref_id,t_polar\n1,G12,,H\n1,G12,,V\n2,G12,A,H\n3,G12,A,H"
    assert [len(notice.children) for notice in notices(text)] == [2, 1, 1]
    assert "notice" not in notices(text)[0].values


def test_rows_that_disagree_are_an_error_that_names_both_cells():
    text = "t_notice_type;t_adm_ref_id;t_freq_assgn\nG12;A;200\nG12;A;200,0\nG12;A;201"
    ((code, message),) = said(read(text).notices[0].findings)
    assert code == "rows-disagree"
    assert "C2 has “200”, but C4 has “201”" in message


def test_a_value_that_is_not_understood_stays_as_typed():
    (notice,) = notices(column("t_lat", "up north"))
    assert (notice.values["t_lat"], errors(notice)["t_lat"]) == ("up north", "invalid")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["-3015", "-45"], ["-0003015", "-0000045"]),
        (["7", "-45"], ["+0070000", "-0450000"]),
        (["22630", "7,5", "7"], ["+0022630", "+0073000", "+0070000"]),
    ],
)
def test_a_short_coordinate_is_packed_only_if_the_rest_of_its_column_is(cells, expected):
    assert values(column("t_long", *cells), "t_long") == expected


def test_the_point_of_a_number_cell_never_parts_thousands():
    rows = [["t_notice_type", "t_radius"], ["G14", 12.345], ["G14", "12.345"]]
    assert values(xlsx({"S": rows}), "t_radius") == ["12", "12.345"]


@pytest.mark.parametrize(
    ("other", "order", "expected"),
    [
        ("20/09/2026", "", "2026-04-03"),
        ("09/20/2026", "", "2026-03-04"),
        ("20/09/2026", "mdy", "2026-04-03"),
        ("", "mdy", "2026-03-04"),
    ],
)
def test_the_column_settles_the_date_order_and_else_the_mapping(other, order, expected):
    text = column("t_d_inuse", "03/04/2026", other)
    assert values(text, "t_d_inuse", Mapping(date_order=order))[0] == expected


@pytest.mark.parametrize("others", [[], ["20/09/2026", "09/20/2026"]])
def test_an_unsettled_date_order_is_asked_about(others):
    reading = read(column("t_d_inuse", "03/04/2026", *others))
    assert [(f.code, f.is_error) for f in reading.findings] == [("date-order", True)]
    assert reading.notices[0].notice.values["t_d_inuse"] == "03/04/2026"


def test_unknown_nameless_and_doubled_columns_are_named():
    reading = read("t_notice_type,t_lat,Owner,,t_lat\nG12,1,Us,x,2")
    assert [code for code, _message in said(reading.findings)] == ["unknown-column"] * 3
    for name, finding in zip(["“Owner”", "(D)", "t_lat (E)"], reading.findings, strict=True):
        assert name in str(finding.message)


def test_a_fragment_is_left_out_and_told_if_it_contradicts_the_provision():
    text = "t_notice_type,t_prov,t_fragment\nG11,RR11.2,NTFD_RR\nG11,RR11.2,GE06L"
    assert values(text, "t_fragment") == ["", ""]
    assert [len(found.findings) for found in read(text).notices] == [0, 1]


def test_all_sheets_are_read_and_only_helper_sheets_are_passed_over_in_silence():
    rows = [["t_notice_type", "t_lat"], ["G11", 46.5]]
    reading = read(xlsx({"A": rows, "B": rows, "Lists": rows, "Memo": [["Call back"]]}))
    assert [found.cell("t_lat") for found in reading.notices] == ["A!B2", "B!B2"]
    assert said(reading.findings) == [("ignored-sheet", "The sheet “Memo” was not read.")]
