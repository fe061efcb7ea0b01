"""What every workbook that we write has in common: a frozen header, and cells that are text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

#: Excel's own limits. It counts characters in UTF-16.
MOST_ROWS, LONGEST_CELL = 1_048_576, 32_767
NOTICES_SHEET = "Notices"

_NEEDS_ESCAPE = re.compile("[\\x00-\\x08\\x0b-\\x1f\\ufffe\\uffff]|_(?=x[0-9A-Fa-f]{4})")


class _Sheet(Worksheet):  # type: ignore[misc]
    @staticmethod
    def _escape_control_characters(text: str) -> str:
        """The format reads _x0041_ as "A". XlsxWriter misses such sequences where they overlap."""
        return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


class Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        # The text format also keeps the sign and zeros of what is typed in later.
        self._text = workbook.add_format({"num_format": "@"})
        self.prose = workbook.add_format({"text_wrap": True, "valign": "top"})
        self._heading = workbook.add_format({"num_format": "@", "bold": True, "bottom": 1})

    def sheet(self, name: str, header: Sequence[str]) -> Any:
        sheet = self._workbook.add_worksheet(name, _Sheet)
        sheet.freeze_panes(1, 0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS}"})
        for index, heading in enumerate(header):
            sheet.set_column(index, index, max(12, len(heading) + 2), self._text)
            sheet.write_string(0, index, heading, self._heading)
        return sheet


@contextmanager
def book(output: BinaryIO, on: date | None = None) -> Iterator[Book]:
    """Rows go to disk as they are written, so each sheet takes them from the top down."""
    with (
        TemporaryDirectory() as folder,
        Workbook(output, {"constant_memory": True, "tmpdir": folder}) as workbook,
    ):
        workbook.set_properties({"created": datetime.combine(on or date.today(), time())})
        yield Book(workbook)
