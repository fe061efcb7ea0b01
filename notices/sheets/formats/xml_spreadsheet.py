"""XML Spreadsheet 2003, which reporting programs save under the name .xls."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from notices.ge06 import limits
from notices.ge06.messages import ExplainedError

from .number_formats import adds_something, formatted
from .sheet import (
    DAY_ZERO_1900,
    DAY_ZERO_1904,
    MOST_CELLS,
    MOST_COLUMNS,
    TOP_ROWS,
    Sheet,
    Uncomputed,
    sheet_of,
    text_of,
    too_wide,
)
from .survey import Attributes, parse
from .unseen import Unseen, with_unseen

_NAMED_FORMATS = {"Percent": "0.00%"}
#: A time without a day is saved as one on this day.
_NO_DAY = datetime(1899, 12, 31)


def is_xml_spreadsheet(start: bytes) -> bool:
    return bool(re.match(rb"(\s*<[?!][^>]*>)*\s*<(\w+:)?Workbook\s", start))


def _cell_text(kind: str, text: str, code: str) -> str:
    if not text.strip():
        return ""
    if kind == "Boolean":
        return text_of(text.strip() == "1")
    try:
        if kind == "Number":
            return formatted(text_of(float(text)), code)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            is_time = timedelta() <= moment - _NO_DAY <= timedelta(days=1)
            return text_of(moment - _NO_DAY if is_time else moment)
    except (ValueError, TypeError):
        return text
    return formatted(text, code, is_text=True)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet | None] = []
        self.codes: dict[str, str] = {}
        self.day_zero = DAY_ZERO_1900
        self.style = self.inside = ""
        self.cells = 0
        self._begin_sheet("")

    def _begin_sheet(self, name: str) -> None:
        self.name, self.unseen = name, Unseen()
        self.rows: dict[int, list[str]] = {}
        self.merged: list[tuple[int, int, int]] = []
        self.column_styles: dict[int, str] = {}
        self.row = self.column = 0
        self.row_style = ""
        self.cell: Attributes = {}
        self.pieces: list[str] = []

    def start(self, tag: str, qualified: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        attributes = {key.rpartition(":")[2]: value for key, value in qualified.items()}
        if self.inside:
            return  # rich text, or a comment
        if tag == "Cell":
            self.cell, self.pieces = attributes, []
        elif tag in {"Data", "Comment", "Visible"}:
            self.inside = tag
            self.cell |= attributes
        elif tag in {"Row", "Column"}:
            self._line(tag, attributes)
        elif tag == "Worksheet":
            self._begin_sheet(attributes.get("Name", ""))
        elif tag == "Style":
            self.style = attributes.get("ID", "")
            self.codes[self.style] = self.codes.get(attributes.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            # Other names, such as General Number, are no codes.
            code = _NAMED_FORMATS.get(code, code if re.search('[0#?@"\\\\]', code) else "")
            self.codes[self.style] = code if adds_something(code) else ""
        elif tag == "Date1904":
            self.day_zero = DAY_ZERO_1904

    def _line(self, tag: str, attributes: Attributes) -> None:
        first = int(attributes.get("Index", (self.row if tag == "Row" else self.column) + 1))
        last = first + int(attributes.get("Span", 0))
        style, is_hidden = attributes.get("StyleID", ""), attributes.get("Hidden") == "1"
        if tag == "Row":
            self.row, self.column, self.row_style = last, 0, style
            self.unseen.rows += [range(first, last + 1)] * is_hidden
        else:
            self._reach(last, last - first + 1)
            self.column_styles |= dict.fromkeys(range(first, last + 1), style)
            self.unseen.columns += [range(first - 1, last)] * is_hidden

    def _reach(self, column: int, added: int) -> None:
        self.column, self.cells = column, self.cells + max(0, added)
        if column > MOST_COLUMNS or self.cells > MOST_CELLS:
            raise too_wide(self.row, column)

    def text(self, text: str) -> None:
        if self.inside == "Data":
            self.pieces.append(text)
        elif self.inside == "Visible" and "Hidden" in text:
            self.unseen.is_hidden = True

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self.inside:
            self.inside = "" if tag == self.inside else self.inside
        elif tag == "Cell":
            self._end_cell()
        elif tag == "Worksheet":
            sheet = sheet_of(self.name, sorted(self.rows.items()), self.merged)
            sheet = sheet and replace(sheet, day_zero=self.day_zero)
            self.sheets.append(with_unseen(sheet, self.unseen))

    def _end_cell(self) -> None:
        cell = self.cell
        column = max(int(cell.get("Index", 0)), self.column + 1)
        self._reach(column + max(0, int(cell.get("MergeAcross", 0))), column - self.column)
        style = cell.get("StyleID") or self.row_style or self.column_styles.get(column, "")
        text = _cell_text(cell.get("Type", ""), "".join(self.pieces), self.codes.get(style, ""))
        if "Formula" in cell and "Type" not in cell:
            text = Uncomputed(cell["Formula"])
        if not text:
            return
        row = self.rows.setdefault(self.row, [])
        row += [*[""] * (column - 1 - len(row)), text]
        if down := int(cell.get("MergeDown", 0)):
            self.merged.append((self.row, self.row + down, column - 1))
        if len(self.rows) > limits.ROWS + TOP_ROWS:
            raise ExplainedError(limits.too_many_rows())


def xml_sheets(content: bytes) -> Iterator[Sheet | None]:
    reader = _Reader()
    parse(io.BytesIO(content.lstrip()), reader.start, reader.text, reader.end)
    yield from reader.sheets
