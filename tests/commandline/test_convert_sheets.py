import csv
import io
import re
import shutil
import subprocess
import sys
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

from notices.commandline.runner import run
from notices.ge06 import limits, read_file, validate
from notices.sheets import conversion
from notices.sheets.template import template
from tests.ge06.support import CASES, DATA, EXAMPLES, ON, ROOT, example

CLEAN, AS_SAVED = "register-clean.csv", "register-as-saved.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in (CLEAN, AS_SAVED):
        shutil.copyfile(DATA / "registers" / name, name)
    return tmp_path


def convert(source, output, *options, adm="F"):
    return run("convert", [str(source), "-o", output, "--on", str(ON), "--adm", adm, *options])


def converted(source, output="out.txt", *options, adm="F"):
    assert convert(source, output, *options, adm=adm) == 0
    return Path(output).read_bytes()


def rows_of(name):
    encoding, separator = ("cp1252", ";") if name == AS_SAVED else ("utf-8-sig", ",")
    text = Path(name).read_bytes().decode(encoding)
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


def edited(*changes, encoding="utf-8"):
    """The clean register with some cells set, each by row number, column name and text."""
    rows = rows_of(CLEAN)
    for number, name, text in changes:
        if name not in rows[0]:
            rows = [[*rows[0], name], *([*row, ""] for row in rows[1:])]
        rows[number - 1][rows[0].index(name)] = text
    with Path("edited.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(rows)
    return "edited.csv"


def as_a_spreadsheet_program_takes(text):
    if re.fullmatch(r"[+-]?\d+([.,]\d+)?", text):
        return float(text.replace(",", "."))
    if re.fullmatch(r"\d\d/\d\d/\d{4}", text):
        return datetime.strptime(text, "%d/%m/%Y")
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    if time := re.fullmatch(r"(\d+):(\d\d)", text):
        return timedelta(hours=int(time[1]), minutes=int(time[2]))
    return text or None


def notices_of(content):
    return content[content.index(b"<NOTICE>") :]


def test_both_registers_give_the_same_valid_file():
    content = converted(CLEAN)
    assert converted(AS_SAVED) == content
    assert validate(content, on=ON).is_valid
    first = read_file(content)[0][0]
    assert (first.get("t_long"), first.get("t_site_name")) == ("-0003015", "CÔTE DES PRÉS")
    assert len(first.named("ANTENNA")) == 3
    assert b"t_d_sent=2026-12-01\r\nt_adm=F\r\n" in content


@pytest.mark.parametrize("name", [CLEAN, AS_SAVED])
@pytest.mark.parametrize("cell", [str, as_a_spreadsheet_program_takes])
def test_their_xlsx_twins_give_that_file_too(name, cell):
    book = openpyxl.Workbook()
    for row in rows_of(name):
        book.active.append([cell(text) for text in row])
    book.save("twin.xlsx")
    assert converted("twin.xlsx") == converted(CLEAN)


def test_whole_numbers_saved_with_a_point_give_that_file_too():
    with Path("floats.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [float(text) if re.fullmatch(r"[+-]?\d+", text) else text for text in row]
            for row in rows_of(CLEAN)
        )
    assert converted("floats.csv") == converted(CLEAN)


def test_a_packed_coordinate_saved_with_a_point_is_not_taken_for_degrees(capsys):
    Path("floats.csv").write_text("t_notice_type,t_long\nG12,-3015.0\nG12,45.0\n")
    convert("floats.csv", "out.csv")
    assert [row[-1] for row in rows_of("out.csv")[1:]] == ["-0003015", "+0000045"]
    assert "packed like the rest of its column" in capsys.readouterr().out


@pytest.mark.parametrize("sheet", ["sheet.xlsx", "SHEET.CSV"])
def test_a_sheet_converts_to_a_tidy_sheet_of_the_same_notices(sheet):
    assert converted(AS_SAVED, sheet) == converted(CLEAN, sheet)
    assert converted(sheet) == converted(CLEAN)


@pytest.mark.parametrize("sheet", ["sheet.xlsx", "sheet.csv"])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_notice_file_goes_to_a_sheet_and_back(path, sheet):
    converted(path, sheet, adm="SUI")
    assert notices_of(converted(sheet, adm="SUI")) == notices_of(path.read_bytes())


def test_a_workbook_is_dated_by_the_option():
    converted(CLEAN, "sheet.xlsx")
    assert openpyxl.load_workbook("sheet.xlsx").properties.created == datetime(2026, 12, 1)


def test_a_filled_template_converts():
    book = openpyxl.load_workbook(io.BytesIO(template("G12")))
    header, *rows = rows_of(CLEAN)
    names = [cell.value for cell in book.active[1]]
    for row in rows[:3]:
        book.active.append([dict(zip(header, row, strict=True)).get(name) for name in names])
    book.save("filled.xlsx")
    assert read_file(converted("filled.xlsx"))[0] == read_file(converted(CLEAN))[0][:1]


def test_the_spelling_applies_to_a_file_made_from_a_sheet():
    assert b"t_bdwidth_cde=" in converted(CLEAN, "out.txt", "--spelling", "guidelines")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([CLEAN, "-o", "out.txt"], "Give its symbol with --adm."),
        ([CLEAN, "-o", "out.ods", "--adm", "F"], "choose .xlsx or .csv"),
        ([CLEAN, "-o", "out.txt", "--adm", "F", "--encoding", "runes"], "one of utf-8, cp1252"),
        (["cut.xlsx", "-o", "out.txt", "--adm", "F"], "Cannot read cut.xlsx: The file is damaged"),
    ],
)
def test_what_cannot_run_exits_2_with_its_cause(arguments, said, folder, capsys):
    Path("cut.xlsx").write_bytes(b"PK\x03\x04")
    assert run("convert", arguments) == 2
    assert said in capsys.readouterr().err
    assert not list(folder.glob("out.*"))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ([(3, "t_polar", "Q")], r"csv:3: error invalid: \S*AA3: Polarization: “Q”"),
        ([(4, "t_polar", "")], r"csv:4: error required: \S*AA4: “Polarization” is missing"),
        (
            [(3, "t_site_alt", "49")],
            r"csv:3: error rows-disagree: Site altitude: M2 has “\+48”, but \S*M3",
        ),
        ([(2, "colour", "red")], r"csv:1: error unknown-column: .*“colour”"),
        ([(2, "t_d_expiry", "01/02/2040")], r"csv:1: error date-order: .*--date-order"),
        (
            [(2, "notice", "1"), (3, "notice", "2")],
            r"csv:3: error duplicate-reference: \S*D3: .* The other is at edited.csv, row 2\.",
        ),
    ],
)
def test_an_error_names_row_and_cell_and_no_notice_file_is_written(changes, said, capsys):
    assert convert(edited(*changes), "out.txt") == 1
    assert re.search(said, capsys.readouterr().out)
    assert not Path("out.txt").exists()


