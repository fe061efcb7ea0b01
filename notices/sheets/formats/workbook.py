"""From the bytes of an xlsx, xls, ods or CSV file to its sheets."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from pathlib import PurePath

import xlrd  # type: ignore[import-untyped]
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from notices.ge06 import limits
from notices.ge06.findings import Finding
from notices.ge06.messages import ExplainedError, _

from ..columns import HELPER_SHEETS
from . import delimited
from .sheet import Sheet, damaged, sheet_of, text_of
from .survey import Survey, protected, survey

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Workbook:
    #: Those that hold anything, without our own helper sheets.
    sheets: list[Sheet]
    notes: list[Finding]


def is_spreadsheet(name: str, content: bytes) -> bool:
    """Whether a file is for `read_workbook`, and not a notice file. Content goes before name."""
    if content.startswith((_ZIP, _COMPOUND)):
        return True
    start = content[:20_000].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    lines = [line.strip() for line in start.upper().splitlines()]
    if b"<HEAD>" in lines or b"<NOTICE>" in lines:
        return False
    # Excel saves tab-separated text as .txt.
    is_table = any(line.count(mark) > 2 for line in lines[:30] for mark in (b"\t", b";", b","))
    return name.lower().endswith(SUFFIXES) or is_table


def _calamine_rows(sheet: CalamineSheet, surveyed: Survey) -> Iterator[tuple[int, list[str]]]:
    cell = lru_cache(maxsize=100_000, typed=True)(text_of)
    rows = sheet.iter_rows() if sheet.start else iter(())
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    for number in range(1, surveyed.height + 1):
        row = next(rows, [])
        cells = [*margin, *map(cell, row)] if row.count("") < len(row) else []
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
                yield sheet_of(about.name, rows, surveyed.merged)


def _xls_text(kind: int, value: float, date_system: int) -> str:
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
    for sheet in book:
        rows = (
            (index + 1, [cell(c.ctype, c.value, book.datemode) for c in sheet.row(index)])
            for index in range(sheet.nrows)
            if sheet.row_values(index).count("") < sheet.row_len(index)
        )
        merged = [(top + 1, bottom, left) for top, bottom, left, _right in sheet.merged_cells]
        yield sheet_of(sheet.name, rows, merged)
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
    return sheets or helpers


def _workbook_sheets(content: bytes) -> list[Sheet]:
    read_sheets = _zipped_sheets if content.startswith(_ZIP) else _xls_sheets
    try:
        return _within_limits(read_sheets(content))
    except (ExplainedError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # The parsers raise nearly anything on damage, and a Rust panic is no Exception.
    except BaseException as error:
        raise damaged(str(error) or type(error).__name__) from error


def read_workbook(content: bytes, name: str, *, encoding: str = "") -> Workbook:
    """The sheets of a file. `encoding`, one of `delimited.ENCODINGS`, matters to CSV only."""
    if len(content) > limits.FILE_BYTES:
        raise ExplainedError(limits.file_too_large())
    notes: list[Finding] = []
    if content.startswith((_ZIP, _COMPOUND)):
        sheets = _workbook_sheets(content)
    else:
        text, notes = delimited.decoded(content, encoding)
        sheets = _within_limits([sheet_of(PurePath(name).name, delimited.rows_of(text))])
    if not sheets:
        raise ExplainedError(_("The file is empty."))
    return Workbook(sheets, notes)
