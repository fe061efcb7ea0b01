"""A sheet with the columns that other sheets add to it through a shared key."""

from dataclasses import dataclass

from notices.ge06.messages import ExplainedError, _, excerpt
from notices.ge06.rulebook.procedure import NOTICE_TYPE

from ..columns import Column, column_named
from ..formats.sheet import MOST_CELLS, Row, Sheet, letters, too_wide
from ..formats.workbook import Workbook
from ..shorthand import means_empty
from .dittos import without_dittos

LOOKED_UP = " › "


def folded(text: str) -> str:
    return " ".join(text.split()).casefold()


@dataclass(frozen=True)
class Lookup:
    sheet: Sheet
    #: The index of the shared column in the main sheet, and in this one.
    key: int
    own_key: int
    positions: dict[str, int]
    #: The index in the table of this sheet's first column.
    offset: int

    def position(self, row: Row) -> int | None:
        return self.positions.get(row[self.key].strip())


def _lookup(main: Sheet, other: Sheet, offset: int) -> Lookup | None:
    """By the shared column that is unique in the other sheet and finds the most rows."""
    if any(column_named(header) == Column((), NOTICE_TYPE.key) for header in other.headers):
        return None  # it holds notices of its own
    indexes = {folded(header): index for index, header in enumerate(main.headers) if header}
    if indexes.keys().isdisjoint(map(folded, other.headers)):
        return None
    other, best, most = without_dittos(other), None, 0
    for own_key, header in enumerate(other.headers):
        if (key := indexes.get(folded(header))) is None:
            continue
        keys = [(row[own_key].strip(), at) for at, row in enumerate(other.rows) if row[own_key]]
        keys = [(text, at) for text, at in keys if not means_empty(text)]
        lookup = Lookup(other, key, own_key, dict(keys), offset)
        if len(lookup.positions) == len(keys):
            found = sum(lookup.position(row) is not None for row in main.rows)
            best, most = (lookup, found) if found > most else (best, most)
    return best


class Table:
    def __init__(self, workbook: Workbook, sheet: Sheet, *, look_up: bool = False) -> None:
        others = [other for other in workbook.sheets if look_up and other is not sheet]
        sheet = without_dittos(sheet)
        self.sheet, self.headers = sheet, list(sheet.headers)
        self.lookups: list[Lookup] = []
        self._one_of_several = len(workbook.sheets) > 1
        for other in others:
            if lookup := _lookup(sheet, other, len(self.headers)):
                self.lookups.append(lookup)
                self.headers += [
                    f"{other.name}{LOOKED_UP}{header}" if header and at != lookup.own_key else ""
                    for at, header in enumerate(other.headers)
                ]
        if len(self.headers) * len(sheet.rows) > MOST_CELLS:
            raise too_wide(len(sheet.rows), len(self.headers))
        self.rows = list(map(self._widened, sheet.rows)) if self.lookups else sheet.rows

    def _widened(self, row: Row) -> Row:
        for lookup in self.lookups:
            position, other = lookup.position(row), lookup.sheet
            row += ("",) * len(other.headers) if position is None else other.rows[position]
        return row

    def cell(self, position: int, index: int) -> str:
        """The address of a cell, in the sheet that holds it; "" if a look-up found no row."""
        sheet = self.sheet
        if lookup := next((one for one in self.lookups[::-1] if one.offset <= index), None):
            found = lookup.position(self.rows[position])
            if found is None:
                return ""
            sheet, position, index = lookup.sheet, found, index - lookup.offset
        address = f"{letters(index)}{sheet.numbers[position]}"
        return f"{sheet.name}!{address}" if self._one_of_several else address


def table_of(workbook: Workbook, name: str) -> Table:
    """A sheet with its look-ups. The only sheet of a file answers to any name."""
    for sheet in workbook.sheets:
        if sheet.name == name or len(workbook.sheets) == 1:
            return Table(workbook, sheet, look_up=True)
    raise ExplainedError(
        _(
            "The file has no sheet “%(name)s”. It has %(sheets)s.",
            name=excerpt(name),
            sheets=excerpt(", ".join(sheet.name for sheet in workbook.sheets), 200),
        )
    )
