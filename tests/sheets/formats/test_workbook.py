import csv
import io
import random
from contextlib import suppress

import openpyxl
import pytest

from notices.ge06.messages import ExplainedError
from notices.sheets.formats.workbook import is_spreadsheet, read_workbook
from notices.sheets.registers.mapping import Mapping
from tests.sheets import files
from tests.sheets.files import (
    CLEAN,
    CLEAN_ROWS,
    entry,
    notices,
    ods,
    ods_cell,
    ods_row,
    read,
    said,
    sector,
    values,
    xlsx,
)

EXPECTED = notices(CLEAN)
XLS = (files.REGISTERS / "register-clean.xls").read_bytes()
HEADER = ["t_notice_type", "t_site_name"]
ODS_HEADER = ods_row(map(ods_cell, HEADER))


def saved(separator=",", end="\r\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end, **options).writerows(CLEAN_ROWS)
    return text.getvalue()


def test_the_clean_register_gives_three_notices_without_errors():
    assert [len(notice.named("ANTENNA")) for notice in EXPECTED] == [3, 1, 1]
    assert [files.errors(notice) for notice in EXPECTED] == [{}, {}, {}]
    assert EXPECTED[0].values["t_system_type"] == "NA"


def test_the_register_as_saved_gives_the_same_notices():
    assert notices(files.AS_SAVED) == EXPECTED


@pytest.mark.parametrize("rows", [CLEAN_ROWS, files.SAVED_ROWS])
@pytest.mark.parametrize("clock", ["[h]:mm", "hh:mm"])
@pytest.mark.parametrize("date_1904", [False, True])
def test_a_twin_with_numbers_dates_and_times_gives_the_same_notices(rows, clock, date_1904):
    assert notices(files.twin(rows, clock, date_1904=date_1904)) == EXPECTED


def test_xls_and_ods_give_the_same_notices():
    padding = ods_row(
        [ods_cell("", 'table:number-columns-repeated="1024"')],
        'table:number-rows-repeated="1048000"',
    )
    assert notices(ods([*(ods_row(map(ods_cell, row)) for row in CLEAN_ROWS), padding])) == EXPECTED
    assert notices(XLS) == EXPECTED


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1", "cp850", "mac_roman"]
)
def test_any_common_encoding_and_separator_gives_the_same_notices(separator, encoding):
    assert notices(saved(separator).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        saved(end="\r"),
        saved(quoting=csv.QUOTE_ALL),
        "sep=;\r\n" + saved(";"),
        "Stations, links, beacons\n\n" + saved(";"),
        saved().replace(",004,", ',="004",'),
        saved() + ",".join(CLEAN_ROWS[0]),
    ],
    ids=["returns", "quoted", "stated", "title", "text formulas", "header again"],
)
def test_other_ways_of_saving_give_the_same_notices(text):
    assert notices(text) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Останкинская башня", "cp1251"), ("Łódź Śródmieście", "cp1250"), ("Müller N°2", "cp1252")],
)
def test_a_guessed_encoding_is_told(name, encoding):
    reading = read(f"t_notice_type;t_site_name\nG11;{name}".encode(encoding))
    assert reading.notices[0].notice.values["t_site_name"] == name
    assert [finding.code for finding in reading.findings] == ["encoding"]


def test_a_chosen_encoding_is_used():
    content = "t_notice_type;t_site_name\nG11;Şişli".encode("cp1254")
    assert values(content, "t_site_name", Mapping(encoding="cp1254")) == ["Şişli"]


def test_only_our_own_guard_is_taken_off_a_text():
    text = "t_notice_type,t_site_name\nG11,'=A1\nG11,''t Zand\nG11,'s Gravenhage"
    assert values(text, "t_site_name") == ["=A1", "'t Zand", "'s Gravenhage"]


def test_cells_keep_their_addresses_when_the_table_starts_further_in():
    rows = [[], [], ["", "", *HEADER], [], ["", "", "G11", "A"]]
    (found,) = read(xlsx({"Empty": [], "Data": rows})).notices
    assert (found.cell("t_site_name"), found.line) == ("D5", 5)


def test_a_cell_merged_over_rows_holds_for_each():
    rows = [["t_notice_type", "t_adm_ref_id", "t_polar"], ["G12", "", "H"], ["G12", "", "V"]]
    content = xlsx({"S": rows}, lambda book, sheet: sheet.merge_range("B2:B3", "R1"))
    assert values(content, "ANTENNA-2.t_polar") == ["V"]


