"""Convert between spreadsheets and notice files, with every finding at its place."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from notices.content.typed_form import as_draft
from notices.ge06 import Category, CheckedNotice, Finding, Section, Spelling, check_notice, limits
from notices.ge06.duplicates import Duplicates
from notices.ge06.files import FileCheck, faults_on_reading_back, repaired
from notices.ge06.findings import ERROR, WARNING, has_errors
from notices.ge06.messages import _, joined
from notices.ge06.other_notices import is_other, type_of
from notices.ge06.writer import assemble, notice_text

from .reader import Reading
from .sheet_notice import SheetNotice
from .writer import write_csv, write_xlsx


@dataclass
class Conversion:
    """Each way of converting gives the bytes, or None, and adds to `findings`.

    A notice file is made only without errors. A spreadsheet is where errors get mended, so it
    is made despite them, unless it would lack something that its source holds.
    """

    on: date
    administration: str = ""
    category: Category | None = None
    findings: list[Finding] = field(default_factory=list)

    def sheet_to_file(self, reading: Reading, spelling: Spelling) -> bytes | None:
        texts, categories = [], []
        for checked in self._checked(reading):
            if checked.root and not has_errors(checked.findings):
                texts.append(notice_text(checked.root.clean(), spelling))
                categories.append(checked.category)
        if has_errors(self.findings):
            return None
        content = assemble(texts, administration=self.administration, sent=self.on, email="")
        for fault in faults_on_reading_back(content, categories, self.on):
            message = _("The file failed its last check. %(cause)s", cause=fault.message)
            finding = replace(fault, message=message, line=None)
            if fault.notice:
                finding = _placed(finding, reading.notices[fault.notice - 1])
            self.findings.append(finding)
        return None if has_errors(self.findings) else content

    def sheet_to_sheet(self, reading: Reading, suffix: str) -> bytes | None:
        for _checked in self._checked(reading):
            pass
        if has_errors(reading.findings) or any(has_errors(n.findings) for n in reading.notices):
            return None
        return self._sheet([read.notice for read in reading.notices], suffix)

    def file_to_sheet(self, content: bytes, suffix: str) -> bytes | None:
        check = FileCheck(
            content,
            on=self.on,
            category_of=lambda _number: self.category,
            administration=self.administration,
        )
        # For the notices whose findings read otherwise here than in a notice file.
        restated: dict[int | None, list[Finding]] = {}
        drafts = []
        for notice, checked in check:
            if is_other(notice):
                restated[checked.number] = [_left_out(notice, checked.number)]
            elif checked.root and not has_errors(f.repaired() for f in checked.findings):
                drafts.append(as_draft(checked.root.clean()))
            else:
                restated[checked.number] = checked.findings
                drafts.append(as_draft(notice))
        layout = {finding.repaired() for finding in check.reader.findings}
        others = [
            finding
            for finding in repaired(check, self.administration).findings
            if finding.notice not in restated or finding in layout
        ]
        if restated and not drafts:
            others.append(Finding(ERROR, "no-notices", _("The file holds no G11 to G14 notice.")))
        own = (finding for findings in restated.values() for finding in findings)
        self.findings += sorted([*others, *own], key=lambda finding: finding.line or 0)
        return None if has_errors(others) else self._sheet(drafts, suffix)

    def _checked(self, reading: Reading) -> Iterator[CheckedNotice]:
        self.findings += reading.findings
        duplicates = Duplicates(place_of=lambda number: reading.notices[number - 1].place)
        for number, read in enumerate(reading.notices, 1):
            if len(self.findings) > limits.FINDINGS:
                self.findings.append(Finding(ERROR, "limit", limits.too_many_findings()))
                return
            checked = check_notice(
                read.notice,
                administration=self.administration,
                on=self.on,
                typed=True,
                category=self.category,
                number=number,
            )
            duplicates.check(checked, number)
            self.findings += (_placed(f, read) for f in (*read.findings, *checked.findings))
            yield checked

    def _sheet(self, drafts: list[Section], suffix: str) -> bytes:
        if suffix == ".csv":
            content = write_csv(drafts)
            size = len(content)
        else:
            content = write_xlsx(drafts, on=self.on)
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                size = sum(member.file_size for member in archive.infolist())
        rows = sum(len(draft.named("ANTENNA")) or 1 for draft in drafts)
        if rows > limits.ROWS or size > limits.FILE_BYTES:
            limit = limits.too_many_rows() if rows > limits.ROWS else limits.file_too_large()
            message = _("The output cannot be imported in one piece. %(limit)s", limit=limit)
            self.findings.append(Finding(WARNING, "limit", message))
        return content


def _placed(finding: Finding, read: SheetNotice) -> Finding:
    """The finding with its cell, or with the notice's rows where no column holds the item."""
    if finding.code == "rows-disagree":
        return finding  # it names both of its cells
    cell = read.cell(finding.path)
    row = int(cell[len(cell.rstrip("0123456789")) :] or read.line)
    message = joined([cell or read.place, finding.message], ": ")
    return replace(finding, message=message, line=finding.line or row)


def _left_out(notice: Section, number: int | None) -> Finding:
    message = _(
        "This %(type)s notice was left out: a spreadsheet holds only G11 to G14.",
        type=type_of(notice),
    )
    return Finding(WARNING, "left-out", message, "t_notice_type", notice.line, number)
