"""What people and databases put in a cell for "as above", for "nothing" and for "no result".

>>> is_ditto(" -„- "), is_ditto("Idem"), means_empty("(null)"), means_empty("NA")
(True, True, True, False)
>>> escaped("NULL"), unescaped("'NULL"), unescaped("'s-Hertogenbosch")
("'NULL", 'NULL', "'s-Hertogenbosch")
"""

import re

from notices.ge06.values.base import plain

_LONGEST = 40


def _squeezed(text: str) -> str:
    return plain(text).casefold().replace(" ", "")


def _spellings(listed: str) -> frozenset[str]:
    return frozenset(map(_squeezed, listed.split(";")))


_MARKS = ('"', '""', "''", ",,", "〃", "»", "«", "//", "||")
_DITTOS = _spellings(
    "ditto; do.; as above; same as above; idem; idem.; ídem; id.; ibid.; ibidem; comme ci-dessus; "
    "dito; dto; dto.; dtto; detto; desgl.; wie oben; j.w.; jw.; то же; тоже; те саме; aynı; "
    "όμοια; ομοίως; نفسه; كما سبق; ایضا"
) | {f"{dash}{mark}{dash}" for mark in _MARKS for dash in ("", "-", "--")}
_EMPTIES = _spellings(
    "-; --; ---; ----; -/-; /; ./.; .; ...; …; ـ; null; (null); <null>; [null]; \\N; nil; none; "
    "(none); <na>; NaT; undefined; (blank); (empty); 0000-00-00; 0000-00-00 00:00:00; 00.00.0000; "
    "00/00/0000; 1900-01-00; 00.01.1900; 00/01/1900; 1/0/1900; n/a; n.a.; n.a; n/d; n.d.; "
    "not applicable; not available; no data; néant; aucun; aucune; sans objet; s/o; s.o.; (vide); "
    "non renseigné; keine; k.A.; keine Angabe; entfällt; (leer); ninguno; ninguna; s/d; "
    "sin datos; no aplica; (vacío); nenhum; não aplicável; nessuno; n.v.t.; geen; brak; b.d.; "
    "nincs; není; nema; yok; нет; нет данных; н/д; отсутствует; (пусто); немає; няма; "
    "لا يوجد; غير متوفر; ندارد"
)
_FAILED_FORMULA = re.compile(
    r"#(N/A|N/D|NV|Н/Д|¡?(DIV/0|REF|VALUE|VALEUR|VALOR|WERT|BEZUG|NUM|NOMBRE|ZAHL|NULL?|SPILL|CALC)!"
    r"|¿?(NAME|NOM|NOMBRE)\?|#{3,})|Err:[0-9]{3}"
)


class Verbatim(str):
    """The text of a cell that an apostrophe marked as a value."""


def is_failed_formula(text: str) -> bool:
    return not isinstance(text, Verbatim) and bool(_FAILED_FORMULA.fullmatch(text))


def is_ditto(text: str) -> bool:
    return len(text) < _LONGEST and _squeezed(text) in _DITTOS


def means_empty(text: str) -> bool:
    return len(text) < _LONGEST and _squeezed(text) in _EMPTIES


def needs_escape(text: str) -> bool:
    """Whether it is shorthand, after any number of apostrophes."""
    rest = text.lstrip("'")
    is_shorthand = is_ditto(rest) or means_empty(rest) or is_failed_formula(rest)
    return is_shorthand or is_ditto(text) or (len(text) > 1 and not rest)


def escaped(text: str) -> str:
    """With an apostrophe before it, shorthand is a value like any other."""
    return f"'{text}" if needs_escape(text) else text


def unescaped(text: str) -> str:
    return Verbatim(text[1:]) if text.startswith("'") and escaped(text[1:]) == text else text