def test_a_formula_counts_by_its_result_and_a_failed_one_is_an_error():
    def formulas(book, sheet):
        for number, result in enumerate(["ALBIS", "#REF!"], 1):
            sheet.write_formula(number, 1, "=Z1", None, result)

    good, failed = read(xlsx({"S": [HEADER, ["G11"], ["G11"]]}, formulas)).notices
    assert (good.notice.values["t_site_name"], good.findings) == ("ALBIS", [])
    assert [(f.code, f.is_error) for f in failed.findings] == [("formula", True)]


def test_a_formula_without_a_result_is_an_error():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADER)
    book.active.append(["G11", "=UPPER(A2)"])
    book.save(buffer)
    in_ods = ods_row([ods_cell("G11"), ods_cell("", 'table:formula="of:=UPPER(A2)"')])
    for content in (buffer.getvalue(), ods([ODS_HEADER, in_ods])):
        ((code, message),) = said(read(content).notices[0].findings)
        assert code == "formula"
        assert "=UPPER(A2)" in message


def repeated(rows, columns, text="x"):
    cell = ods_cell(text, f'table:number-columns-repeated="{columns}"')
    return ods([ODS_HEADER, ods_row([cell], f'table:number-rows-repeated="{rows}"')])


def looping_xls():
    """A compound file whose workbook is a small stream, with a sector that follows itself."""
    header = XLS[:44] + sector(1, 1, 0, 4096, 2, 1, -2, 0, 0)[:468]
    folder = entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 128)
    return header + sector(-3, -2, -2, -2) + folder.ljust(512, b"\0") + sector(0) + bytes(512)


REFUSALS = {
    "looping xls": (looping_xls, "form a loop"),
    "empty": (lambda: b"", "empty"),
    "open quote": (lambda: b'a,b\n1,"2\n3,4\n', "quotation mark in row 2"),
    "web page": (lambda: b"<html><table></table></html>", "web page"),
    "cut xlsx": (lambda: files.twin(CLEAN_ROWS)[:-200], "damaged"),
    "cut xls": (lambda: XLS[:2000], "damaged"),
    "other zip": (lambda: files.zipped({"a.txt": "a"}), "neither xlsx nor ods"),
    "locked xlsx": (lambda: XLS[:512] + "EncryptedPackage".encode("utf-16-le"), "password"),
    "locked ods": (lambda: ods([], "<manifest:encryption-data/>"), "password"),
    "long csv": (lambda: b"a,b\n" + b"1,2\n" * 100_001, "100,000"),
    "wide csv": (lambda: b"a," * 20_000, "stray cells"),
    "far cell": (
        lambda: xlsx({"S": [HEADER]}, lambda book, sheet: sheet.write("XFD1048576", 1)),
        "row 1048576 and column XFD",
    ),
    "repeated rows": (lambda: repeated(10**9, 1), "100,000"),
    "repeated cells": (lambda: repeated(40_000, 400), "stray cells"),
    "repeated text": (lambda: repeated(1_000, 100, "x" * 5_000), "100 MB"),
    "shared text": (lambda: xlsx({"S": [["x" * 32_000] * 100] * 40}), "100 MB"),
    "unpacked": (lambda: files.zipped({"xl/workbook.xml": b" " * 100_000_001}), "100 MB"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_names_its_cause(case):
    make, cause = REFUSALS[case]
    with pytest.raises(ExplainedError) as refusal:
        read_workbook(make(), "a.xlsx")
    assert cause in str(refusal.value.message)


def test_exactly_the_limit_of_rows_is_read():
    assert len(read_workbook(b"a,b\n" + b"1,2\n" * 100_000, "a.csv").sheets[0].rows) == 100_000


@pytest.mark.parametrize(
    "content", [CLEAN, XLS, files.twin(CLEAN_ROWS)], ids=["csv", "xls", "xlsx"]
)
def test_damage_gives_notices_or_a_refusal_and_never_a_crash(content):
    chance, survived = random.Random(1), 0
    for _round in range(40):
        broken = bytearray(content)
        broken[chance.randrange(len(broken))] = chance.randrange(256)
        with suppress(ExplainedError):
            survived += bool(read(bytes(broken)).notices)
    assert survived


def test_content_tells_a_spreadsheet_from_a_notice_file_before_the_name_does():
    assert is_spreadsheet("a.txt", saved("\t").encode("utf-16"))
    assert is_spreadsheet("a", XLS)
    assert not is_spreadsheet("a.csv", b"<HEAD>\r\nt_remarks=a,b,c,d\r\n")
    assert not is_spreadsheet("a.txt", b"hello")
