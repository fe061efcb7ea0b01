"""Values from a list.

>>> PLANNING_AREA.parse("Switzerland")
'SUI'
"""

import re
from collections.abc import Callable, Mapping

from .. import reference
from ..messages import Message, _
from .base import Kind, RefusedError, plain


class Code(Kind):
    def __init__(self, meanings: Mapping[str, Message]) -> None:
        self.meanings = meanings
        self._by_name = {plain(m.template).upper(): code for code, m in meanings.items()}
        self._by_name |= {code.upper(): code for code in meanings}

    def understand(self, text: str) -> str:
        return self._by_name.get(text.upper()) or self.unlisted(text.upper())

    def written_form(self) -> str:
        return "|".join(map(re.escape, self.meanings))

    def canonical_test(self) -> Callable[[str], object]:
        return frozenset(self.meanings).__contains__

    def unlisted(self, text: str) -> str:
        """What becomes of a code that the list lacks: by default, a refusal."""
        likely = text.replace(" ", "")
        raise RefusedError(
            _("It must be %(choices)s.", choices=self.expected()),
            likely if likely in self.meanings else None,
        )

    def expected(self) -> Message:
        return _("one of %(codes)s", codes=", ".join(self.meanings))

    def echo(self, value: str) -> Message | str:
        return self.meanings.get(value, "")


class OpenCode(Code):
    """Two letters, from a list that is known to be incomplete."""

    def unlisted(self, text: str) -> str:
        if not re.fullmatch("[A-Z]{2}", text):
            raise RefusedError(_("It must be %(choices)s.", choices=self.expected()))
        return text

    def expected(self) -> Message:
        return _("a two-letter code from the Preface to the BR IFIC")


class Flag(Code):
    def __init__(self) -> None:
        super().__init__({"TRUE": _("Yes"), "FALSE": _("No")})
        # Spreadsheets save their booleans in the language of the program.
        self._by_name |= dict.fromkeys(["Y", "1", "OUI", "VRAI", "WAHR", "VERDADERO"], "TRUE")
        self._by_name |= dict.fromkeys(["N", "0", "NON", "FAUX", "FALSCH", "FALSO"], "FALSE")


class Symbol(Code):
    """ITU's symbol of a geographical area or an administration."""

    def __init__(self, rows: list[dict[str, str]], *, worldwide: bool) -> None:
        self._world = reference.meanings(rows, "symbol", "name")
        self._worldwide = worldwide
        allowed = rows if worldwide else reference.in_planning_area(rows)
        super().__init__(reference.meanings(allowed, "symbol", "name"))

    def unlisted(self, text: str) -> str:
        if text in self._world:
            raise RefusedError(
                _("%(name)s lies outside the GE06 planning area.", name=self._world[text])
            )
        by_iso = (
            a["symbol"] for a in reference.AREAS if text in {a["iso_alpha2"], a["iso_alpha3"]}
        )
        likely = next((symbol for symbol in by_iso if symbol in self.meanings), None)
        raise RefusedError(
            _("It must be %(choices)s; these differ from ISO's codes.", choices=self.expected()),
            likely,
        )

    def expected(self) -> Message:
        if self._worldwide:
            return _("one of ITU's symbols")
        return _("one of ITU's symbols for the planning area")


class SystemType(Code):
    def __init__(self) -> None:
        super().__init__(reference.meanings(reference.SYSTEM_TYPES, "code", "meaning"))
        self._by_name = {code: code for code in self.meanings}

    def unlisted(self, text: str) -> str:
        if text in {"FK7", "FK8", "NB8"}:
            raise RefusedError(_("This code is no longer notified."), text[:2])
        return super().unlisted(text)

    def expected(self) -> Message:
        return _("a code from Table 2 of the guidelines, or ND")


class AgencyCode(Kind):
    def understand(self, text: str) -> str:
        match = re.fullmatch(r"([0-9]{1,3})(?:\.0+)?", text)
        if not match:
            raise RefusedError(_("It must be %(choices)s.", choices=self.expected()))
        return match[1].zfill(3)

    def written_form(self) -> str:
        return "[0-9]{3}"

    def expected(self) -> Message:
        return _("three digits")

    def echo(self, value: str) -> str:
        return value


FLAG = Flag()
ANY_AREA = Symbol(reference.AREAS, worldwide=True)
PLANNING_AREA = Symbol(reference.AREAS, worldwide=False)
ANY_ADMINISTRATION = Symbol(reference.ADMINISTRATIONS, worldwide=True)
PLANNING_ADMINISTRATION = Symbol(reference.ADMINISTRATIONS, worldwide=False)
