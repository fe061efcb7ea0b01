"""Write drafts, as they were typed, to a workbook or a CSV file that imports back unchanged.

>>> write_csv([Section("NOTICE", {"t_site_name": "=A1", "t_notice_type": "G12"})]).split()
[b'\\xef\\xbb\\xbft_notice_type,t_prov,t_action,t_adm_ref_id,t_site_name', b"G12,,,,'=A1"]
"""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache

from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, _, excerpt, grouped, ngettext
from notices.ge06.progress import Progress, unreported

from .formats import xlsx
from .formats.formula_guard import guarded
from .formats.sheet import MOST_COLUMNS
from .notice_rows import NoticeRows
from .shorthand import escaped

_ROWS_PER_REPORT = 200
_TEXTS_REMEMBERED = 10_000


def write_xlsx(
    notices: Iterable[Section], progress: Progress = unreported, *, on: date | None = None
) -> bytes:
    """`on` is the workbook's date, today by default; with it the bytes are reproducible."""
    table, output = NoticeRows(notices), io.BytesIO()
    _check_size(table)
    escape = lru_cache(_TEXTS_REMEMBERED)(escaped)
    with xlsx.book(output, on) as book:
        sheet = book.sheet(xlsx.NOTICES_SHEET, [column.name for column in table.columns])
        for row, cells in enumerate(_reported(table, progress), 1):
            for index, text in cells:
                if len(text) > xlsx.LONGEST_CELL // 2:
                    _check_length(table, cells, index, row)
                sheet.write_string(row, index, escape(text))
    return output.getvalue()


def write_csv(notices: Iterable[Section], progress: Progress = unreported) -> bytes:
    """In UTF-8, with the byte-order mark by which Excel knows it."""
    table, output = NoticeRows(notices), io.BytesIO()
    guard = lru_cache(_TEXTS_REMEMBERED)(guarded)
    with io.TextIOWrapper(output, "utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(column.name for column in table.columns)
        for cells in _reported(table, progress):
            row = [""] * len(table.columns)
            for index, text in cells:
                row[index] = guard(text)
            writer.writerow(row)
        stream.flush()
        return output.getvalue()


def _reported(table: NoticeRows, progress: Progress) -> Iterator[list[tuple[int, str]]]:
    for done, cells in enumerate(table):
        if done % _ROWS_PER_REPORT == 0:
            progress(done / len(table))
        yield cells
    progress(1)


def _check_size(table: NoticeRows) -> None:
    if len(table.columns) > MOST_COLUMNS or len(table) >= xlsx.MOST_ROWS:
        raise ExplainedError(
            _(
                "These notices do not fit a workbook. Columns: %(columns)s, of at most "
                "%(most_columns)s. Rows: %(rows)s, of at most %(most_rows)s. Choose fewer notices.",
                columns=grouped(len(table.columns)),
                rows=grouped(len(table) + 1),
                most_columns=grouped(MOST_COLUMNS),
                most_rows=grouped(xlsx.MOST_ROWS),
            )
        )


def _check_length(table: NoticeRows, cells: list[tuple[int, str]], index: int, row: int) -> None:
    length = len(dict(cells)[index].encode("utf-16-le")) // 2
    if length > xlsx.LONGEST_CELL:
        by_name = {table.columns[position].name: text for position, text in cells}
        raise ExplainedError(
            ngettext(
                "“%(label)s” of %(notice)s has %(length)s character, and a workbook's cell "
                "holds %(longest)s. Shorten it, or choose CSV.",
                "“%(label)s” of %(notice)s has %(length)s characters, and a workbook's cell "
                "holds %(longest)s. Shorten it, or choose CSV.",
                length,
                label=table.columns[index].label,
                notice=excerpt(by_name.get("t_adm_ref_id", "")) or _("row %(row)s", row=row + 1),
                length=grouped(length),
                longest=grouped(xlsx.LONGEST_CELL),
            )
        )
