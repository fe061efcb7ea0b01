"""CSV and its kin, in the encodings and with the separators in which they are really saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from notices.ge06 import limits
from notices.ge06.code_pages import CODE_PAGES, WESTERN, guess
from notices.ge06.encodings import unicode_encoding
from notices.ge06.findings import WARNING, Finding
from notices.ge06.garbled import garbled, line_at, special_words, telling_word
from notices.ge06.messages import ExplainedError, Message, _, excerpt

from .formula_guard import unguarded
from .quoting import LINE, loose_cells, split_rows
from .sheet import TOP_ROWS, damaged, known_headers

ENCODINGS: dict[str, Message] = {"utf-8": _("Unicode (UTF-8)"), **CODE_PAGES}
#: As many as a spreadsheet program has.
_MOST_LINES = 1_048_576
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def decoded(content: bytes, encoding: str, administration: str = "") -> tuple[str, list[Finding]]:
    """The text, and a finding if its encoding had to be guessed or it looks garbled."""
    if encoding and encoding not in ENCODINGS:
        raise ExplainedError(_("“%(name)s” is not a known encoding.", name=excerpt(encoding)))
    notes = []
    # Unicode shows itself, so a choice saved for last year's file cannot garble this one.
    codec = (unicode_encoding(content) or [encoding])[0]
    words = special_words(content)
    if not codec and words:
        codec = guess(words, administration)
        word = telling_word(words, codec)
        message = _(
            "The file does not state its encoding, and was read as %(encoding)s. If “%(word)s” "
            "in line %(line)s looks wrong, choose another, or save the file as UTF-8.",
            encoding=ENCODINGS[codec],
            word=excerpt(word.decode(codec, "replace")),
            line=line_at(content, words[word]),
        )
        notes.append(Finding(WARNING, "encoding", message))
    if codec.startswith("utf") or codec == WESTERN:
        notes += garbled(content, codec, administration, words)
    try:
        text = content.decode(codec or "ascii")
    except UnicodeDecodeError as error:
        raise ExplainedError(
            _(
                "Line %(line)s is not in the encoding %(encoding)s. "
                "Choose another, or save the file as UTF-8.",
                line=line_at(content, error.start),
                encoding=ENCODINGS.get(codec, codec),
            )
        ) from None
    return text.removesuffix("\x1a"), notes


def _separator(start: str) -> str:
    def merit(separator: str) -> tuple[int, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            reader = csv.reader(io.StringIO(start, newline=""), delimiter=separator)
            rows.extend(islice(filter(any, reader), TOP_ROWS))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return max(map(known_headers, rows), default=0), count, width

    return max("\t;|,", key=merit)


def _width(start: str, separator: str) -> int:
    """The number of columns: that of the header, or else of most rows."""
    lines = (line[0] for line in LINE.finditer(start) if line[0].strip())
    rows = [loose_cells(line, separator) for line in islice(lines, TOP_ROWS)]
    widths = Counter(map(len, rows))
    header = max(
        rows, key=lambda row: (known_headers(row), len(row) > 1, widths[len(row)]), default=[]
    )
    return len(header)


class _Cells(dict[str, str]):
    """Cells by what the file has for them, so that equal cells are one object."""

    def __missing__(self, saved: str) -> str:
        formula = _TEXT_FORMULA.fullmatch(saved)
        text = formula[1] if formula else unguarded(saved)
        self[saved] = text = text if text.strip() else ""
        return text


def rows_of(text: str) -> Iterator[tuple[int, list[str]]]:
    if text.lstrip()[:1] == "<" or re.match("(?s)(?!.*t_notice_type).*[\x00-\x08]", text[:200]):
        raise damaged(_("it holds a web page, XML or other data"))
    stated = re.match(r'"?sep=(.)"?[\r\n]\n?', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    start = text[:200_000]
    separator = stated[1] if stated else _separator(start)
    cell = _Cells().__getitem__
    for number, row in enumerate(split_rows(text, separator, _width(start, separator)), 1):
        if number > _MOST_LINES:
            raise ExplainedError(limits.too_many_rows())
        yield number, list(map(cell, row)) if any(row) else []
