"""The marks that say whether a power or a gain refers to a dipole or to an isotropic antenna.

>>> says_isotropic("p.i.r.e. (W)"), says_dipole("Gain_dBd"), says_dipole("Gain par secteur")
(True, True, False)
>>> unmarked("Radiated power (W, EIRP)")
'Radiated power (W)'
"""

import re


def _dotted(letters: str) -> str:
    return r"(?:\. ?)?".join(letters) + r"\.?"


def _words(*abbreviations: str) -> str:
    return rf"(?<![^\W\d_])(?:{'|'.join(map(_dotted, abbreviations))})(?![^\W\d_])"


# EIRP and dBi are part of no word, so they may touch one, as in maxEIRP.
EIRP = re.compile(rf"{_dotted('eirp')}|{_words('pire', 'эиим')}", re.IGNORECASE)
# In small letters and before another word, "par" is French for "per".
ERP = re.compile(rf"(?!(?-i:par)[ _]){_words('erp', 'par', 'pra', 'эим')}", re.IGNORECASE)
DBI = re.compile("dBi|дБи", re.IGNORECASE)
DBD = re.compile("dBd|дБд", re.IGNORECASE)
_SPELLED_OUT = re.compile("is[oó]trop|изотроп", re.IGNORECASE)
_ANY = re.compile(
    rf"(?:, ?)?(?:{'|'.join(mark.pattern for mark in (EIRP, ERP, DBI, DBD))})", re.IGNORECASE
)


def says_isotropic(text: str) -> bool:
    return any(mark.search(text) for mark in (EIRP, DBI, _SPELLED_OUT))


def says_dipole(text: str) -> bool:
    return any(mark.search(text) for mark in (ERP, DBD))


def mark_in(text: str) -> str:
    return found[0].lstrip(", ") if (found := _ANY.search(text)) else ""


def unmarked(text: str) -> str:
    """Without its first mark, and without the brackets that held nothing else."""
    rest, count = _ANY.subn("", text, count=1)
    return re.sub(r"\( ?\)|\[ ?\]|(?<=\(),? | (?=\))", "", rest).strip(" _") if count else text
