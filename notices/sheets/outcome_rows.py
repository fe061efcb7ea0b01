"""Read outcomes from rows of reference, outcome, date, circular and remark."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import cache

from notices.content.document import storable
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined, ngettext
from notices.ge06.readings import read_item
from notices.ge06.rulebook import NOTICES

from .formats.sheet import Row, Sheet, letters
from .formats.workbook import read_workbook
from .languages import in_every_language
from .registers.cells import CellReader, Habits, date_order_of, is_open_date

#: The outcome that each word means, and the fragment if the word belongs to one procedure.
_MEANINGS = {
    _("Not sent"): ("not-sent", ""),
    _("Sent"): ("sent", ""),
    _("Published"): ("published", ""),
    _("Recorded"): ("recorded", ""),
    _("Returned"): ("returned", ""),
    _("Part A"): ("published", "GE06L"),
    _("Part B"): ("recorded", "GE06L"),
    _("Part I"): ("published", "NTFD_RR"),
}
#: Each column's label and its other headers, in the order of columns that have no header.
_HEADERS = {
    "reference": (_("Reference"), {"ref", "tadmrefid", "admrefid", "notice"}),
    "outcome": (_("Outcome"), {"result", "status", "part"}),
    "date": (_("Date"), {"day", "outcomedate"}),
    "circular": (_("Circular"), {"ific", "brific", "brificnumber", "brificno"}),
    "remark": (_("Remark"), {"remarks", "reason", "comment", "note"}),
}
_LONGEST = {"circular": 10, "remark": 500}
_DAY = NOTICES["G11"].item["t_d_adm_ntc"]


@dataclass
class OutcomeRow:
    number: int
    reference: str
    outcome: str = ""
    fragment: str = ""
    day: date | None = None
    circular: str = ""
    remark: str = ""
    problem: Message | None = None


def as_text(name: str, content: bytes) -> str:
    """A file's rows as they would be pasted, each on the line of its number."""
    sheets = read_workbook(content, name).sheets
    sheet, *others = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    if others:
        names = excerpt(", ".join(one.name for one in [sheet, *others]))
        raise ExplainedError(
            _("The file has several sheets (%(names)s). Paste the rows of one.", names=names)
        )
    text, rows = io.StringIO(), _numbered(sheet)
    lines = ([" ".join(cell.split()) for cell in rows.get(n + 1, ())] for n in range(max(rows)))
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(lines)
    return storable(text.getvalue())


def _numbered(sheet: Sheet) -> dict[int, Row]:
    return sheet.top | dict(zip(sheet.numbers, sheet.rows, strict=True))


def _word(text: str) -> str:
    """Without case, spaces and accents, which are no letters once they stand apart."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text.casefold()))


@cache
def _words_for(label: Message) -> set[str]:
    return {_word(text) for text in in_every_language(label)}


@cache
def _meanings() -> dict[str, tuple[str, str]]:
    return {word: meaning for label, meaning in _MEANINGS.items() for word in _words_for(label)}


def read_outcomes(text: str, date_order: str = "") -> tuple[list[OutcomeRow], list[Message]]:
    """The rows, and what was not read."""
    rows = _numbered(read_workbook(text.encode("utf-8-sig"), "outcomes.csv").sheets[0])
    header, columns = _columns(rows)
    notes = [
        _("Row %(row)s stands above the header, and was not read.", row=number)
        for number in rows
        if number < header
    ]
    body = {number: row for number, row in rows.items() if number > header}
    unread = {at for row in body.values() for at, cell in enumerate(row) if cell} - {
        *columns.values()
    }
    notes += [_("Column %(column)s was not read.", column=letters(at)) for at in sorted(unread)]
    cells = {
        number: dict.fromkeys(_HEADERS, "")
        | {name: storable(row[at].strip()) for name, at in columns.items() if at < len(row)}
        for number, row in body.items()
    }
    order = date_order or date_order_of(row["date"] for row in cells.values())
    days = CellReader(_DAY, Habits(date_order=order))
    return [_read(number, row, days) for number, row in cells.items()], notes


def _columns(rows: dict[int, Row]) -> tuple[int, dict[str, int]]:
    """The number of the header's row, or 0, and where each column stands."""
    for number, row in list(rows.items())[:10]:
        found = [
            (name, at)
            for name, (label, others) in _HEADERS.items()
            for at, cell in enumerate(row)
            if _word(cell) in _words_for(label) | others
        ]
        if {"reference", "outcome"} <= (columns := dict(found)).keys():
            if len(found) > len(columns):
                problem = _("Row %(row)s: two headers mean the same. Remove one.", row=number)
                raise ExplainedError(problem)
            return number, columns
    return 0, {name: at for at, name in enumerate(_HEADERS)}


def _read(number: int, cells: dict[str, str], days: CellReader) -> OutcomeRow:
    row = OutcomeRow(number, cells["reference"], remark=cells["remark"])
    row.circular = re.sub(r"(?i)^(BR\s*)?IFIC\s*(No\.?)?\s*", "", cells["circular"])
    row.outcome, row.fragment = _meanings().get(_word(cells["outcome"]), ("", ""))
    problems = [] if row.reference else [_("The reference is missing.")]
    if not row.outcome:
        problems.append(
            _(
                "“%(text)s” is no outcome. Write Sent, Published, Recorded, Returned, Not sent, "
                "Part A, Part B or Part I.",
                text=excerpt(cells["outcome"]),
            )
        )
    if isinstance(day := _day(cells["date"], days), date):
        row.day = day
    else:
        problems.append(day)
    problems += [
        ngettext(
            "“%(text)s” is longer than %(most)s character.",
            "“%(text)s” is longer than %(most)s characters.",
            most,
            text=excerpt(text),
            most=most,
        )
        for name, most in _LONGEST.items()
        if len(text := getattr(row, name)) > most
    ]
    row.problem = joined(problems) if problems else None
    return row


def _day(text: str, days: CellReader) -> date | Message:
    if not text:
        return _("The date is missing.")
    if is_open_date(text) and not days.habits.date_order:
        return _(
            "In “%(text)s”, day and month could be in either order. Choose the order of dates.",
            text=excerpt(text),
        )
    if value := read_item(_DAY, days.read(text)[0], typed=True)[0]:
        return date.fromisoformat(value)
    return _("“%(text)s” cannot be read as a date. Write it as 2026-03-31.", text=excerpt(text))
