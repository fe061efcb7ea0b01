import io
import quopri
import struct
from datetime import date

import openpyxl
import pytest

from notices.ge06.messages import ExplainedError
from notices.sheets.formats.number_formats import code_behind, formatted
from notices.sheets.formats.workbook import is_spreadsheet, read_workbook
from notices.sheets.registers.mapping import Mapping, Match
from notices.sheets.registers.proposals import propose
from tests.sheets import files
from tests.sheets.files import (
    CLEAN,
    CLEAN_ROWS,
    notices,
    ods,
    ods_cell,
    ods_row,
    read,
    said,
    values,
    xlsx,
)

HEADER = ["t_notice_type", "t_site_name"]
POWER, DAY = "ANTENNA-1.t_pwr_dbw", "t_d_inuse"


def one_cell(path, value, code="General", **options):
    def fill(book, sheet):
        sheet.write(1, 1, value, book.add_format({"num_format": code}))

    return xlsx({"S": [["t_notice_type", path.rpartition(".")[2]], ["G12"]]}, fill, **options)


def outcome(content, path):
    (found,) = read(content).notices
    return found.notice.get(path), [f for f in found.findings if f.code != "repaired"]


@pytest.mark.parametrize(
    ("path", "value", "code", "expected"),
    [
        ("t_adm_ref_id", 7, "0000", "0007"),
        ("t_adm_ref_id", 7, '"REF-"000', "REF-007"),
        ("t_adm_ref_id", 1234567, r"00\-000", "1234-567"),
        ("t_adm_ref_id", 7, '"No. "0', "No. 7"),
        ("t_adm_ref_id", "A7", '"REF-"@', "REF-A7"),
        ("t_adm_ref_id", 1234, "#,##0.00", "1234"),
        ("t_adm_ref_id", 123456789012, "0.00E+00", "123456789012"),
        ("t_adm_ref_id", 7, ";;;", "7"),
        ("t_remarks", 0.5, "0%", "50%"),
        ("t_remarks", 0.12345, "0.00%", "12.345%"),
        ("t_freq_assgn", 806000, '0 "kHz"', "806"),
        ("t_freq_assgn", 806125, '#,##0 "kHz"', "806.125"),
        ("t_freq_assgn", 806.125, '0 "MHz"', "806.125"),
        ("t_freq_assgn", 806012500, '0.0,, "MHz"', "806.0125"),
        ("t_freq_assgn", 806000, "0,", "806"),
        ("t_bdwdth_cde", 12.125, '0.0" kHz"', "12K1"),
        (POWER, 50, '0 "W"', "+17.0"),
        (POWER, "50", '@" W"', "+17.0"),
        (POWER, 50, r"0\ [$W-407]", "+17.0"),
        (POWER, 2000, '[>=1000]0.0," kW";0" W"', "+33.0"),
        (POWER, 50, '[>=1000]0.0," kW";0" W"', "+17.0"),
        (POWER, -3.5, '0" dBW";[Red]0" dBW"', "-3.5"),
        (POWER, -3.5, '0" dBW";(0" dBW")', "-3.5"),
        (POWER, -3.5, "+0.0;-0.0", "-3.5"),
        (POWER, 0, '_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', "+0.0"),
        ("ANTENNA-1.t_gain_max", 18, '0.0 "dBi"', "15.9"),
        ("ANTENNA-1.t_azm_max_e", 20.5, "000°", "20.5"),
        ("t_site_alt", 1234, '#,##0 "m"', "+1234"),
        ("t_lat", 470500, r"00°00\'00\"", "+470500"),
        ("t_lat", -7.5, '0.0"N";0.0"S"', "-073000"),
        ("t_long", -7.5, "000.0°;[Red]000.0°", "-0073000"),
        ("t_long", 7.5, '0.0" W"', "-0073000"),
        ("t_long", 7.5, "0000.0", "+0073000"),
        ("t_long", 15, "0000000", "+0000015"),
        ("t_op_hh_fr", 5, "0000", "0005"),
        (DAY, 20260920, r"0000\-00\-00", "2026-09-20"),
    ],
)
def test_a_format_gives_its_meaning_and_takes_no_digit(path, value, code, expected):
    assert outcome(one_cell(path, value, code), path) == (expected, [])


