"""A look through an xlsx or ods file before calamine opens it.

Calamine lays each sheet out as one full rectangle, and ends the process if that does not fit in
memory. It also gives empty cells for formulas that failed or were never worked out.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from typing import IO, Any
from xml.parsers import expat

from notices.ge06 import limits
from notices.ge06.messages import ExplainedError, _

from .sheet import MOST_CELLS, MOST_COLUMNS, TOP_ROWS, Uncomputed, damaged, too_wide

#: A sheet may span this many cells, or this many for each that the file spells out.
_FREE_CELLS, _CELLS_PER_FILLED = 1_000_000, 300
Attributes = dict[str, str]


@dataclass
class Survey:
    """What calamine does not tell about one sheet. Rows count from 1, columns from 0."""

    #: What to show for failed formulas, by row and column.
    flaws: dict[int, dict[int, str]] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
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

    def begin_sheet(self) -> None:
        self.survey, self.row = Survey(), 0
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


def _parse(part: IO[bytes], start: Any, text: Any = None, end: Any = None) -> None:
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


class _Xlsx(_Scanner):
    def __init__(self) -> None:
        super().__init__()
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
        elif tag in {"v", "is"}:
            self.reach(self.row, self.column)
            if self.has_formula and (tag == "is" or self.type == "str"):
                self.survey.flaws[self.row].pop(self.column - 1, None)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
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
                self.survey.flaws[self.row].pop(self.column - 1, None)
        elif self.tag == "f" and self.column and not text.isspace():
            self.survey.flaws[self.row][self.column - 1] = Uncomputed(f"={text}")


def _elements(archive: zipfile.ZipFile, suffix: str) -> list[Attributes]:
    found: list[Attributes] = []
    for name in archive.namelist():
        if name.lower().endswith(suffix):
            _parse(archive.open(name), lambda _tag, attributes: found.append(attributes))
    return found


def _survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    scanner, by_file = _Xlsx(), {}
    for member in archive.infolist():
        if member.filename.lower().endswith("sharedstrings.xml"):
            _parse(archive.open(member), scanner.start_string, scanner.string_text)
    relations = {r.get("Id"): r.get("Target", "") for r in _elements(archive, "workbook.xml.rels")}
    files = {
        element["name"]: re.split(r"[/\\]", relations[value])[-1].lower()
        for element in _elements(archive, "workbook.xml")
        for key, value in element.items()
        if key.endswith(":id") and "name" in element
    }
    if len(set(files.values())) < len(files):
        raise damaged(_("two sheets share their cells"))
    for member in archive.infolist():
        if (name := re.split(r"[/\\]", member.filename)[-1].lower()) in files.values():
            scanner.begin_sheet()
            _parse(archive.open(member), scanner.start, scanner.text)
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

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in {"table:table-cell", "table:covered-table-cell"}:
            self._cell(attributes)
        elif tag == "table:table-row":
            self.rows = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.rows, 0
        elif tag == "table:table":
            self.names.append(attributes.get("table:name", ""))
            self.begin_sheet()
        elif tag == "text:s":
            self.count(abs(int(attributes.get("text:c", 1))) * self.copies)

    def _cell(self, attributes: Attributes) -> None:
        columns = max(1, int(attributes.get("table:number-columns-repeated", 1)))
        first, self.column = self.column, self.column + columns
        self.copies, formula = self.rows * columns, attributes.get("table:formula", "")
        has_value = any(key.startswith("office:") for key in attributes)
        self.failed = attributes.get("calcext:value-type") == "error"
        if has_value or formula:
            self.reach(self.row, self.column, self.rows)
            self.count(len(attributes.get("office:string-value", "") + formula) * self.copies)
        if formula and not has_value:
            self.flaw(Uncomputed(formula.removeprefix("of:")))
        if (spanned := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self.survey.merged.append((self.row, self.row + spanned - 1, first))

    def end(self, tag: str) -> None:
        if tag == "table:table-cell":
            self.copies, self.failed = 1, False

    def text(self, text: str) -> None:
        self.count(len(text) * self.copies)
        if self.failed and text.strip():
            self.flaw(text)


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise protected()
    scanner = _Ods()
    _parse(archive.open("content.xml"), scanner.start, scanner.text, scanner.end)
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
        names = {name.lower().replace("\\", "/") for name in archive.namelist()}
        is_xlsx, is_ods = "xl/workbook.xml" in names, "mimetype" in names
        if is_xlsx == is_ods or "xl/workbook.bin" in names:
            raise damaged(_("it is neither xlsx nor ods"))
        return _survey_xlsx(archive) if is_xlsx else _survey_ods(archive)
