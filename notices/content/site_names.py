"""Make a site's name fit into a notice file.

>>> shortened("CHEMIN DE LA CROIX DE FER, LIEU-DIT LES PINS")
'CHEMIN DE LA CROIX DE FER'
>>> shortened("RESIDENCE LES JARDINS DE LA MEDITERRANEE")
'RESIDENCE LES JARDINS'
>>> in_latin_letters("ВЕЛИКО ТЪРНОВО")
"VELIKO T'RNOVO"
"""

import re
from typing import cast

from notices.ge06.rulebook.station import SITE_NAME
from notices.ge06.values.base import plain
from notices.ge06.values.text import UNWRITABLE, Text, transliterated

LONGEST = cast(Text, SITE_NAME.kind).longest
#: A name that ends on one of these reads as broken off.
_LINKING_WORDS = re.compile(r"( (and|aux?|de|del|des|du|el|en|et|la|les?|of|sur|the))+$", re.I)


def is_too_long(name: str) -> bool:
    return len(plain(name)) > LONGEST


def has_foreign_letters(name: str) -> bool:
    """A line feed parts two values, and is no letter."""
    return UNWRITABLE.search(plain(name).replace("\n", " ")) is not None


def shortened(name: str) -> str:
    """Cut after the last whole word that fits."""
    name = " ".join(plain(name).split())
    if len(name) <= LONGEST:
        return name
    words = re.match(r"(.*)[ ,;/(-]", name[: LONGEST + 1])
    kept = _LINKING_WORDS.sub("", words[1]) if words else ""
    return kept.rstrip(" ,;:/(-") or name[:LONGEST]


def in_latin_letters(name: str) -> str:
    """One letter can become several, so the result may need shortening as well."""
    return shortened(transliterated(plain(name))) or name
