"""A look through an xlsx or ods file before calamine opens it.

Calamine lays each sheet out as one full rectangle, and ends the process if that does not fit in
memory. It also gives empty cells for formulas that failed or were never worked out, and tells
nothing of number formats or of what is hidden.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import IO, Any
from xml.parsers import expat

from notices.ge06 import limits
from notices.ge06.messages import ExplainedError, _

from .number_formats import BUILT_IN, adds_something, code_behind
from .sheet import (
    DAY_ZERO_1900,
    DAY_ZERO_1904,
    MOST_CELLS,
    MOST_COLUMNS,
    TOP_ROWS,
    Uncomputed,
    damaged,
    too_wide,
)
from .unseen import Unseen

#: A sheet may span this many cells, or this many for each that the file spells out.
_FREE_CELLS, _CELLS_PER_FILLED = 1_000_000, 300
_TRUE, _FALSE = {"1", "true"}, {"0", "false"}
Attributes = dict[str, str]


@dataclass
class Survey:
    """What calamine does not tell about one sheet. Rows count from 1, columns from 0."""

    #: What to show for failed formulas, by row and column.
    flaws: dict[int, dict[int, str]] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    #: By row and column, each number format that differs from the one above it.
    formats: dict[int, dict[int, str]] = field(default_factory=dict)
    unseen: Unseen = field(default_factory=Unseen)
    day_zero: date = DAY_ZERO_1900
    height: int = 0
    width: int = 0
    filled: int = 0
    filled_rows: int = 0


def protected() -> ExplainedError:
    return ExplainedError(_("The file is protected by a password. Save a copy without one."))


class _Scanner:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self.characters = self.row = self.column = 0
        self.survey = Survey()
        self.codes: dict[int, str] = {}

    def begin_sheet(self) -> None:
        self.survey, self.row, self.codes = Survey(), 0, {}
        self.surveys.append(self.survey)

    def reach(self, row: int, width: int, rows: int = 1) -> None:
        survey = self.survey
        survey.filled += 1
        if row > survey.height:
            survey.height, survey.filled_rows = row, survey.filled_rows + rows
            if survey.filled_rows > limits.ROWS + TOP_ROWS:
                raise ExplainedError(limits.too_many_rows())
        survey.width = max(survey.width, width)

    def flaw(self, text: str) -> None:
        self.survey.flaws.setdefault(self.row, {})[self.column - 1] = text

    def format(self, row: int, index: int, code: str) -> None:
        if self.codes.get(index, "") != code:
            self.codes[index] = self.survey.formats.setdefault(row, {})[index] = code

    def count(self, characters: int) -> None:
        self.characters += characters
        if self.characters > limits.FILE_BYTES:
            raise ExplainedError(limits.file_too_large())

    def check_extent(self) -> None:
        allowed = _FREE_CELLS + _CELLS_PER_FILLED * sum(s.filled for s in self.surveys)
        spanned = 0
        for survey in self.surveys:
            spanned += survey.height * survey.width
            if spanned > min(allowed, MOST_CELLS) or survey.width > MOST_COLUMNS:
                raise too_wide(survey.height, survey.width)


def parse(part: IO[bytes], start: Any, text: Any = None, end: Any = None) -> None:
    def refuse(*_declaration: object) -> None:
        raise damaged(_("it declares a document type"))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    with part:
        while chunk := part.read(1 << 20):
            parser.Parse(chunk)
    parser.Parse(b"", True)


@lru_cache(maxsize=MOST_COLUMNS)
def _column_number(name: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", name):
        raise damaged(_("a cell has no valid address"))
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(name.upper())))


def _address(reference: str) -> tuple[int, int]:
    name = reference.rstrip("0123456789")
    return int(reference[len(name) :]), _column_number(name)


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(size) in {"0", "0.0"}


class _Xlsx(_Scanner):
    def __init__(self, styles: dict[str, str], settings: Attributes) -> None:
        super().__init__()
        self.styles = styles
        self.asks_to_recalculate = settings.get("fullCalcOnLoad") in _TRUE
        self.may_be_stale = (
            self.asks_to_recalculate
            or settings.get("calcCompleted") in _FALSE
            or (settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE)
        )
        #: The rows of formulas whose result is 0, by column; and the columns with other results.
        self.zeros: dict[int, list[int]] = {}
        self.worked_out: set[int] = set()
        self.lengths: list[int] = []
        self.tag = self.type = ""
        self.has_formula = False

    def start_string(self, tag: str, attributes: Attributes) -> None:
        if int(attributes.get("uniqueCount", 0)) > MOST_CELLS:
            raise ExplainedError(limits.file_too_large())
        if tag.rpartition(":")[2] == "si":
            self.lengths.append(0)

    def string_text(self, text: str) -> None:
        if self.lengths:
            self.lengths[-1] += len(text)

    def start(self, tag: str, attributes: Attributes) -> None:
        self.tag = tag = tag.rpartition(":")[2] if ":" in tag else tag
        if tag == "c":
            address = attributes.get("r")
            self.row, self.column = _address(address) if address else (self.row, self.column + 1)
            self.type, self.has_formula = attributes.get("t", ""), False
            if self.styles:
                code = self.styles.get(attributes.get("s", "0"), "")
                self.format(self.row, self.column - 1, code)
        elif tag in {"v", "is"}:
            self.reach(self.row, self.column)
            if self.has_formula and (tag == "is" or self.type == "str"):
                self.survey.flaws[self.row].pop(self.column - 1, None)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            if _is_hidden(attributes, "ht"):
                self.survey.unseen.rows.append(range(self.row, self.row + 1))
        else:
            self._start_other(tag, attributes)

    def _start_other(self, tag: str, attributes: Attributes) -> None:
        if tag == "col" and _is_hidden(attributes, "width"):
            first = int(attributes.get("min", 1))
            self.survey.unseen.columns.append(range(first - 1, int(attributes.get("max", first))))
        elif tag == "f" and self.column:
            self.has_formula = True
            self.reach(self.row, self.column)
            self.flaw(Uncomputed("="))
        elif tag == "mergeCell":
            corners = [_address(corner) for corner in attributes["ref"].split(":")]
            self.survey.merged.append((corners[0][0], corners[-1][0], corners[0][1] - 1))
        elif tag == "extLst":
            self.column = 0  # formulas from here on belong to no cell

    def text(self, text: str) -> None:
        if self.tag == "v" and not text.isspace():
            if self.type == "s":
                self.count(self.lengths[int(text)])
            elif self.type == "e":
                self.flaw(text)
            elif self.has_formula:
                self._result(text)
        elif self.tag == "f" and self.column and not text.isspace():
            self.survey.flaws[self.row][self.column - 1] = Uncomputed(f"={text}")

    def _result(self, text: str) -> None:
        index, unseen = self.column - 1, self.survey.unseen
        if self.asks_to_recalculate and text == "0":
            self.zeros.setdefault(index, []).append(self.row)
            return
        self.survey.flaws[self.row].pop(index, None)
        self.worked_out.add(index)
        if self.may_be_stale and not unseen.stale:
            unseen.stale = self.row, index

    def end_sheet(self) -> None:
        """A program that cannot work formulas out saves 0 for each. Among results, 0 is one too."""
        for index in self.worked_out:
            for row in self.zeros.get(index, ()):
                self.survey.flaws[row].pop(index, None)
        self.zeros, self.worked_out = {}, set()


def _elements(archive: zipfile.ZipFile, suffix: str) -> list[Attributes]:
    found: list[Attributes] = []
    for name in archive.namelist():
        if name.lower().endswith(suffix):
            parse(archive.open(name), lambda _tag, attributes: found.append(attributes))
    return found


def _styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """The number formats that add something, by the number of their cell style."""
    codes = dict(BUILT_IN)
    used: list[str] = []
    group = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal group
        tag = tag.rpartition(":")[2]
        if tag in {"numFmts", "cellStyleXfs", "cellXfs", "dxfs"}:
            group = tag
        elif (group, tag) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (group, tag) == ("cellXfs", "xf"):
            used.append(attributes.get("numFmtId", "0"))

    for name in archive.namelist():
        if _part(name) == "xl/styles.xml":
            parse(archive.open(name), start)
    codes = {key: code for key, code in codes.items() if adds_something(code)}
    return {str(style): codes[key] for style, key in enumerate(used) if key in codes}


def _part(name: str) -> str:
    return name.lower().replace("\\", "/")


def _place(path: str) -> str:
    """A sheet's folder and file. A chart sheet's file may have the name of a worksheet's."""
    folder, name = posixpath.split(_part(path))
    return f"charts/{name}" if folder.endswith(("chartsheets", "dialogsheets")) else name


