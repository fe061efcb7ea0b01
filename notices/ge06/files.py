"""Check a whole notice file, and convert it to the canonical layout."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from . import limits, other_notices
from .allocation import Category
from .checked import CheckedNotice
from .checker import Checker, check_notice
from .duplicates import Duplicates
from .findings import ERROR, Finding, has_errors
from .messages import Message, _, ngettext
from .notice import Section
from .progress import Progress, unreported
from .reader import Reader
from .rulebook import HEAD, TAIL
from .schema import SectionSpec
from .writer import Spelling, assemble, notice_text


@dataclass(frozen=True)
class Report:
    notices: int
    findings: list[Finding]

    @property
    def is_valid(self) -> bool:
        return not has_errors(self.findings)


class FileCheck:
    """Iterate to check the notices one by one; `report` is whole once that is done."""

    def __init__(
        self,
        content: bytes,
        *,
        on: date,
        category_of: Callable[[int], Category | None] = lambda _number: None,
        administration: str = "",
        reports_notices: bool = True,
    ) -> None:
        """`administration` stands in where the head names none.

        Without `reports_notices`, the report leaves out what was yielded with each notice.
        """
        self.reports_notices = reports_notices
        self.reader = Reader(content, administration)
        self.on, self.category_of = on, category_of
        self.head = {"t_adm": administration} if administration else {}
        self._findings: list[Finding] = []
        self._seen: dict[str, Section] = {}
        self._count = 0
        self._in_order = True
        self._claimed: str | None = None

    @property
    def administration(self) -> str:
        return self.head.get("t_adm", "")

    def __iter__(self) -> Iterator[tuple[Section, CheckedNotice]]:
        duplicates = Duplicates()
        for section in self.reader:
            if len(self._findings) > limits.FINDINGS:
                self._error("limit", limits.too_many_findings())
                return
            self._check_order(section)
            if section.name == "NOTICE":
                checked = self._check_notice(section, duplicates)
                self._findings += checked.findings if self.reports_notices else []
                yield section, checked
            elif section.name == "HEAD":
                self._check_head(section)
            elif section.name == "TAIL":
                self._claimed = self._check(section, TAIL).get("t_num_notices")
        if self.reader.complete:
            self._check_whole()

    def report(self) -> Report:
        findings = sorted(self.reader.findings + self._findings, key=lambda f: f.line or 0)
        return Report(self.reader.notices, findings)

    def _check_notice(self, notice: Section, duplicates: Duplicates) -> CheckedNotice:
        self._count = number = self._count + 1
        category, administration = self.category_of(number), self.administration
        if other_notices.is_other(notice):
            findings = other_notices.check_other(notice, number, administration, category)
            return CheckedNotice(findings=findings, number=number)
        checked = check_notice(
            notice, administration=administration, on=self.on, category=category, number=number
        )
        duplicates.check(checked, number)
        return checked

    def _check_head(self, head: Section) -> None:
        if head.values.get("t_char_set", "").upper().startswith("UTF"):
            message = _("The character set must be ISO-8859-1.")
            line, repair = head.line_of("t_char_set"), _("It was rewritten.")
            self._findings.append(
                Finding(ERROR, "invalid", message, "t_char_set", line, repair=repair)
            )
            del head.values["t_char_set"]
        head.values = self.head | head.values
        self.head = self._check(head, HEAD)

    def _check(self, section: Section, spec: SectionSpec) -> dict[str, str]:
        checker = Checker()
        values = checker.section(section, spec).values
        self._findings += checker.result.findings
        return values

    def _check_order(self, section: Section) -> None:
        name = section.name
        if name not in {"HEAD", "NOTICE", "TAIL"}:
            message = _("<%(name)s> stands outside every notice.", name=name)
            self._error("misplaced", message, section)
        elif ("TAIL" in self._seen or (name == "HEAD" and self._seen)) and self._in_order:
            self._in_order = False
            message = _(
                "<%(name)s> is out of order. A file has one HEAD, then its notices, then one TAIL.",
                name=name,
            )
            self._error("misplaced", message, section)
        self._seen.setdefault(name, section)

    def _check_whole(self) -> None:
        if not self._seen:
            message = _("This is not a notice file: it has no HEAD, NOTICE or TAIL.")
            self._error("no-notices", message)
            return
        if "HEAD" not in self._seen:
            message = _("The file has no HEAD to name its administration.")
            repair = _("One was added.") if self.administration else None
            self._findings.append(Finding(ERROR, "no-head", message, "HEAD", repair=repair))
        if not self._count:
            self._error("no-notices", _("The file holds no notice."), key="NOTICE")
        if "TAIL" not in self._seen:
            message = _("The file has no TAIL. It may have been cut short.")
            self._error("no-tail", message, key="TAIL")
        elif self._claimed and int(self._claimed) != self._count:
            message = ngettext(
                "The TAIL counts %(claimed)s notice, and the file holds %(count)s. Some may "
                "be lost.",
                "The TAIL counts %(claimed)s notices, and the file holds %(count)s. Some may "
                "be lost.",
                int(self._claimed),
                claimed=self._claimed,
                count=self._count,
            )
            self._error("wrong-count", message, self._seen["TAIL"], "t_num_notices")

    def _error(
        self, code: str, message: Message, section: Section | None = None, key: str | None = None
    ) -> None:
        line = (section.line_of(key or "") or section.line) if section else None
        self._findings.append(
            Finding(ERROR, code, message, key or (section.name if section else None), line)
        )


def read_file(content: bytes) -> tuple[list[Section], list[Finding]]:
    """The notices of a file as they stand, and what is wrong with its layout."""
    reader = Reader(content)
    return [section for section in reader if section.name == "NOTICE"], reader.findings


def validate(content: bytes, *, on: date, category: Category | None = None) -> Report:
    """Everything that is wrong with a file, as on a given day. Any bytes give a report."""
    check = FileCheck(content, on=on, category_of=lambda _number: category)
    for _notice in check:
        pass
    return check.report()


def faults_on_reading_back(
    content: bytes, categories: list[Category | None], on: date, progress: Progress = unreported
) -> list[Finding]:
    """The errors in a file that we wrote, given the category of each of its notices."""
    check = FileCheck(content, on=on, category_of=lambda number: categories[number - 1])
    for done, _notice in enumerate(check):
        progress(done / len(categories))
    return [finding for finding in check.report().findings if finding.is_error]


def convert(
    content: bytes,
    *,
    on: date,
    category: Category | None = None,
    spelling: Spelling = Spelling.PRACTICE,
    administration: str = "",
) -> tuple[bytes | None, Report]:
    """The file in canonical form, or None if errors remain; and a report with each repair."""
    check = FileCheck(
        content, on=on, category_of=lambda _number: category, administration=administration
    )
    texts = [
        notice_text(checked.root.clean(), spelling)
        if checked.root
        else other_notices.unchanged_text(check.reader.source())
        for _notice, checked in check
    ]
    report = repaired(check, administration)
    if not report.is_valid:
        return None, report
    sent = date.fromisoformat(check.head["t_d_sent"]) if "t_d_sent" in check.head else on
    email = check.head.get("t_email_addr", "")
    return assemble(texts, administration=check.administration, sent=sent, email=email), report


def repaired(check: FileCheck, administration: str) -> Report:
    """The report of a finished check, for a file that is taken over by an administration."""
    report = check.report()
    findings = [finding.repaired() for finding in report.findings]
    if administration and check.administration not in {administration, ""}:
        message = _(
            "The file belongs to %(theirs)s, not to %(ours)s.",
            theirs=HEAD.item["t_adm"].kind.echo(check.administration),
            ours=HEAD.item["t_adm"].kind.echo(administration),
        )
        findings.insert(0, Finding(ERROR, "other-administration", message, "t_adm"))
    return Report(report.notices, findings)
