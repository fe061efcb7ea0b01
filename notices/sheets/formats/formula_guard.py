"""Keep text in a CSV file from being run as a formula by the program that opens it.

>>> guarded("=1+1"), guarded("-0003015"), unguarded(guarded("'tis"))
("'=1+1", '-0003015', "'tis")
"""

import re

from ..shorthand import escaped, needs_escape

_NUMBER = re.compile(r"[+-][0-9]+(\.[0-9]+)?")


def _looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)


def guarded(text: str) -> str:
    if needs_escape(text) or text == "'":
        return escaped(text)
    return f"'{text}" if text.startswith("'") or _looks_like_formula(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`, and no more: the apostrophe of 's-Hertogenbosch stays."""
    if text.startswith("'") and needs_escape(text):
        return text  # the reader of cells has to see that it is no shorthand
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text
