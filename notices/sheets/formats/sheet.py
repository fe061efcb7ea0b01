"""One sheet as a header and rows of text, whatever file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from notices.ge06 import limits
from notices.ge06.findings import WARNING, Finding
from notices.ge06.messages import ExplainedError, Message, _, excerpt, grouped

from ..columns import column_named

Row = tuple[str, ...]
#: How many filled rows are searched for the header.
TOP_ROWS = 30
MOST_COLUMNS = 16_384
#: Rows times columns, over all sheets.
MOST_CELLS = 20_000_000
#: What a time of 24:00 shows as in the 1900 and 1904 date systems.
_FIRST_MIDNIGHTS = {date(1899, 12, 31), date(1900, 1, 1), date(1904, 1, 2)}
#: The days from which the two date systems count.
DAY_ZERO_1900, DAY_ZERO_1904 = date(1899, 12, 30), date(1904, 1, 1)


class Exact(str):
    """The text of a number cell such as 12.345, whose point cannot part thousands."""


class Uncomputed(str):
    """A formula that was saved without its result."""


@dataclass(frozen=True)
class Sheet:
    name: str
    #: One for each column, no two alike; "" where a column is empty altogether.
    headers: list[str]
    #: Each as long as the headers. Empty rows are left out.
    rows: list[Row]
    #: The number that a spreadsheet program shows beside each row.
    numbers: list[int]
    header_number: int = 1
    notes: list[Finding] = field(default_factory=list)
    is_hidden: bool = False
    #: The day from which its workbook counts; None if the file has no date system.
    day_zero: date | None = None
    #: The rows down to the header as they stand, by number, for a table that may have no header.
    top: dict[int, Row] = field(default_factory=dict, compare=False)


def letters(index: int) -> str:
    """The name of a column, counted from 0.

    >>> letters(0), letters(26)
    ('A', 'AA')
    """
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def damaged(cause: Message | str) -> ExplainedError:
    return ExplainedError(
        _(
            "The file is damaged, or is no spreadsheet (%(cause)s). "
            "Open it in a spreadsheet program and save it again as xlsx.",
            cause=excerpt(cause, 120) if isinstance(cause, str) else cause,
        )
    )


def too_wide(row: int, column: int) -> ExplainedError:
    return ExplainedError(
        _(
            "A sheet reaches as far as row %(row)s and column %(column)s. That is past the limit "
            "of %(rows)s rows or %(cells)s cells, or nearly all of it is empty or repeated. "
            "Delete the stray cells, or split the file.",
            row=row,
            column=letters(column - 1),
            rows=grouped(limits.ROWS),
            cells=grouped(MOST_CELLS),
        )
    )


def text_of(value: object) -> str:
    """A cell of a workbook as a person would type it.

    >>> text_of(4.0), text_of(0.1 + 0.2), text_of(timedelta(days=1))
    ('4', '0.3', '24:00')
    """
    if isinstance(value, str):
        return value if value.strip() else ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; the rest is the noise of binary fractions.
        text = f"{Decimal(f'{value:.15g}'):f}"
        return Exact(text) if text[-4:-3] == "." else text
    if isinstance(value, datetime):
        return text_of(value.date()) if value.time() == time() else f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return "24:00" if value in _FIRST_MIDNIGHTS else value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(value)


def known_headers(row: Iterable[str]) -> int:
    return len({column_named(text) for text in set(row) if 0 < len(text) < 200} - {None})


def _header_position(rows: list[Row]) -> int:
    top = rows[:TOP_ROWS]
    known = [known_headers(row) for row in top]
    if max(known) > 1:
        return known.index(max(known))
    filled = [len(row) - row.count("") for row in top]
    return next(position for position, count in enumerate(filled) if count * 2 > max(filled))


def _headers(named: Row, rows: list[Row]) -> list[str]:
    headers: list[str] = []
    taken: set[str] = set()
    for index, text in enumerate(named):
        header = " ".join(text.replace("\x00", "").split())
        needs_letters = header in taken if header else any(row[index] for row in rows)
        headers.append(f"{header} ({letters(index)})".lstrip() if needs_letters else header)
        taken.add(headers[-1])
    return headers


def _filled_rows(source: Iterable[tuple[int, list[str]]]) -> dict[int, Row]:
    rows: dict[int, Row] = {}
    width = 0
    for number, cells in source:
        if not any(cells):
            continue
        while len(cells) > width and not cells[-1]:
            cells.pop()
        rows[number], width = tuple(cells), max(width, len(cells))
        if len(rows) > limits.ROWS + TOP_ROWS:
            raise ExplainedError(limits.too_many_rows())
        if width > MOST_COLUMNS or width * len(rows) > MOST_CELLS:
            raise too_wide(number, width)
    for number, row in rows.items():
        rows[number] = row + ("",) * (width - len(row))
    return rows


def _merge_down(rows: dict[int, Row], merged: Iterable[tuple[int, int, int]], header: int) -> None:
    """Give each row the value of a cell that is merged over several rows."""
    reached: dict[int, int] = {}
    end = max(rows)
    for first, last, index in sorted(merged):
        if first > max(header, reached.get(index, 0)) and index < len(rows.get(first, ())):
            reached[index] = last
            for number in range(first + 1, min(last, end) + 1):
                if (row := rows.get(number)) and not row[index]:
                    rows[number] = (*row[:index], rows[first][index], *row[index + 1 :])


def sheet_of(
    name: str, source: Iterable[tuple[int, list[str]]], merged: Iterable[tuple[int, int, int]] = ()
) -> Sheet | None:
    """Find the header among numbered rows; None if they are all empty.

    A merged range is its first and last row numbers and the index of its first column.
    """
    filled = _filled_rows(source)
    if not filled:
        return None
    numbers = list(filled)
    position = _header_position(list(filled.values()))
    header_number, named = numbers[position], filled[numbers[position]]
    _merge_down(filled, merged, header_number)
    notes = []
    for number in numbers[:position]:
        if len(named) - filled[number].count("") > 2:
            message = _(
                "%(sheet)s: row %(row)s stands above the header, and was not read.",
                sheet=excerpt(name),
                row=number,
            )
            notes.append(Finding(WARNING, "above-header", message, line=number))
    # The header may come again: on each printed page, or once as keys and once as labels.
    numbers = [number for number in numbers[position + 1 :] if filled[number] != named]
    if numbers and min(known_headers(named), known_headers(filled[numbers[0]])) > 1:
        pairs = zip(filled[numbers[0]], named, strict=True)
        if all(column_named(text) == column_named(header) for text, header in pairs if text):
            del numbers[0]
    rows = [filled[number] for number in numbers]
    top = {number: row for number, row in filled.items() if number <= header_number}
    return Sheet(name, _headers(named, rows), rows, numbers, header_number, notes, top=top)
