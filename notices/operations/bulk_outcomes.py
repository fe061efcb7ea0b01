"""Find the notice that each row of outcomes is about, and enter them all or none."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.db.models.functions import Coalesce

from notices.ge06.messages import Message, _, excerpt
from notices.ge06.progress import Progress, unreported
from notices.models import Entry, Membership, Outcome, Report
from notices.procedure.outcomes import takes_back
from notices.procedure.standing import Place
from notices.sheets.outcome_rows import OutcomeRow

from .assignments import assignments_in
from .outcomes import Entered, obstacle_to, report
from .plumbing import sql
from .plumbing.locks import lock
from .seen import Rows, hold_to

_CHAIN = Coalesce("draft__origin", "draft")
_CLOSED = {Outcome.RECORDED, Outcome.RETURNED}


@dataclass
class Exported:
    entry: int
    draft: int
    chain: int
    fragment: str
    action: str
    provision: str
    file_name: str
    #: With those of the rows above, as `reports` is.
    outcome: str
    reports: list[Entered] = field(default_factory=list)
    #: It was neither withdrawn, nor overtaken by a later notice.
    is_awaited: bool = True

    def is_about(self, entered: Entered) -> bool:
        """Whatever the circular or the remark: they may not have been entered the first time."""
        return any(old[:2] == entered[:2] for old in self.reports)

    def was_closed_after(self, day: date) -> bool:
        days = (old.outcome_date for old in self.reports if old.outcome_date)
        return self.outcome in _CLOSED and any(day < old for old in days)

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
    columns = (*of_draft, "submission__file_name", "outcome")
    for batch in sql.batches(references):
        drafts = member.administration.drafts.filter(reference__in=batch)
        entries = Entry.objects.filter(draft__in=drafts, submission__cancelled_at=None)
        by_key = {}
        rows = entries.values_list("draft__reference", "pk", "draft", _CHAIN, *columns)
        for reference, *values in rows:
            by_key[values[0]] = Exported(*values)
            found[reference].append(by_key[values[0]])
        reports = Report.objects.filter(entry__in=entries)
        for key, *values in reports.values_list("entry", *Entered._fields):
            if key in by_key:
                by_key[key].reports.append(Entered(*values))
    _mark_awaited([one for namesakes in found.values() if len(namesakes) > 1 for one in namesakes])
    return found


def _mark_awaited(notices: list[Exported]) -> None:
    for batch in sql.batches(notices, 400):
        assignments = assignments_in({one.chain for one in batch}).values()
        positions = (position for each in assignments for position in each.positions.values())
        awaited = {step.key for position in positions for step in position.awaited}
        for one in batch:
            one.is_awaited = one.draft in awaited


def _line(member: Membership, row: OutcomeRow, notices: list[Exported], fragment: str) -> Line:
    if row.problem or row.day is None:
        return Line(row, row.problem)
    entered = Entered(row.outcome, row.day, row.circular, row.remark)
    fitting = [one for one in notices if {fragment, row.fragment} <= {"", one.fragment}]
    # Before the open notices are looked at: an old row must not pass to the next notice.
    if known := next((one for one in fitting if _adds_nothing(entered, one)), None):
        return Line(row, None, known, entered)
    meant = _meant_by(entered, fitting)
    if len(meant) != 1:
        return Line(row, _why_not_one(row, notices, meant))
    notice, standing = meant[0], meant[0].outcome
    if obstacle := obstacle_to(member, standing, entered):
        return Line(row, obstacle, notice)
    notice.outcome = entered.outcome
    notice.reports.append(entered)
    return Line(row, None, notice, entered, standing)


def _adds_nothing(entered: Entered, notice: Exported) -> bool:
    is_overtaken = notice.is_about(entered) and notice.outcome != entered.outcome
    return is_overtaken or notice.has(entered)


def _meant_by(entered: Entered, notices: list[Exported]) -> list[Exported]:
    if same := [one for one in notices if one.is_about(entered)]:
        return same
    unclosed = [one for one in notices if one.outcome not in _CLOSED]
    meant = [one for one in unclosed if one.is_awaited] or unclosed or notices
    # A row from the time of an earlier notice may as well be about that one.
    fragments = {one.fragment for one in meant}
    earlier = [one for one in notices if one.fragment in fragments and one not in meant]
    return meant + [one for one in earlier if one.was_closed_after(entered.outcome_date)]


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