def test_words_of_a_format_that_are_no_unit_are_told():
    value, (finding,) = outcome(one_cell("t_site_alt", 610, '0 "m ü. M."'), "t_site_alt")
    assert (value, finding.is_error) == ("+610", False)
    assert "610 m ü. M." in str(finding.message)


@pytest.mark.parametrize(
    ("value", "code", "shown"), [(0.5, "0%", "50%"), (2, "0%", "200%"), (53, '"-"0', "-53")]
)
def test_a_format_that_shows_another_possible_number_is_an_error(value, code, shown):
    _value, (finding,) = outcome(one_cell(POWER, value, code), POWER)
    assert finding.is_error
    assert f"stores {value}, but its format shows “{shown}”" in str(finding.message)


def test_each_cell_of_a_column_has_its_own_format():
    def fill(book, sheet):
        for number, code in enumerate(['0 "W"', "0", '0 "dBm"', '0 "dBm"', "General"], 1):
            sheet.write_row(number, 1, ["G12", 50], book.add_format({"num_format": code}))

    content = xlsx({"S": [["", "t_notice_type", "t_pwr_dbw"]]}, fill)
    assert values(content, POWER) == ["+17.0", "+50.0", "+20.0", "+20.0", "+50.0"]


def test_a_unit_in_a_format_counts_for_band_edges_and_before_a_column_of_units():
    def fill(book, sheet):
        sheet.write_row(1, 1, [791000, 801000], book.add_format({"num_format": '0 "kHz"'}))
        sheet.write_row(1, 3, [50, "dBm"], book.add_format({"num_format": '0 "W"'}))

    header = ["t_notice_type", "lower_edge", "upper_edge", "t_pwr_dbw", "power_unit"]
    mapping = Mapping("S", tuple(Match(name, name) for name in header))
    (notice,) = notices(xlsx({"S": [header, ["G12"]]}, fill), mapping)
    assert (notice.get("t_freq_assgn"), notice.get(POWER)) == ("796", "+17.0")


@pytest.mark.parametrize(
    ("stored", "display", "shown"),
    [
        ("7", "REF-007", "REF-007"),
        ("0.505", "51%", "50.5%"),
        ("806125", "806,1 MHz", "806.125 MHz"),
        ("806125", "806 125 kHz", "806125 kHz"),
        ("-3.55", "-3,6 dBW", "-3.55 dBW"),
        ("3015", "00°30'15", "00°30'15"),
        ("1234.56", "1.234,6", None),
        ("0.004", "0.00", None),
        ("-3.55", "-3,6", None),
        ("123456", "1.23E+05", None),
    ],
)
def test_a_saved_display_gives_its_words_and_the_stored_digits(stored, display, shown):
    assert getattr(formatted(stored, code_behind(stored, display)), "shown", None) == shown


def test_ods_gives_its_units_and_tells_what_is_hidden():
    watts = (
        '<table:table-cell office:value-type="float" office:value="50.4">'
        "<office:annotation><text:p>Since 2020</text:p></office:annotation>"
        "<text:p>50 W</text:p></table:table-cell>"
    )
    content = ods(
        [
            '<table:table-column/><table:table-column table:visibility="collapse"/>',
            ods_row(map(ods_cell, ["t_notice_type", "t_pwr_dbw"])),
            ods_row([ods_cell("G12"), watts], 'table:visibility="filter"'),
            ods_row([ods_cell("G12"), ods_cell("50")]),
        ]
    )
    assert values(content, POWER) == ["+17.0", "+50.0"]
    rows, columns = said(read(content).findings)
    assert ": 2 (1 in all)" in rows[1]
    assert ": B." in columns[1]


