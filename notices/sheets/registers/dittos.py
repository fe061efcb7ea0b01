"""Give each ditto mark the value above it, before any filter, key or look-up sees it."""

from dataclasses import replace
from itertools import chain

from notices.ge06.findings import WARNING, Finding
from notices.ge06.messages import _, excerpt

from ..formats.sheet import Row, Sheet, letters
from ..shorthand import is_ditto

#: Each different text is tested once in so many rows, which bounds the memory.
_ROWS_AT_ONCE = 5_000


def _marks_in(rows: list[Row]) -> set[str]:
    marks: set[str] = set()
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        texts = set(chain.from_iterable(rows[start : start + _ROWS_AT_ONCE]))
        marks.update(filter(is_ditto, texts))
    return marks


def without_dittos(sheet: Sheet) -> Sheet:
    """A mark with no value above it stays."""
    if not (marks := _marks_in(sheet.rows)):
        return sheet
    rows, count, first = list(sheet.rows), 0, (0, 0)
    for at in range(1, len(rows)):
        if marks.isdisjoint(rows[at]):
            continue
        cells = list(rows[at])
        for index, above in enumerate(rows[at - 1]):
            if cells[index] in marks and above and above not in marks:
                cells[index] = above
                count, first = count + 1, first if count else (at, index)
        rows[at] = tuple(cells)
    if not count:
        return sheet
    at, index = first
    message = _(
        "%(sheet)s: ditto marks were read as the cell above them: %(count)s, "
        "the first “%(text)s” at %(cell)s.",
        sheet=excerpt(sheet.name),
        count=count,
        text=excerpt(sheet.rows[at][index]),
        cell=f"{letters(index)}{sheet.numbers[at]}",
    )
    note = Finding(WARNING, "ditto", message, line=sheet.numbers[at])
    return replace(sheet, rows=rows, notes=[*sheet.notes, note])
