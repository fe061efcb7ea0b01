"""From the bytes of a notice file to its lines."""

import codecs
import re
from io import IncrementalNewlineDecoder

from .findings import ERROR, Finding
from .messages import _

_NOT_CONTROL_CODES = bytes([*range(0x80), *range(0xA0, 0x100)])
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


def decode(content: bytes) -> tuple[str, list[Finding]]:
    """The text, with line feeds for line ends, and a finding if it was not ISO-8859-1."""
    encoding = unicode_encoding(content)
    # ISO-8859-1 has only control codes where Windows-1252 has its quotes and dashes.
    if encoding is None and content.translate(None, _NOT_CONTROL_CODES):
        encoding = ("cp1252", "Windows-1252")
    text = content.decode(encoding[0] if encoding else "latin-1", errors="replace")
    # Control-Z closes text files from DOS programs.
    text = IncrementalNewlineDecoder(None, True).decode(text, True).removesuffix("\x1a")
    if encoding is None:
        return text, []
    message = _(
        "The file is in %(encoding)s, and ITU accepts only ISO-8859-1.", encoding=encoding[1]
    )
    is_marked = content.startswith(tuple(mark for mark, *_rest in _MARKS))
    foreign = None if is_marked else re.search(r"[^\x00-\x7f]", text)
    line = text.count("\n", 0, foreign.start()) + 1 if foreign else 1
    return text, [Finding(ERROR, "encoding", message, line=line, repair=_("It was converted."))]