def small_xls(*, hidden):
    """Written record by record: a header, and a row with 50 shown as 50 W."""

    def record(kind, layout="", *fields, text=b""):
        body = struct.pack(f"<{layout}", *fields) + text
        return struct.pack("<HH", kind, len(body)) + body

    def label(row, column, text):
        return record(0x204, "4HB", row, column, 0, len(text), 0, text=text)

    def start(kind):
        return record(0x809, "4H8x", 0x600, kind, 0, 1997)

    def book(offset):
        styles = b"".join(record(0xE0, "3H14x", 0, key, 0) for key in (0, 164))
        watts = record(0x41E, "HHB", 164, 5, 0, text=b'0 "W"')
        sheet = record(0x85, "I4B", offset, 0, 0, 1, 0, text=b"S")
        return start(5) + watts + styles + sheet + record(0xA)

    cells = [
        record(0x208, "4H4xI", 1, 0, 2, 255, 0x20 * hidden),
        label(0, 0, b"t_notice_type") + label(0, 1, b"t_pwr_dbw") + label(1, 0, b"G12"),
        record(0x203, "3Hd", 1, 1, 1, 50),
    ]
    return files.compound(book(len(book(0))) + start(0x10) + b"".join(cells) + record(0xA))


@pytest.mark.parametrize("hidden", [False, True])
def test_xls_gives_its_units_and_tells_what_is_hidden(hidden):
    reading = read(small_xls(hidden=hidden))
    assert reading.notices[0].notice.get(POWER) == "+17.0"
    assert [finding.code for finding in reading.findings] == ["hidden"] * hidden


def test_hidden_rows_and_columns_are_read_and_told_unless_they_are_empty():
    def hide(book, sheet):
        for row in (2, 7):
            sheet.set_row(row, options={"hidden": True})
        sheet.set_column("B:XFD", options={"hidden": True})

    reading = read(xlsx({"S": [HEADER, ["G11", "A"], ["G11", "B"]]}, hide))
    assert len(reading.notices) == 2
    rows, columns = said(reading.findings)
    assert "hidden or filtered out were read like the others: 3 (1 in all)" in rows[1]
    assert "hidden columns were read like the others: B." in columns[1]


def with_hidden_sheet(visible):
    def hide(book, sheet):
        sheet.activate()
        book.worksheets()[0].hide()

    return xlsx({"Old": [HEADER, ["G11", "OLD"], ["G11", "OLDER"]], "New": visible}, hide)


def test_a_hidden_sheet_gives_way_to_a_visible_one():
    content = with_hidden_sheet([HEADER, ["G11", "NEW"]])
    assert values(content, "t_site_name") == ["NEW"]
    assert said(read(content).findings) == [
        ("ignored-sheet", "The hidden sheet “Old” was not read.")
    ]
    assert propose(read_workbook(content, "a.xlsx")).sheet == "New"


def test_a_hidden_sheet_is_read_and_told_if_no_other_holds_notices():
    content = with_hidden_sheet([["Title"], ["Our stations"]])
    assert values(content, "t_site_name") == ["OLD", "OLDER"]
    assert ("hidden", "The sheet “Old” is hidden, and was read.") in said(read(content).findings)
    assert propose(read_workbook(content, "a.xlsx")).sheet == "Old"


def test_a_chart_sheet_is_passed_over():
    def add_chart(book, sheet):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=S!$A$1:$A$2"})
        book.add_chartsheet().set_chart(chart)

    assert notices(xlsx({"S": CLEAN_ROWS}, add_chart)) == notices(CLEAN)


def formulas(*results):
    def fill(book, sheet):
        for number, result in enumerate(results, 1):
            sheet.write(number, 0, "G12")
            sheet.write_formula(number, 1, "=10*LOG10(Z1)", None, result)

    return xlsx({"S": [["t_notice_type", "t_pwr_dbw"]]}, fill)


def test_the_zero_that_stands_for_a_result_is_an_error():
    _value, (finding,) = outcome(formulas(0), POWER)
    assert (finding.code, finding.is_error) == ("formula", True)
    assert "=10*LOG10(Z1)" in str(finding.message)


def test_results_that_may_be_stale_are_read_and_told():
    assert values(formulas(0, 17), POWER) == ["+0.0", "+17.0"]
    ((code, message),) = said(read(formulas(0, 17)).findings)
    assert code == "formula"
    assert "out of date, as in B3" in message


def test_a_zero_is_a_result_where_the_file_asks_for_no_recalculation():
    parts = files.unzipped(formulas(0))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert outcome(files.zipped(parts), POWER) == ("+0.0", [])
    assert read(files.zipped(parts)).findings == []