@pytest.mark.parametrize(("order", "day"), [("dmy", b"2040-02-01"), ("mdy", b"2040-01-02")])
def test_the_date_order_can_be_given(order, day):
    source = edited((2, "t_d_expiry", "01/02/2040"))
    assert b"t_d_expiry=" + day in converted(source, "out.txt", "--date-order", order)


@pytest.mark.parametrize(("name", "expected"), [("IBM850", "CÔTE"), ("latin-1", "CâTE")])
def test_the_encoding_can_be_given_by_any_of_its_names(name, expected):
    Path("dos.csv").write_bytes(Path(CLEAN).read_text("utf-8").replace("É", "E").encode("cp850"))
    convert("dos.csv", "out.csv", "--encoding", name)
    assert expected in Path("out.csv").read_text("utf-8")


def test_the_file_is_read_back_with_the_category_that_a_row_chose():
    converted(CASES / "g12-secondary.txt", "sheet.csv", adm="SUI")
    header, row = rows_of("sheet.csv")
    row[header.index("t_freq_assgn")] = "800"
    with Path("sheet.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [[*header, "category", "category_reason"], [*row, "secondary", "National table"]]
        )
    assert not validate(converted("sheet.csv", adm="SUI"), on=ON).is_valid


def test_bytes_that_fail_their_last_check_are_not_written(monkeypatch, capsys):
    write = conversion.notice_text
    monkeypatch.setattr(conversion, "notice_text", lambda *a: write(*a).replace("=M\r", "=Q\r"))
    assert convert(CLEAN, "out.txt") == 1
    assert "AA2: The file failed its last check." in capsys.readouterr().out
    assert not Path("out.txt").exists()


def test_a_wrong_value_goes_into_a_sheet_to_be_mended_there(capsys):
    Path("bad.txt").write_bytes(example("G11", "=826.5", "=300"))
    assert convert("bad.txt", "out.csv", adm="SUI") == 1
    assert "bad.txt:13: error invalid" in capsys.readouterr().out
    header, row = rows_of("out.csv")[:2]
    assert row[header.index("t_freq_assgn")] == "300"


def test_no_sheet_is_written_that_would_lack_part_of_its_source():
    assert convert(CASES / "file-cut-short.txt", "out.csv", adm="SUI") == 1
    assert convert(edited((2, "colour", "red")), "out.csv") == 1
    assert convert(edited((3, "t_site_alt", "49")), "out.csv") == 1
    assert not Path("out.csv").exists()


def test_a_file_of_another_administration_does_not_become_a_sheet(capsys):
    assert convert(EXAMPLES[0], "out.csv") == 1
    assert "error other-administration" in capsys.readouterr().out
    assert not Path("out.csv").exists()


def test_a_notice_of_another_type_is_reported_as_left_out(capsys):
    converted(CASES / "file-with-t12-outside-bands.txt", "out.csv", adm="SUI")
    assert "warning left-out: This T12 notice was left out" in capsys.readouterr().out
    assert {row[0][0] for row in rows_of("out.csv")[1:]} == {"G"}


def test_a_sheet_too_large_to_import_comes_with_a_warning(monkeypatch, capsys):
    monkeypatch.setattr(limits, "ROWS", 1)
    converted(CASES / "two-antennas.txt", "out.xlsx", adm="SUI")
    assert "warning limit: The output cannot be imported in one piece." in capsys.readouterr().out


@pytest.mark.parametrize(("output", "loaded"), [("out.txt", False), ("out.xlsx", True)])
def test_the_spreadsheet_modules_load_only_for_a_spreadsheet(output, loaded):
    command = [sys.executable, "-X", "importtime", ROOT / "manage.py", "convert", EXAMPLES[0]]
    done = subprocess.run(
        [*command, "-o", output, "--on", str(ON)], capture_output=True, text=True, check=True
    )
    assert ("notices.sheets" in done.stderr) is loaded
    assert "django" not in done.stderr
