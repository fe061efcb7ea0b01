"""The tables of a web page or a web archive. Many databases export these under the name .xls."""

import codecs
import email
import re
from collections.abc import Iterator
from contextlib import suppress
from html.parser import HTMLParser

from notices.ge06 import limits
from notices.ge06.encodings import unicode_encoding
from notices.ge06.findings import Finding
from notices.ge06.messages import ExplainedError, _, grouped, ngettext

from . import delimited
from .number_formats import code_behind, formatted
from .sheet import MOST_CELLS, MOST_COLUMNS, TOP_ROWS, Sheet, sheet_of, text_of, too_wide
from .unseen import Unseen, with_unseen

# A notice file starts with <HEAD> too, but no tag of a page follows that.
_PAGE = re.compile(
    rb"\s*(<head>\s*)?<(!doctype html|!--|\?xml|html|body|table|meta|title|style|link|div|h[1-6]|p"
    rb"|br|center|font)(?![a-z])",
    re.IGNORECASE,
)
_ARCHIVE = re.compile(rb"([\w-]+:.*\n([ \t].*\n)*){0,9}MIME-Version:", re.IGNORECASE)
_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^<>]{0,200}(?:charset|encoding)=["']?([\w-]+)""", re.I)
_INVISIBLE = re.compile(r"display:\s*none", re.IGNORECASE)
_DATE = re.compile(r"[0-9][-/:][0-9A-Za-z]|\.[0-9]{1,2}\.|[^\W\d]{3}[ .,0-9]{0,5} [0-9]{4}$")
_MOST_TABLES = 1_000


def start_of(content: bytes) -> bytes:
    """The first characters, whichever form of Unicode they are in."""
    return content[:20_000].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")


def is_web_page(content: bytes) -> bool:
    start = start_of(content)
    return bool(_PAGE.match(start) or _ARCHIVE.match(start))


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and re.fullmatch("[0-9]{1,7}", text.strip()) else 1


class _Table:
    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self.merged: list[tuple[int, int, int]] = []
        self.unseen = Unseen()
        #: For each column, the last row that a cell from above covers.
        self.covered: dict[int, int] = {}
        #: The text of the open cell so far, and the number that Excel saved with it.
        self.pieces: list[str] | None = None
        self.number = ""
        self.column = 0

    def open_row(self, *, is_hidden: bool = False) -> None:
        self.close_cell()
        self.rows.append([])
        if len(self.rows) > limits.ROWS + TOP_ROWS:
            raise ExplainedError(limits.too_many_rows())
        if is_hidden:
            self.unseen.rows.append(range(len(self.rows), len(self.rows) + 1))

    def open_cell(self, attributes: dict[str, str | None], *, is_hidden: bool) -> int:
        """Returns by how many cells the row grew."""
        self.close_cell()
        if not self.rows:
            self.open_row()
        row, number = self.rows[-1], len(self.rows)
        before = self.column = len(row)
        while self.covered.get(self.column, 0) >= number:
            self.column += 1
        end = self.column + _span(attributes.get("colspan"))
        if end > MOST_COLUMNS:
            raise too_wide(number, end)
        row += [""] * (end - before)
        if (last := number + _span(attributes.get("rowspan")) - 1) > number:
            self.merged.append((number, last, self.column))
            self.covered |= dict.fromkeys(range(self.column, end), last)
        if is_hidden:
            self.unseen.columns.append(range(self.column, end))
        self.pieces, self.number = [], attributes.get("x:num") or ""
        return end - before

    def close_cell(self) -> None:
        if self.pieces is None:
            return
        lines = (" ".join(line.split()) for line in "".join(self.pieces).split("\n"))
        text = "\n".join(filter(None, lines))
        # The display may be rounded. A date or a time is best read as it is displayed.
        if self.number and not _DATE.search(text):
            with suppress(ValueError):
                stored = text_of(float(self.number))
                text = formatted(stored, code_behind(stored, text))
        self.rows[-1][self.column], self.pieces = text, None


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open: list[_Table] = []
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        is_hidden = "hidden" in attributes or bool(_INVISIBLE.search(attributes.get("style") or ""))
        if tag == "table":
            self.tables.append(_Table())
            self.open.append(self.tables[-1])
            self.open[-1].unseen.is_hidden = is_hidden
            if len(self.tables) > _MOST_TABLES:
                raise ExplainedError(
                    ngettext(
                        "The web page has more than %(limit)s table.",
                        "The web page has more than %(limit)s tables.",
                        _MOST_TABLES,
                        limit=grouped(_MOST_TABLES),
                    )
                )
        elif self.open and tag == "tr":
            self.open[-1].open_row(is_hidden=is_hidden)
        elif self.open and tag in {"td", "th"}:
            table = self.open[-1]
            self.cells += table.open_cell(attributes, is_hidden=is_hidden)
            if self.cells > MOST_CELLS:
                raise too_wide(len(table.rows), table.column + 1)
        elif tag in {"br", "p", "div", "li"}:
            self._add("\n")

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag in {"td", "th", "tr", "table"}:
            (self.open.pop() if tag == "table" else self.open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self.cdata_elem not in {"script", "style"}:
            self._add(data.replace("\n", " "))

    def _add(self, text: str) -> None:
        if self.open and (pieces := self.open[-1].pieces) is not None:
            pieces.append(text)


def _decoded(
    page: bytes, declared: str, encoding: str, administration: str
) -> tuple[str, list[Finding]]:
    if not declared and (match := _CHARSET.search(page[:20_000])):
        declared = match[1].decode()
    if declared and not encoding and (page.isascii() or not unicode_encoding(page)):
        with suppress(LookupError, ValueError):
            codec = codecs.lookup(declared).name
            if codec.startswith(("cp", "iso", "koi8", "mac")):
                # Browsers read Latin-1 as its Windows superset, and writers count on that.
                return page.decode("cp1252" if codec == "iso8859-1" else codec), []
    return delimited.decoded(page, encoding, administration)


def _pages(content: bytes) -> Iterator[tuple[bytes, str]]:
    """Each with the encoding that its archive declares."""
    if not _ARCHIVE.match(start_of(content)):
        yield content, ""
        return
    for part in email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8)).walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(page, bytes):
            yield page, part.get_content_charset("")


def web_sheets(
    content: bytes, name: str, encoding: str, administration: str, notes: list[Finding]
) -> Iterator[Sheet | None]:
    """A sheet for each table. What is said about the encoding is added to `notes`."""
    parser = _Page()
    for page, declared in _pages(content):
        text, said = _decoded(page, declared, encoding, administration)
        notes += said
        parser.feed(text)
        parser.close()
        parser.reset()
        if parser.open:
            raise ExplainedError(
                _("The file is a web page that ends inside a table. Export it again.")
            )
    tables = [table for table in parser.tables if any(map(any, table.rows))]
    if not tables:
        raise ExplainedError(
            _(
                "The file is a web page that holds no table. "
                "Open it in a spreadsheet program and save it again as xlsx."
            )
        )
    for number, table in enumerate(tables, 1):
        own_name = f"{name} ({number})" if len(tables) > 1 else name
        yield with_unseen(sheet_of(own_name, enumerate(table.rows, 1), table.merged), table.unseen)
