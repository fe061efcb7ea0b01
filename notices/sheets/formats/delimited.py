"""CSV and its kin, in the encodings and with the separators in which they are really saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from notices.ge06 import limits
from notices.ge06.encodings import unicode_encoding
from notices.ge06.findings import WARNING, Finding
from notices.ge06.messages import ExplainedError, Message, _, excerpt

from .formula_guard import unguarded
from .sheet import TOP_ROWS, damaged, known_headers

ENCODINGS: dict[str, Message] = {
    "utf-8": _("Unicode (UTF-8)"),
    "cp1252": _("Western European (Windows-1252, ISO-8859-1)"),
    "cp1250": _("Central European (Windows-1250)"),
    "cp850": _("Western European (DOS 850)"),
    "mac_roman": _("Western European (Macintosh)"),
    "iso8859_2": _("Central European (ISO-8859-2)"),
    "cp1254": _("Turkish (Windows-1254)"),
    "cp1257": _("Baltic (Windows-1257)"),
    "cp1251": _("Cyrillic (Windows-1251)"),
    "koi8_r": _("Cyrillic (KOI8-R)"),
    "cp866": _("Cyrillic (DOS 866)"),
    "cp1253": _("Greek (Windows-1253)"),
    "cp1256": _("Arabic (Windows-1256)"),
}
_LATIN = ["cp1252", "cp850", "mac_roman", "cp1250"]
_OTHER_SCRIPTS = ["cp1251", "koi8_r", "cp866", "cp1253", "cp1256"]
_LONGEST_ROW = limits.VALUES_PER_KEY * limits.LINE_LENGTH
#: As many as a spreadsheet program has.
_MOST_LINES = 1_048_576
_TEXT_FORMULA = re.compile(r'="([^"]*)"')

csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_ROW))


def _oddities(words: list[bytes], codec: str) -> int:
    """How many of the words look wrong in an encoding."""
    count = 0
    for word in words:
        text = re.sub(
            "(?<=[0-9])[°º]|(?<=[nN])[°º]|^°$|[’‘“”«»–—…€\xa0]", " ", word.decode(codec, "replace")
        )
        count += any(not (c.isascii() or c.isalpha()) or c in "ƒˆªºµ" for c in text) or any(
            not (part.isupper() or part.islower() or part.istitle())
            for part in re.findall(r"[^\W\d_]+", text)
            if not part.isascii()
        )
    return count


def _guessed(content: bytes) -> tuple[str, bytes]:
    """The likely one-byte encoding, and a word by which a person can judge it."""
    found = (
        re.findall(rb"[0-9A-Za-z\x80-\xff]+", content[max(0, run.start() - 20) : run.end() + 20])
        for run in islice(re.finditer(rb"[\x80-\xff]{1,40}", content), 2_000)
    )
    words = list({word: None for near in found for word in near if not word.isascii()})
    codec = min(_LATIN, key=lambda codec: _oddities(words, codec))
    # In Latin script, accented letters seldom stand three in a row.
    if sum(bool(re.search(rb"[\x80-\xff]{3}", word)) for word in words) * 3 > len(words):
        from charset_normalizer import from_bytes  # noqa: PLC0415 - rarely needed

        best = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
        codec = best.encoding if best and best.encoding in ENCODINGS else _OTHER_SCRIPTS[0]
    return codec, max(words, key=len)


def decoded(content: bytes, encoding: str) -> tuple[str, list[Finding]]:
    """The text, and a finding if its encoding had to be guessed."""
    if encoding and encoding not in ENCODINGS:
        raise ExplainedError(_("“%(name)s” is not a known encoding.", name=excerpt(encoding)))
    notes = []
    # Unicode shows itself, so a choice saved for last year's file cannot garble this one.
    codec = (unicode_encoding(content) or [encoding])[0]
    if not codec and not content.isascii():
        codec, word = _guessed(content)
        message = _(
            "The file does not state its encoding, and was read as %(encoding)s. "
            "If “%(word)s” looks wrong, choose another, or save the file as UTF-8.",
            encoding=ENCODINGS[codec],
            word=excerpt(word.decode(codec, "replace")),
        )
        notes.append(Finding(WARNING, "encoding", message))
    try:
        text = content.decode(codec or "ascii")
    except UnicodeDecodeError as error:
        raise ExplainedError(
            _(
                "Line %(line)s is not in the encoding %(encoding)s. "
                "Choose another, or save the file as UTF-8.",
                line=content.count(b"\n", 0, error.start) + 1,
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
    number = length = 0

    def lines() -> Iterator[str]:
        nonlocal length
        for line in re.finditer(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n", text):
            length += line.end() - line.start()
            if length > _LONGEST_ROW:
                raise damaged(_("row %(row)s has no end", row=number + 1))
            yield line[0]

    separator = stated[1] if stated else _separator(text[:200_000])
    cell = _Cells().__getitem__
    try:
        for row in csv.reader(lines(), delimiter=separator, strict=True):
            number, length = number + 1, 0
            if number > _MOST_LINES:
                raise ExplainedError(limits.too_many_rows())
            yield number, list(map(cell, row)) if any(row) else []
    except (csv.Error, ValueError):
        raise damaged(_("a quotation mark in row %(row)s has no partner", row=number + 1)) from None
