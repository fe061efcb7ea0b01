"""Guess a one-byte code page: the one in which the words look most like a language.

>>> guess(["KIRAÇDAĞ".encode("cp1254")], "TUR")
'cp1254'
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from .messages import Message, _
from .reference import table

WESTERN = "cp1252"
CODE_PAGES: dict[str, Message] = {
    WESTERN: _("Western European (Windows-1252, ISO-8859-1)"),
    "iso8859_15": _("Western European (ISO-8859-15)"),
    "cp850": _("Western European (DOS 850)"),
    "mac_roman": _("Western European (Macintosh)"),
    "cp1250": _("Central European (Windows-1250)"),
    "iso8859_2": _("Central European (ISO-8859-2)"),
    "cp852": _("Central European (DOS 852)"),
    "mac_latin2": _("Central European (Macintosh)"),
    "mac_croatian": _("Croatian (Macintosh)"),
    "iso8859_16": _("Romanian (ISO-8859-16)"),
    "mac_romanian": _("Romanian (Macintosh)"),
    "cp1254": _("Turkish (Windows-1254)"),
    "iso8859_9": _("Turkish (ISO-8859-9)"),
    "cp857": _("Turkish (DOS 857)"),
    "mac_turkish": _("Turkish (Macintosh)"),
    "iso8859_3": _("Maltese and Turkish (ISO-8859-3)"),
    "cp1257": _("Baltic (Windows-1257)"),
    "iso8859_13": _("Baltic (ISO-8859-13)"),
    "iso8859_4": _("Baltic (ISO-8859-4)"),
    "cp775": _("Baltic (DOS 775)"),
    "iso8859_10": _("Nordic (ISO-8859-10)"),
    "iso8859_14": _("Celtic (ISO-8859-14)"),
    "cp1251": _("Cyrillic (Windows-1251)"),
    "iso8859_5": _("Cyrillic (ISO-8859-5)"),
    "koi8_r": _("Cyrillic (KOI8-R)"),
    "cp866": _("Cyrillic (DOS 866)"),
    "cp855": _("Cyrillic (DOS 855)"),
    "mac_cyrillic": _("Cyrillic (Macintosh)"),
    "koi8_u": _("Ukrainian (KOI8-U)"),
    "cp1125": _("Ukrainian (DOS 1125)"),
    "kz1048": _("Kazakh (KZ-1048)"),
    "ptcp154": _("Central Asian Cyrillic (PT 154)"),
    "koi8_t": _("Tajik (KOI8-T)"),
    "cp1253": _("Greek (Windows-1253)"),
    "iso8859_7": _("Greek (ISO-8859-7)"),
    "cp737": _("Greek (DOS 737)"),
    "cp869": _("Greek (DOS 869)"),
    "mac_greek": _("Greek (Macintosh)"),
    "cp1255": _("Hebrew (Windows-1255)"),
    "iso8859_8": _("Hebrew (ISO-8859-8)"),
    "cp862": _("Hebrew (DOS 862)"),
    "cp1256": _("Arabic (Windows-1256)"),
    "iso8859_6": _("Arabic (ISO-8859-6)"),
    "cp720": _("Arabic (DOS 720)"),
}
_WESTERN_PAGES = [WESTERN, "cp850", "mac_roman", "iso8859_15"]

# A reading collects doubt, and the reading with the least wins. Doubt about its language:
_OWN_LANGUAGE, _WESTERN_LANGUAGE, _OTHER_LANGUAGE, _RARER_PAGE = 0, 1, 3.5, 0.45
# Doubt about a word:
_ODD_SPELLING, _FOREIGN_LETTER, _ODD_CASE, NO_LETTER = 2, 3, 4, 6
_WORDS_WEIGHED = 60

#: Signs where they belong, which tell nothing about the language.
_SIGNS = re.compile(
    r"(?<=.)’|^’(?![Ͱ-Ͽ])|(?<=[lL])·(?=[lL])|^·$|[´–—…\xa0،؛؟]|^[‘“”„«»•]+|[‘“”«»®™]+$|^[¿¡](?=[A-ZÀ-Ý])|^[°º](?=[CNSEWO]$)"
    r"|^[°ºª²³¹¼½¾±§©×÷£¥¢€µ‰№¿¡]+$|^[A-Zn][a-z]{0,2}[°ºª]$|^[kc]?m[²³]$|^(?:dB)?µ[VWAsm]?$"
)
_VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿœăąāėęěēįīıőůűųūŵŷ"
_ODD_SPELLINGS = re.compile(
    # In Latin script: three accents in a row, and an accented consonant far from any vowel.
    rf"(?=[ß-ț]{{3}})|(?<![{_VOWELS}])(?<![^{_VOWELS}]r)[čćďğģķļĺňńņřŕðþñ](?![{_VOWELS}])"
    # Letters where their language never has them.
    r"|ăo|őe|ń[aeiou]|è[aeiou]|^[ðğ]|þ$|[ςךםןףץةى]\B|^[ьъы]|^ј[^аеиоу]"
    r"|[бвгджзклмнпрстфхцчшщ]й|[аеиоуя][ьы]"
)


class Language(NamedTuple):
    #: The doubt that each of its letters outside ASCII brings.
    letters: dict[str, float]
    is_latin: bool
    code_pages: list[str]
    administrations: list[str]


@cache
def languages() -> list[Language]:
    found = []
    for row in table("languages"):
        letters = row["letters"]
        is_latin = letters[0] < "Ͱ"
        doubts = {c: 0 if is_latin else (n / len(letters)) ** 2 * 2 for n, c in enumerate(letters)}
        pages, administrations = row["code_pages"].split(), row["administrations"].split()
        found.append(Language(doubts, is_latin, pages, administrations))
    return found


@cache
def _western_languages() -> list[Language]:
    return [language for language in languages() if not language.code_pages]


def _doubt(word: str, spoken: list[Language]) -> float:
    """How wrong a word looks in the best of some languages of one script."""
    doubt = 0.0
    for part in _SIGNS.sub(" ", word).split(" "):
        if part.isascii():
            continue
        small = part.replace("İ", "ı").lower()
        special = [c for c in small if not c.isascii()]
        doubt += min(
            sum(one.letters.get(c, _FOREIGN_LETTER if c.isalpha() else NO_LETTER) for c in special)
            for one in spoken
        )
        doubt += _ODD_SPELLING * len(_ODD_SPELLINGS.findall(small))
        cased = part.replace("ß", "").removeprefix("Mc")
        if not (cased.isupper() or cased.istitle() or cased == cased.lower()):
            doubt += _ODD_CASE
        if not spoken[0].is_latin:
            doubt += NO_LETTER * (len(special) < len(small)) + _ODD_SPELLING * (len(small) < 3)
    return doubt


def western_doubt(word: bytes) -> float:
    """How wrong a word looks in Windows-1252; 0 if it could be Western European."""
    return _doubt(word.decode(WESTERN, "replace"), _western_languages())


def _candidates(administration: str) -> list[tuple[float, str, list[Language]]]:
    found = [
        (_WESTERN_LANGUAGE + rank * _RARER_PAGE, page, _western_languages())
        for rank, page in enumerate(_WESTERN_PAGES)
    ]
    for language in languages():
        doubt = _OWN_LANGUAGE if administration in language.administrations else _OTHER_LANGUAGE
        found += [
            (doubt + rank * _RARER_PAGE, page, [language])
            for rank, page in enumerate(language.code_pages)
        ]
    return sorted(found, key=lambda candidate: candidate[0])


def guess(words: Iterable[bytes], administration: str = "") -> str:
    """The likeliest of `CODE_PAGES`, given words that are not ASCII."""
    western = {word: western_doubt(word) for word in words}
    telling = sorted(western, key=lambda word: not western[word])[:_WORDS_WEIGHED]
    best, least = WESTERN, float("inf")
    for start, page, spoken in _candidates(administration):
        doubt = start
        for word in telling:
            if doubt >= least:
                break
            reading = word.decode(page, "replace")
            own = _doubt(reading, spoken)
            if page not in _WESTERN_PAGES and "\xa0" in reading.strip():
                # Where Windows has its hard space, DOS has “á”.
                own += _ODD_SPELLING
            elif reading == word.decode(WESTERN, "replace"):
                # A Czech file may well name München.
                own = min(own, western[word])
            doubt += own
        if doubt < least:
            best, least = page, doubt
    reads_alike = all(w.decode(best, "replace") == w.decode(WESTERN, "replace") for w in western)
    return WESTERN if reads_alike else best
