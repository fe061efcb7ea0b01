"""What every kind of value can do."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..messages import ExplainedError, Message, _, excerpt, joined
from .ranges import NOTHING

_PLAIN_FORMS = str.maketrans(
    dict.fromkeys("\u2018\u2019\u201a\u201b\u2032\u02bc", "'")
    | dict.fromkeys("\u201c\u201d\u201e\u201f\u2033", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | dict.fromkeys([*map(chr, range(0x2000, 0x200B)), *"\t\xa0\u202f\u205f\u3000"], " ")
)
_FIGURES = str.maketrans(
    {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
    # The Arabic decimal sign, thousands sign and comma, and the marks of writing direction.
    | {"\u066b": ".", "\u066c": "'", "\u060c": ","}
    | dict.fromkeys("\u200e\u200f\u061c", "")
)


class RefusedError(ExplainedError, ValueError):
    """The text is no value of this kind, or could be more than one."""

    def __init__(self, cause: Message, likely: str | None = None) -> None:
        hint = [_("Did you mean %(value)s?", value=excerpt(likely))] if likely else []
        super().__init__(joined([cause, *hint]))


def plain(typed: str) -> str:
    """Trim, and replace typographic quotes, dashes and spaces by their plain forms."""
    if typed.isascii() and "\t" not in typed:
        return typed.strip()
    return unicodedata.normalize("NFC", typed).translate(_PLAIN_FORMS).strip()


def figures(text: str) -> str:
    """With Arabic-Indic and Persian digits, and their signs, as a notice file writes them."""
    return text if text.isascii() else text.translate(_FIGURES).strip()


class Kind(ABC):
    unit: str = ""

    def parse(self, typed: str) -> str:
        """The canonical form of what was typed, or RefusedError."""
        return self.understand(plain(typed))

    @abstractmethod
    def understand(self, text: str) -> str: ...

    @abstractmethod
    def expected(self) -> Message:
        """What a right value looks like, for the item reference."""

    def written_form(self) -> str:
        """A regular expression that only canonical values match. The others go through `parse`.

        It may miss rare ones. Files hold little else, and a match is ten times as quick.
        """
        return NOTHING

    def canonical_test(self) -> Callable[[str], object]:
        return re.compile(self.written_form()).fullmatch

    def tolerates(self, text: str) -> bool:
        """Whether a file may hold this understood, but not canonical, text."""
        return False

    def refuse_in_file(self, text: str) -> None:  # noqa: B027 - few kinds have such texts
        """Raise RefusedError for a text that is clear when typed, but not in a notice file."""

    def adjustment(self, typed: str) -> Message | None:
        """What `parse` does to this text beyond a change of spelling or unit."""
        return None

    def echo(self, value: str) -> Message | str:
        """A canonical value as a person would say it."""
        return ""
