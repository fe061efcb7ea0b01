"""Find the notice that each row of outcomes is about, and enter them all or none."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from django.db import transaction

from notices.ge06.messages import Message, _, excerpt
from notices.ge06.progress import Progress, unreported
from notices.models import Entry, Membership, Outcome, Report
from notices.procedure.outcomes import takes_back
from notices.procedure.standing import Place
from notices.sheets.outcome_rows import OutcomeRow

from .outcomes import Entered, obstacle_to, report
from .plumbing import sql
from .plumbing.locks import lock
from .seen import Rows, hold_to

_CLOSED = {Outcome.RECORDED, Outcome.RETURNED}


@dataclass
class Exported:
    entry: int
    draft: int
    fragment: str
    action: str
    provision: str
    file_name: str
    #: With those of the rows above, as `reports` is.
    outcome: str
    reports: list[Entered] = field(default_factory=list)

    def has(self, entered: Entered) -> bool:
        return any(
            old[:2] == entered[:2]
            and entered.circular in {"", old.circular}
            and entered.remark in {"", old.remark}
            for old in self.reports
        )


@dataclass
class Line:
    row: OutcomeRow
    problem: Message | None = None
    notice: Exported | None = None
    entered: Entered | None = None
    #: The outcome that it follows. Empty unless the line is to be entered.
    follows: str = ""

    @property
    def is_correction(self) -> bool:
        return takes_back(self.follows, self.row.outcome)


def shown_by(lines: list[Line]) -> Rows:
    return [(n.row.number, n.notice and n.notice.entry, n.entered, n.follows) for n in lines]


def lines_of(member: Membership, rows: list[OutcomeRow], fragment: str = "") -> list[Line]:
    """`fragment` is that of the procedure which all the rows are about."""
    notices = _exported(member, {row.reference for row in rows})
    return [_line(member, row, notices.get(row.reference, []), fragment) for row in rows]


def _exported(member: Membership, references: set[str]) -> dict[str, list[Exported]]:
    found = defaultdict(list)
    of_draft = (f"draft__{column}" for column in ("fragment", "action", "provision"))
    columns = ("pk", "draft", *of_draft, "submission__file_name", "outcome")
    for batch in sql.batches(references):
        drafts = member.administration.drafts.filter(reference__in=batch)
        entries = Entry.objects.filter(draft__in=drafts, submission__cancelled_at=None)
        by_key = {}
        for reference, *values in entries.values_list("draft__reference", *columns):
            by_key[values[0]] = Exported(*values)
            found[reference].append(by_key[values[0]])
        reports = Report.objects.filter(entry__in=entries)
        for key, *values in reports.values_list("entry", *Entered._fields):
            if key in by_key:
                by_key[key].reports.append(Entered(*values))
    return found


def _line(member: Membership, row: OutcomeRow, notices: list[Exported], fragment: str) -> Line:
    if row.problem or row.day is None:
        return Line(row, row.problem)
    entered = Entered(row.outcome, row.day, row.circular, row.remark)
    fitting = [one for one in notices if {fragment, row.fragment} <= {"", one.fragment}]
    # Before the open notices are looked at: an old row must not pass to the next notice.
    if known := next((one for one in fitting if one.has(entered)), None):
        return Line(row, None, known, entered)
    meant = [one for one in fitting if one.outcome not in _CLOSED] or fitting
    if len(meant) != 1:
        return Line(row, _why_not_one(row, notices, meant))
    notice, standing = meant[0], meant[0].outcome
    if obstacle := obstacle_to(member, standing, entered):
        return Line(row, obstacle, notice)
    notice.outcome = entered.outcome
    notice.reports.append(entered)
    return Line(row, None, notice, entered, standing)


def _why_not_one(row: OutcomeRow, notices: list[Exported], meant: list[Exported]) -> Message:
    if not notices:
        return _("No exported notice has the reference “%(text)s”.", text=excerpt(row.reference))
    if not meant:
        return _("This reference has no notice under the procedure that is meant.")
    if {one.fragment for one in meant} >= set(Place):
        return _("Notices under Article 4 and Article 5 have this reference. Choose the procedure.")
    return _(
        "Several notices have this reference, in %(files)s. "
        "Enter the outcome on the page of the right submission.",
        files=excerpt(", ".join(dict.fromkeys(one.file_name for one in meant)), 200),
    )


@transaction.atomic
def enter_all(
    member: Membership,
    rows: list[OutcomeRow],
    fragment: str,
    seen: str,
    progress: Progress = unreported,
) -> int:
    lock(member.administration)
    lines = lines_of(member, rows, fragment)
    hold_to(seen, shown_by(lines), _("An outcome was entered in the meantime. Preview again."))
    # Equal outcomes are entered together, and each notice gets its own in the order of the rows.
    turns: Counter[int] = Counter()
    groups = defaultdict(list)
    for line in lines:
        if line.follows and line.notice and line.entered:
            turns[line.notice.entry] += 1
            groups[turns[line.notice.entry], line.entered].append(line.notice.entry)
    done, total = 0, turns.total()
    for (_turn, entered), keys in sorted(groups.items()):
        for batch in sql.batches(keys):
            done += report(member, Entry.objects.filter(pk__in=batch), entered)
            progress(done / total)
    return done
