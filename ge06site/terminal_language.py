"""The language of the command line, found without Django."""

import gettext
import os
import re
from pathlib import Path

LOCALE = Path(__file__).resolve().parent / "locale"
#: The first that is set decides, as in GNU gettext.
VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def from_locale() -> str | None:
    """None means English. gettext's own search would pass over the "en" of "en:fr"."""
    wanted = next(filter(None, map(os.environ.get, VARIABLES)), "")
    for name in wanted.split(":"):
        language = re.split(r"[_.@-]", name)[0].lower()
        if language in {"en", "c", "posix"}:
            break
        if language.isalpha() and gettext.find("django", LOCALE, [language]):
            return language
    return None


def translate_messages() -> None:
    if language := from_locale():
        from notices.ge06.messages import use_translator  # noqa: PLC0415 - `ge06 --help` needs none

        catalogue = gettext.translation("django", LOCALE, [language])
        use_translator(catalogue.gettext, catalogue.ngettext)
