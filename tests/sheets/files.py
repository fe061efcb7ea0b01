"""Small spreadsheets for the tests of reading."""

import csv
import io
import re
import struct
import zipfile
from datetime import date
from pathlib import Path

import xlsxwriter

from notices.ge06 import check_notice
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.mapping import Mapping

REGISTERS = Path(__file__).parent.parent / "data" / "registers"
CLEAN = (REGISTERS / "register-clean.csv").read_bytes()
AS_SAVED = (REGISTERS / "register-as-saved.csv").read_bytes()
CLEAN_ROWS = list(csv.reader(io.StringIO(CLEAN.decode())))
SAVED_ROWS = list(csv.reader(io.StringIO(AS_SAVED.decode("cp1252"), newline=""), delimiter=";"))


def read(content, mapping=None):
    content = content.encode() if isinstance(content, str) else content
    mapping = mapping or Mapping()
    return read_notices(read_workbook(content, "a.csv", encoding=mapping.encoding), mapping)


def notices(content, mapping=None):
    return [found.notice for found in read(content, mapping).notices]


def values(content, path, mapping=None):
    return [notice.get(path) for notice in notices(content, mapping)]


def said(findings):
    return [(finding.code, str(finding.message)) for finding in findings]


def errors(notice):
    checked = check_notice(notice, administration="F", on=date(2026, 11, 30), typed=True)
    return {finding.path: finding.code for finding in checked.findings if finding.is_error}


def xlsx(sheets, finish=lambda book, sheet: None, **options):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book, sheet)
    return buffer.getvalue()


def twin(rows, clock="[h]:mm", **options):
    """A register as a workbook, with numbers, dates and times as such."""

    def fill(book, sheet):
        day, hour = (book.add_format({"num_format": code}) for code in ("dd/mm/yyyy", clock))
        for number, row in enumerate(rows):
            for index, text in enumerate(row):
                if text in {"2026-09-20", "20/09/2026"}:
                    sheet.write_datetime(number, index, date(2026, 9, 20), day)
                elif text in {"2400", "24:00", "0000"}:
                    sheet.write_number(number, index, int(text != "0000"), hour)
                elif re.fullmatch("[+-]?[0-9]+([.,][0-9]+)?", text):
                    sheet.write_number(number, index, float(text.replace(",", ".")))
                else:
                    sheet.write(number, index, text)

    return xlsx({"Register": []}, fill, **options)


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def entry(name, kind, child, start, size):
    """Of a compound file's directory."""
    title = f"{name}\0".encode("utf-16-le")
    return struct.pack("<64sHBB3i36x2i4x", title, len(title), kind, 1, -1, -1, child, start, size)


def sector(*numbers):
    return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")


def compound(records):
    """An xls file around at most 4,096 bytes of records."""
    start = (REGISTERS / "register-clean.xls").read_bytes()[:44]
    header = start + sector(1, 1, 0, 4096, -2, 0, -2, 0, 0)[:468]
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    chains = sector(-3, -2, *range(3, 10), -2)
    return header + chains + folder.ljust(512, b"\0") + records.ljust(4096, b"\0")


def ods_cell(text, attributes=""):
    if not text:
        return f"<table:table-cell {attributes}/>"
    return (
        f'<table:table-cell office:value-type="string" {attributes}>'
        f"<text:p>{text}</text:p></table:table-cell>"
    )


def ods_row(cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def ods(rows, manifest=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Register">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "content.xml": content,
        }
    )