@pytest.mark.parametrize("serial", [46285, "46285", 46285.5])
@pytest.mark.parametrize(("date_1904", "day"), [(False, "2026-09-20"), (True, "2030-09-21")])
def test_a_serial_number_is_a_day_of_the_workbooks_date_system(serial, date_1904, day):
    assert outcome(one_cell(DAY, serial, date_1904=date_1904), DAY) == (day, [])


def test_a_serial_number_in_csv_is_an_error_with_both_days():
    _value, (finding,) = outcome("t_notice_type,t_d_inuse\nG12,46285", DAY)
    assert finding.is_error
    assert "2026-09-20, or 2030-09-21" in str(finding.message)


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_year_in_a_date_cell_is_an_error(date_1904):
    _value, (finding,) = outcome(one_cell(DAY, 2026, "yyyy-mm-dd", date_1904=date_1904), DAY)
    assert finding.is_error
    assert "the year 2026" in str(finding.message)


def test_a_second_programs_dates_and_formats_are_read():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["t_notice_type", "t_d_inuse", "t_remarks"])
    book.active.append(["G12", date(2026, 9, 20), 0.5])
    book.active["B2"].number_format, book.active["C2"].number_format = '"from "d mmm yyyy', "0%"
    book.save(buffer)
    (notice,) = notices(buffer.getvalue())
    assert (notice.get(DAY), notice.get("t_remarks")) == ("2026-09-20", "50%")


def page(rows, head=""):
    body = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    return f"<HTML>\n<HEAD>\n{head}</HEAD><body><table>{body}</table>"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_web_page_gives_the_same_notices(encoding):
    content = page(CLEAN_ROWS).encode(encoding)
    assert is_spreadsheet("a.xls", content)
    assert notices(content) == notices(CLEAN)


def test_a_web_archive_gives_the_same_notices():
    start = (
        b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="B"\n\n--B\n'
        b"Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset=cp850\n\n"
    )
    content = start + quopri.encodestring(page(CLEAN_ROWS).encode("cp850")) + b"\n--B--\n"
    assert (notices(content), read(content).findings) == (notices(CLEAN), [])


def test_a_web_page_is_read_in_the_encoding_that_it_declares():
    head = '<meta http-equiv="Content-Type" content="text/html; charset=windows-1254">'
    content = page([HEADER, ["G11", "Şişli"]], head).encode("cp1254")
    assert (values(content, "t_site_name"), read(content).findings) == (["Şişli"], [])


def test_a_web_page_keeps_its_cells_in_their_columns():
    content = b"""<table><tr><td><table>
        <tr><th>a<th>b<th>c
        <tr><td rowspan=2>R&amp;D&nbsp;<td colspan="2"><b>one</b>
            line<br>two<script>no</script>
        <tr style="display: none"><td x:num="50.25">50 W<td>&#233;
        </table></table>"""
    (sheet,) = read_workbook(content, "a.xls").sheets
    assert sheet.rows == [("R&D", "one line\ntwo", ""), ("R&D", "50.25", "é")]
    assert sheet.rows[1][1].shown == "50.25 W"
    assert [(note.code, note.line) for note in sheet.notes] == [("hidden", 3)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<html><frameset></frameset></html>", "holds no table"),
        (b"<table><tr><td>a<td>b<tr><td>1<td>2", "ends inside a table"),
        (b"<table><tr><td colspan=99999>a</table>", "stray cells"),
        (b'<?xml version="1.0"?><Workbook a="1"><Worksheet>', "damaged"),
    ],
)
def test_a_page_that_cannot_be_read_is_refused_with_its_cause(content, cause):
    with pytest.raises(ExplainedError) as refusal:
        read_workbook(content, "a.xls")
    assert cause in str(refusal.value.message)


def test_an_xml_spreadsheet_is_read_like_any_workbook():
    content = (files.REGISTERS / "spreadsheet-2003.xml").read_bytes()
    (sheet,) = read_workbook(content, "a.xls").sheets
    assert sheet.rows == [
        ("G12", "", "50", "2026-09-20", "06:00"),
        ("G12", "Mont Fictif", "=R[-1]C", "", ""),
    ]
    assert values(content, POWER)[0] == "+17.0"
    assert [(note.code, note.line) for note in sheet.notes] == [("hidden", 3)]
