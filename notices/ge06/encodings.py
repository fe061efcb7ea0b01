"""From the bytes of a notice file to its lines."""

import codecs
import re
from io import IncrementalNewlineDecoder

from .code_pages import CODE_PAGES, WESTERN, guess
from .findings import ERROR, Finding
from .garbled import garbled, line_at, special_words, telling_word
from .messages import _, excerpt

_CONTROL_CODE = re.compile(rb"[\x80-\x9f]")
_ADMINISTRATION = re.compile(rb"(?i)t_adm[ \t]*=[ \t]*([A-Z]{1,3})\b")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
]


def unicode_encoding(content: bytes) -> tuple[str, str] | None:
    """The codec and name of the Unicode encoding that the bytes show themselves to be in."""
    for mark, codec, name in _MARKS:
        if content.startswith(mark):
            return codec, name
    # Without its mark, UTF-16 shows by the zero half of every ASCII character.
    start = content[:200]
    for codec, halves in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if halves.count(0) > max(3, len(start) // 4):
            return codec, "UTF-16"
    if not content.isascii():
        try:
            content.decode()
        except UnicodeDecodeError:
            return None
        return "utf-8", "UTF-8"
    return None


def _text(content: bytes, codec: str) -> str:
    text = content.decode(codec, errors="replace")
    # Control-Z closes text files from DOS programs.
    return IncrementalNewlineDecoder(None, True).decode(text, True).removesuffix("\x1a")


def _in_code_page(content: bytes, codec: str, words: dict[bytes, int]) -> Finding:
    word = telling_word(words, codec)
    message = _(
        "The file seems to be in the encoding %(encoding)s, in which this line has “%(word)s”. "
        "ITU accepts only ISO-8859-1.",
        encoding=CODE_PAGES[codec],
        word=excerpt(word.decode(codec, "replace")),
    )
    line = line_at(content, words[word])
    return Finding(ERROR, "encoding", message, line=line, repair=_("It was converted."))


def decode(content: bytes, administration: str = "") -> tuple[str, list[Finding]]:
    """The text, with line feeds for line ends, and findings if it was not ISO-8859-1.

    `administration` stands in where the head names none. Its language helps to tell code pages.
    """
    encoding, words = unicode_encoding(content), special_words(content)
    if not (encoding or words):
        return _text(content, "latin-1"), []
    if named := _ADMINISTRATION.search(content[:20_000].replace(b"\x00", b"")):
        administration = named[1].decode().upper()
    # ISO-8859-1 has only control codes where other code pages have letters, quotes and dashes.
    if encoding is None and any(map(_CONTROL_CODE.search, words)):
        if (codec := guess(words, administration)) != WESTERN:
            return _text(content, codec), [_in_code_page(content, codec, words)]
        encoding = (WESTERN, "Windows-1252")
    codec = encoding[0] if encoding else "latin-1"
    text, doubts = _text(content, codec), garbled(content, codec, administration, words)
    if encoding is None:
        return text, doubts
    message = _(
        "The file is in %(encoding)s, and ITU accepts only ISO-8859-1.", encoding=encoding[1]
    )
    is_marked = content.startswith(tuple(mark for mark, *_rest in _MARKS))
    foreign = None if is_marked else re.search(r"[^\x00-\x7f]", text)
    line = text.count("\n", 0, foreign.start()) + 1 if foreign else 1
    converted = Finding(ERROR, "encoding", message, line=line, repair=_("It was converted."))
    return text, [converted, *doubts]
