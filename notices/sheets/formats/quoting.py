"""Split CSV into rows, where a quotation mark may also be a ditto mark or part of a name.

>>> list(split_rows('a,b\\n1,"\\n2,"\\n', ",", 2))
[['a', 'b'], ['1', '"'], ['2', '"']]
"""

import csv
import re
from collections.abc import Iterator

from notices.ge06 import limits
from notices.ge06.messages import _

from .sheet import damaged

LONGEST_ROW = limits.VALUES_PER_KEY * limits.LINE_LENGTH
LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_DITTO = '"'
#: With no more columns, each line of a real quoted cell may look like a row by chance.
_FEW_COLUMNS = 5

csv.field_size_limit(max(csv.field_size_limit(), LONGEST_ROW))


def _plain_cells(line: str, separator: str) -> list[str]:
    return line.rstrip("\r\n").split(separator)


def loose_cells(line: str, separator: str) -> list[str]:
    """The cells of one line, in which only the quotes around a whole cell are taken off."""
    mark = re.escape(separator)
    cell = rf'(?:"(?!{mark})((?:[^"]|"")*+)"|([^{mark}]*)){mark}'
    return [
        plain or quoted.replace('""', '"')
        for quoted, plain in re.findall(cell, line.rstrip("\r\n") + separator)
    ]


def _is_open(cell: str) -> bool:
    return cell != _DITTO and cell.startswith('"') and cell.count('"') == 1


def _without_quoting(line: str, separator: str, width: int) -> list[str] | None:
    """The cells of a line whose quotes are text; None if that cannot be trusted."""
    loose = loose_cells(line, separator)
    for cells in (loose, _plain_cells(line, separator)):
        # An open last cell is what a file looks like that was cut short.
        if len(cells) == width and not _is_open(cells[-1]):
            return cells
    return None if len(loose) > width or any(map(_is_open, loose)) else loose


def _swallows(row: list[str], lines: list[str], separator: str, width: int) -> bool:
    """Whether quotes that pair up have joined cells or rows that belong apart."""
    first, last = loose_cells(lines[0], separator), loose_cells(lines[-1], separator)
    if len(lines) == 1:
        if first.count(_DITTO) > 1:
            return len(first) <= width
        # A row that lacks its last cells may have a real quoted cell, so ask for more signs.
        has_seconds = any(re.search(r"['′] ?[0-9.,]+$", cell) for cell in row if separator in cell)
        could_be_plain = len(_plain_cells(lines[0], separator)) == width
        return could_be_plain and (separator == "\t" or has_seconds)
    widths = [len(loose_cells(line, separator)) for line in lines if line.strip()]
    are_dittos = _DITTO in first and _DITTO in last
    if set(widths) == {width}:
        return are_dittos or len(row) != width or width > _FEW_COLUMNS
    return are_dittos and (len(row) != width or min(widths) * 2 > width + 1)


def split_rows(text: str, separator: str, width: int) -> Iterator[list[str]]:
    """The cells of each row. `width` is the number of columns, which settles doubts."""
    taken: list[str] = []
    start = end = number = 0

    def lines() -> Iterator[str]:
        nonlocal end
        for line in LINE.finditer(text, start):
            end = line.end()
            if end - start > LONGEST_ROW:
                raise csv.Error
            taken.append(line[0])
            yield line[0]

    while start < len(text):
        try:
            for row in csv.reader(lines(), delimiter=separator, strict=True):
                is_usual = len(taken) == 1 and (len(row) == width or '"' not in taken[0])
                if not is_usual and _swallows(row, taken, separator, width):
                    break
                start, number = end, number + 1
                taken.clear()
                yield row
            else:
                return
        except (csv.Error, ValueError):
            pass
        number += 1
        cells = _without_quoting(taken[0], separator, width) if taken else None
        if cells is None and end - start > LONGEST_ROW:
            raise damaged(_("row %(row)s has no end", row=number))
        if cells is None:
            raise damaged(_("a quotation mark in row %(row)s has no partner", row=number))
        start += len(taken[0])
        taken.clear()
        yield cells
