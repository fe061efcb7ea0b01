"""Free text that fits on one line of an ISO-8859-1 file.

>>> Text(30).parse(" L’ISLE ")
"L'ISLE"
"""

import re

from .. import limits
from ..messages import Message, _, excerpt, ngettext
from .base import Kind, RefusedError

#: Anything but the printable characters of ISO-8859-1.
UNWRITABLE = re.compile(r"[^\x20-\x7e\xa0-\xff]")


def transliterated(text: str) -> str:
    from anyascii import anyascii  # noqa: PLC0415 - rarely needed, and slow to import

    spelled = UNWRITABLE.sub(lambda match: anyascii(match[0]), text)
    spelled = UNWRITABLE.sub(" ", spelled)
    return spelled.upper() if text.isupper() else spelled


def _as_utf_8(text: str) -> str | None:
    """What text such as "GRUYÃ¨RES" was before its UTF-8 was read as ISO-8859-1."""
    try:
        return None if text.isascii() else text.encode("latin-1").decode()
    except UnicodeDecodeError:
        return None


class Text(Kind):
    def __init__(self, longest: int = limits.LINE_LENGTH - 100) -> None:
        self.longest = longest

    def understand(self, text: str) -> str:
        if len(text) > self.longest:
            raise RefusedError(
                ngettext(
                    "It has %(length)s character, and %(longest)s is the most allowed.",
                    "It has %(length)s characters, and %(longest)s is the most allowed.",
                    len(text),
                    length=len(text),
                    longest=self.longest,
                )
            )
        if match := UNWRITABLE.search(text):
            raise RefusedError(
                _(
                    "A notice file, which is in ISO-8859-1, cannot hold the character "
                    "“%(character)s”.",
                    character=excerpt(match[0]),
                ),
                transliterated(text),
            )
        if meant := _as_utf_8(text):
            raise RefusedError(
                _("Its accents look garbled, and would make the file pass for UTF-8."),
                transliterated(meant),
            )
        return text

    def written_form(self) -> str:
        # Without the bytes that continue a UTF-8 character, nothing can look garbled.
        return rf"(?! )[\x20-\x7e\xc0-\xff]{{1,{self.longest}}}(?<! )"

    def tolerates(self, text: str) -> bool:
        return UNWRITABLE.search(text) is None

    def expected(self) -> Message:
        return ngettext(
            "text of up to %(longest)s character",
            "text of up to %(longest)s characters",
            self.longest,
            longest=self.longest,
        )


class AddressCode(Text):
    def __init__(self) -> None:
        super().__init__(2)

    def written_form(self) -> str:
        return "[A-Z0-9]{1,2}"

    def understand(self, text: str) -> str:
        return super().understand(text.upper() if text.isascii() else text)
