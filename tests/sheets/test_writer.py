import codecs
import csv
import io
import tempfile
from datetime import date

import openpyxl
import pytest
from openpyxl.utils import rows_from_range

from notices.content.typed_form import as_draft
from notices.ge06 import Section
from notices.ge06.messages import ExplainedError
from notices.ge06.rulebook import NOTICES
from notices.sheets.columns import column_named, columns_for
from notices.sheets.template import template
from notices.sheets.writer import write_csv, write_xlsx
from tests.ge06.support import draft


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def csv_rows(notices):
    text = write_csv(notices).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def bare(antennas=0, **values):
    notice = Section("NOTICE", {"t_notice_type": "G12", **values})
    for number in range(antennas):
        notice.add("ANTENNA").values["t_azm_max_e"] = str(120 * number)
    return notice


@pytest.mark.parametrize("notice_type", NOTICES)
def test_the_columns_in_use_stand_in_the_order_of_the_template(notice_type):
    rows = csv_rows([as_draft(draft(notice_type))])
    offered = [column.name for column in columns_for(notice_type)]
    written = [name for name in rows[0] if name in offered]
    assert len(written) > 15
    assert written == sorted(written, key=offered.index)
    assert all(any(row[name] for row in rows) for name in rows[0])


def test_each_antenna_has_a_row_that_repeats_its_notice():
    rows = csv_rows([bare(3, t_adm_ref_id="A")])
    assert [(row["t_adm_ref_id"], row["t_azm_max_e"]) for row in rows] == [
        ("A", "0"),
        ("A", "120"),
        ("A", "240"),
    ]


@pytest.mark.parametrize(
    ("notices", "numbers"),
    [
        ([bare(2, t_adm_ref_id="A"), bare(1), bare(1)], [None] * 4),
        ([bare(2), bare(1)], ["1", "1", "2"]),
        ([bare(t_adm_ref_id="A"), bare(t_adm_ref_id=" A")], ["1", "2"]),
    ],
)
def test_notices_are_numbered_only_where_references_cannot_tell_them_apart(notices, numbers):
    assert [row.get("notice") for row in csv_rows(notices)] == numbers


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "@SUM(A1)", "-0003015", "+48", "004", "TRUE", "https://example.org"]
)
def test_a_workbook_holds_text_as_text(text):
    cell = opened(write_xlsx([bare(t_site_name=text)])).active["E2"]
    assert (cell.value, cell.data_type, cell.number_format) == (text, "s", "@")
    assert cell.hyperlink is None


def test_a_csv_file_is_marked_as_utf_8_and_holds_no_formula():
    notices = [bare(t_site_name="=É()", t_long="-0003015")]
    assert write_csv(notices).startswith(codecs.BOM_UTF8)
    [row] = csv_rows(notices)
    assert (row["t_site_name"], row["t_long"]) == ("'=É()", "-0003015")


@pytest.mark.parametrize("text", ["x" * 32_768, "📡" * 16_384], ids=["plain", "astral"])
def test_text_too_long_for_a_cell_is_refused_by_name_and_fits_in_csv(text, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    notices = [bare(t_adm_ref_id="LONG", t_remarks=text)]
    with pytest.raises(ExplainedError, match="“Remarks” of LONG has 32,768 characters"):
        write_xlsx(notices)
    assert not list(tmp_path.iterdir())
    assert csv_rows(notices)[0]["t_remarks"] == text


def test_the_longest_text_that_a_cell_holds_is_kept():
    assert opened(write_xlsx([bare(t_remarks="x" * 32_767)])).active["E2"].value == "x" * 32_767


def test_more_columns_than_a_workbook_holds_are_refused():
    notice = bare(**{f"t_unknown_{number}": "1" for number in range(16_381)})
    with pytest.raises(ExplainedError, match="Columns: 16,385, of at most 16,384"):
        write_xlsx([notice])


def test_a_workbook_bears_the_day_that_it_is_given():
    content = write_xlsx([bare()], on=date(2026, 1, 2))
    assert opened(content).properties.created.isoformat() == "2026-01-02T00:00:00"


@pytest.mark.parametrize("write", [write_xlsx, write_csv])
def test_progress_rises_to_the_whole(write):
    shares = []
    write((bare() for _ in range(400)), shares.append)
    assert shares == [0, 0.5, 1]


@pytest.mark.parametrize("notice_type", NOTICES)
def test_a_template_has_the_columns_of_its_type_each_with_help(notice_type):
    book = opened(template(notice_type))
    assert book.sheetnames == ["Notices", "Help", "Lists"]
    [header] = book["Notices"].rows
    assert [column_named(cell.value) for cell in header] == columns_for(notice_type)
    assert book["Notices"].freeze_panes == "A2"
    assert {column.number_format for column in book["Notices"].column_dimensions.values()} == {"@"}
    for cell, row in zip(header, list(book["Help"].values)[1:], strict=True):
        assert row[0] == cell.value
        assert cell.comment.text == "\n".join(filter(None, row[1:]))


def test_the_help_gives_label_unit_and_when_an_item_is_required():
    rows = {row[0]: row for row in opened(template("G12"))["Help"].values}
    assert rows["t_pwr_ant"][1:4] == (
        "Power to the antenna",
        "dBW",
        "In dBW, or with a unit: 20 W, 43 dBm.",
    )
    assert rows["t_gain_max"][5].startswith("Required when the antenna is directional.\n")
    assert rows["rx.t_lat"][1].startswith("Receiving area › ")
    assert "Not notified when this is not the first antenna." in rows["t_eff_hgt@azm000"][5]


@pytest.mark.parametrize(
    ("notice_type", "name", "codes"),
    [
        ("G13", "t_notice_type", ["G13"]),
        ("G14", "t_prov", ["GE06-4.2", "RR11.17"]),
        ("G11", "rx.t_geo_type", ["POINT", "MULTIPOINT"]),
        ("G12", "rx.t_geo_type", ["CIRCLE", "ZONE"]),
    ],
)
def test_a_drop_down_list_offers_the_codes_of_the_type(notice_type, name, codes):
    book = opened(template(notice_type))
    validation = validation_of(book, name)
    sheet, cells = validation.formula1.split("!")
    assert [book[sheet][cell].value for [cell] in rows_from_range(cells)] == codes
    assert validation.showErrorMessage


def test_a_list_lets_a_cell_hold_several_codes():
    validation = validation_of(opened(template("G12")), "t_system_type")
    assert validation.type == "list"
    assert not validation.showErrorMessage


def validation_of(book, name):
    [letter] = [cell.column_letter for cell in book["Notices"][1] if cell.value == name]
    validations = book["Notices"].data_validations.dataValidation
    [validation] = [each for each in validations if f"{letter}2" in each.sqref]
    return validation
