"""What a sheet holds and a person does not see in it. All of it is read, and the user is told."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from notices.ge06.findings import WARNING, Finding
from notices.ge06.messages import _, excerpt

from .sheet import MOST_COLUMNS, Sheet, letters

_LISTED = 10


@dataclass
class Unseen:
    is_hidden: bool = False
    #: Hidden or filtered out. Rows count from 1, columns from 0.
    rows: list[range] = field(default_factory=list)
    columns: list[range] = field(default_factory=list)
    #: The row and column of the first formula whose saved result may be out of date.
    stale: tuple[int, int] | None = None


def _within(numbers: list[int], spans: list[range]) -> Iterator[int]:
    """Those of the rising numbers that lie in a span."""
    waiting = sorted(spans, key=lambda span: span.start, reverse=True)
    for number in numbers if spans else ():
        while waiting and waiting[-1].stop <= number:
            waiting.pop()
        if waiting and number in waiting[-1]:
            yield number


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_LISTED] + ["…"] * (len(names) > _LISTED))


def _notes(sheet: Sheet, unseen: Unseen) -> Iterator[Finding]:
    name = excerpt(sheet.name)
    if unseen.is_hidden:
        message = _("The sheet “%(sheet)s” is hidden, and was read.", sheet=name)
        yield Finding(WARNING, "hidden", message)
    if rows := list(_within(sheet.numbers, unseen.rows)):
        message = _(
            "%(sheet)s: rows that are hidden or filtered out were read like the others: "
            "%(rows)s (%(count)s in all). Delete them if they are not to be notified.",
            sheet=name,
            rows=_listed(list(map(str, rows))),
            count=len(rows),
        )
        yield Finding(WARNING, "hidden", message, line=rows[0])
    hidden = _within(list(range(min(len(sheet.headers), MOST_COLUMNS))), unseen.columns)
    if columns := [letters(at) for at in hidden if any(row[at] for row in sheet.rows)]:
        message = _(
            "%(sheet)s: hidden columns were read like the others: %(columns)s. "
            "Show them, and check their values.",
            sheet=name,
            columns=_listed(columns),
        )
        yield Finding(WARNING, "hidden", message)
    if unseen.stale:
        row, column = unseen.stale
        message = _(
            "%(sheet)s: the file says that the results of its formulas may be out of date, as in "
            "%(cell)s. Recalculate it in a spreadsheet program, and save it again.",
            sheet=name,
            cell=f"{letters(column)}{row}",
        )
        yield Finding(WARNING, "formula", message, line=row)


def with_unseen(sheet: Sheet | None, unseen: Unseen) -> Sheet | None:
    if sheet is None:
        return None
    return replace(sheet, is_hidden=unseen.is_hidden, notes=[*sheet.notes, *_notes(sheet, unseen)])