def _survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    elements = _elements(archive, "workbook.xml")
    settings = {key: value for element in elements for key, value in element.items()}
    scanner, by_file = _Xlsx(_styles(archive), settings), {}
    for member in archive.infolist():
        if member.filename.lower().endswith("sharedstrings.xml"):
            parse(archive.open(member), scanner.start_string, scanner.string_text)
    relations = {r.get("Id"): r.get("Target", "") for r in _elements(archive, "workbook.xml.rels")}
    files = {
        element["name"]: _place(relations[value])
        for element in elements
        for key, value in element.items()
        if key.endswith(":id") and "name" in element
    }
    if len(set(files.values())) < len(files):
        raise damaged(_("two sheets share their cells"))
    for member in archive.infolist():
        if (name := _place(member.filename)) in files.values():
            scanner.begin_sheet()
            parse(archive.open(member), scanner.start, scanner.text)
            scanner.end_sheet()
            if settings.get("date1904") in _TRUE:
                scanner.survey.day_zero = DAY_ZERO_1904
            if scanner.survey.filled or name not in by_file:
                by_file[name] = scanner.survey
    scanner.check_extent()
    return {sheet: by_file[name] for sheet, name in files.items()}


class _Ods(_Scanner):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.rows = self.copies = 1
        self.failed = False
        self.day_zero = DAY_ZERO_1900
        self.declared_columns = self.first = 0
        #: The number that the open cell stores, and what it displays.
        self.number = self.display = ""
        self.in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in {"table:table-cell", "table:covered-table-cell"}:
            self._cell(attributes)
        elif tag == "table:table-row":
            self.rows = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.rows, 0
            if attributes.get("table:visibility", "visible") != "visible":
                self.survey.unseen.rows.append(range(self.row - self.rows + 1, self.row + 1))
        elif tag == "table:table-column":
            first = self.declared_columns
            self.declared_columns += int(attributes.get("table:number-columns-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self.survey.unseen.columns.append(range(first, self.declared_columns))
        elif tag == "table:null-date":
            self.day_zero = date.fromisoformat(
                attributes.get("table:date-value", "1899-12-30")[:10]
            )
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag == "table:table":
            self.names.append(attributes.get("table:name", ""))
            self.begin_sheet()
            self.survey.day_zero, self.declared_columns = self.day_zero, 0
        elif tag == "text:s":
            self.count(abs(int(attributes.get("text:c", 1))) * self.copies)

    def _cell(self, attributes: Attributes) -> None:
        columns = max(1, int(attributes.get("table:number-columns-repeated", 1)))
        first, self.column = self.column, self.column + columns
        self.copies, formula = self.rows * columns, attributes.get("table:formula", "")
        has_value = any(key.startswith("office:") for key in attributes)
        self.failed = attributes.get("calcext:value-type") == "error"
        self.first, self.number, self.display = first, attributes.get("office:value", ""), ""
        if has_value or formula:
            self.reach(self.row, self.column, self.rows)
            self.count(len(attributes.get("office:string-value", "") + formula) * self.copies)
        if formula and not has_value:
            self.flaw(Uncomputed(formula.removeprefix("of:")))
        if (spanned := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self.survey.merged.append((self.row, self.row + spanned - 1, first))

    def end(self, tag: str) -> None:
        if tag == "table:table-cell":
            self._end_cell()
        elif tag == "office:annotation":
            self.in_comment = False

    def _end_cell(self) -> None:
        differs = self.number and self.number != self.display
        code = code_behind(self.number, self.display) if differs else ""
        if code or (self.number and self.codes):
            self.count(self.copies)
            for index in range(self.first, min(self.column, MOST_COLUMNS)):
                self.format(self.row - self.rows + 1, index, code)
        self.copies, self.failed, self.number = 1, False, ""

    def text(self, text: str) -> None:
        self.count(len(text) * self.copies)
        if self.number and not self.in_comment and len(self.display) < 100:
            self.display += text.strip("\n")
        if self.failed and text.strip():
            self.flaw(text)


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise protected()
    scanner = _Ods()
    parse(archive.open("content.xml"), scanner.start, scanner.text, scanner.end)
    scanner.check_extent()
    return dict(zip(scanner.names, scanner.surveys, strict=True))


def survey(content: bytes) -> dict[str, Survey]:
    """A survey of each sheet by its name, or ExplainedError past a limit."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
            raise ExplainedError(limits.file_too_large())
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise protected()
        # Reading to the end proves the sizes that the archive states.
        if broken := archive.testzip():
            raise damaged(broken)
        names = set(map(_part, archive.namelist()))
        is_xlsx, is_ods = "xl/workbook.xml" in names, "mimetype" in names
        if is_xlsx == is_ods or "xl/workbook.bin" in names:
            raise damaged(_("it is neither xlsx nor ods"))
        return _survey_xlsx(archive) if is_xlsx else _survey_ods(archive)
