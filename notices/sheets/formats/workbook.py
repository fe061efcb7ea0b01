"""From the bytes of an xlsx, xls, ods, HTML, XML or CSV file to its sheets."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from pathlib import PurePath

import xlrd  # type: ignore[import-untyped]
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from notices.ge06 import limits
from notices.ge06.findings import Finding
from notices.ge06.messages import ExplainedError, _

from ..columns import HELPER_SHEETS
from . import delimited
from .number_formats import adds_something, formatted
from .sheet import DAY_ZERO_1900, DAY_ZERO_1904, Sheet, damaged, sheet_of, text_of
from .survey import Survey, protected, survey
from .unseen import Unseen, with_unseen
from .web_page import is_web_page, start_of, web_sheets
from .xml_spreadsheet import is_xml_spreadsheet, xml_sheets

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Workbook:
    #: Those that hold anything, without our own helper sheets. Hidden ones come last.
    sheets: list[Sheet]
    notes: list[Finding]


def is_spreadsheet(name: str, content: bytes) -> bool:
    """Whether a file is for `read_workbook`, and not a notice file. Content goes before name."""
    if content.startswith((_ZIP, _COMPOUND)):
        return True
    lines = [line.strip() for line in start_of(content).upper().splitlines()]
    if is_web_page(content) and b"<NOTICE>" not in lines:
        return True
    if b"<HEAD>" in lines or b"<NOTICE>" in lines:
        return False
    # Excel saves tab-separated text as .txt.
    is_table = any(line.count(mark) > 2 for line in lines[:30] for mark in (b"\t", b";", b","))
    return name.lower().endswith(SUFFIXES) or is_table


def _formatted_text(value: object, code: str) -> str:
    return formatted(text_of(value), code, is_text=isinstance(value, str))


def _finished(sheet: Sheet | None, unseen: Unseen, day_zero: date) -> Sheet | None:
    return with_unseen(sheet and replace(sheet, day_zero=day_zero), unseen)


def _calamine_rows(sheet: CalamineSheet, surveyed: Survey) -> Iterator[tuple[int, list[str]]]:
    cell = lru_cache(maxsize=100_000, typed=True)(text_of)
    formatted_cell = lru_cache(maxsize=100_000, typed=True)(_formatted_text)
    codes: dict[int, str] = {}
    rows = sheet.iter_rows() if sheet.start else iter(())
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    for number in range(1, surveyed.height + 1):
        row = next(rows, [])
        cells = [*margin, *map(cell, row)] if row.count("") < len(row) else []
        if changes := surveyed.formats.get(number):
            codes = {index: code for index, code in (codes | changes).items() if code}
        for index, code in codes.items() if cells else ():
            if len(margin) <= index < len(cells):
                cells[index] = formatted_cell(row[index - len(margin)], code)
        for index, text in surveyed.flaws.get(number, {}).items():
            cells += [""] * (index + 1 - len(cells))
            cells[index] = text
        yield number, cells


def _zipped_sheets(content: bytes) -> Iterator[Sheet | None]:
    surveys = survey(content)
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                surveyed = surveys[about.name]
                rows = _calamine_rows(book.get_sheet_by_name(about.name), surveyed)
                surveyed.unseen.is_hidden = about.visible != SheetVisibleEnum.Visible
                sheet = sheet_of(about.name, rows, surveyed.merged)
                yield _finished(sheet, surveyed.unseen, surveyed.day_zero)


def _xls_text(kind: int, value: float, date_system: int, code: str) -> str:
    if code and kind in {xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT}:
        return _formatted_text(value, code)
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#N/A"))
    if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_000_000:
        moment = xlrd.xldate_as_datetime(value, date_system)
        return text_of(timedelta(days=value) if value <= 1 else moment)
    return text_of(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)


def _check_chains(content: bytes) -> None:
    """xlrd would follow a loop in a small stream's sectors until memory ends."""
    document = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in {"workbook", "book"}:
            seen, sector = set(), entry.first_SID
            while sector >= 0 and entry.tot_size < document.min_size_std_stream:
                if sector in seen:
                    raise damaged(_("its sectors form a loop"))
                seen.add(sector)
                sector = document.SSAT[sector]


def _xls_sheets(content: bytes) -> Iterator[Sheet | None]:
    """Read by xlrd, which needs no survey: it keeps rows ragged, and shows failed formulas."""
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise protected()
    _check_chains(content)
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        raise protected() if "encrypted" in str(error) else damaged(str(error)) from None
    cell = lru_cache(maxsize=100_000)(_xls_text)
    telling = {
        key: f.format_str
        for key, f in book.format_map.items()
        if adds_something(f.format_str or "")
    }
    code = {xf.xf_index: telling.get(xf.format_key, "") for xf in book.xf_list}.get
    for sheet in book:
        rows = (
            (
                index + 1,
                [
                    cell(c.ctype, c.value, book.datemode, code(c.xf_index, ""))
                    for c in sheet.row(index)
                ],
            )
            for index in range(sheet.nrows)
            if sheet.row_values(index).count("") < sheet.row_len(index)
        )
        merged = [(top + 1, bottom, left) for top, bottom, left, _right in sheet.merged_cells]
        unseen = Unseen(
            bool(sheet.visibility),
            [range(at + 1, at + 2) for at, row in sheet.rowinfo_map.items() if row.hidden],
            [range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden],
        )
        day_zero = DAY_ZERO_1904 if book.datemode else DAY_ZERO_1900
        yield _finished(sheet_of(sheet.name, rows, merged), unseen, day_zero)
        book.unload_sheet(sheet.name)


def _within_limits(found: Iterable[Sheet | None]) -> list[Sheet]:
    sheets: list[Sheet] = []
    helpers: list[Sheet] = []
    rows = 0
    for sheet in filter(None, found):
        if sheet.name in HELPER_SHEETS:
            helpers.append(sheet)
            continue
        sheets.append(sheet)
        if (rows := rows + len(sheet.rows)) > limits.ROWS:
            raise ExplainedError(limits.too_many_rows())
    return sorted(sheets or helpers, key=lambda sheet: sheet.is_hidden)


def _parsed(found: Iterator[Sheet | None]) -> list[Sheet]:
    try:
        return _within_limits(found)
    except (ExplainedError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # The parsers raise nearly anything on damage, and a Rust panic is no Exception.
    except BaseException as error:
        raise damaged(str(error) or type(error).__name__) from error


def read_workbook(
    content: bytes, name: str, *, encoding: str = "", administration: str = ""
) -> Workbook:
    """The sheets of a file. `encoding`, one of `delimited.ENCODINGS`, matters to text only.

    Without it, the language of the `administration` helps to guess.
    """
    if len(content) > limits.FILE_BYTES:
        raise ExplainedError(limits.file_too_large())
    notes: list[Finding] = []
    if content.startswith(_ZIP):
        sheets = _parsed(_zipped_sheets(content))
    elif content.startswith(_COMPOUND):
        sheets = _parsed(_xls_sheets(content))
    elif is_xml_spreadsheet(start_of(content)):
        sheets = _parsed(xml_sheets(content))
    elif is_web_page(content):
        sheets = _parsed(web_sheets(content, PurePath(name).name, encoding, administration, notes))
    else:
        text, notes = delimited.decoded(content, encoding, administration)
        sheets = _within_limits([sheet_of(PurePath(name).name, delimited.rows_of(text))])
    if not sheets:
        raise ExplainedError(_("The file is empty."))
    return Workbook(sheets, notes)
