"""Propose references that carry on an administration's own numbering."""

import re
from collections.abc import Iterator
from itertools import count

from notices.ge06.rulebook.procedure import REFERENCE
from notices.models import Administration

from .plumbing.locks import lock

# The two digits of a name such as "LINK-G11" are no serial number.
_NUMBERED = re.compile(r"(.*?)([0-9]{3,9}|\b[0-9]{1,2})")


def free_references(administration: Administration, like: str = "") -> Iterator[str]:
    """In the pattern of `like`, or of the newest draft. Deleted drafts keep their numbers."""
    drafts = administration.drafts
    like = like or drafts.order_by("-pk").values_list("reference", flat=True).first() or ""
    match = _NUMBERED.fullmatch(like) if len(like) < REFERENCE.longest else None
    stem, digits = match.groups() if match else (f"{administration.symbol}-", "0000")
    taken = set(drafts.filter(reference__startswith=stem).values_list("reference", flat=True))
    candidates = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits) + 1))
    return (reference for reference in candidates if reference not in taken)


def next_reference(administration: Administration, like: str = "") -> str:
    """Call it in the transaction that takes the reference: the lock keeps two people apart."""
    lock(administration)
    return next(free_references(administration, like))
