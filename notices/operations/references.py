"""Propose references that carry on an administration's own numbering."""

import re
from collections.abc import Iterator
from itertools import count

from notices.content.follow_ups import FollowUp
from notices.content.twins import ENDINGS
from notices.ge06.rulebook.procedure import REFERENCE
from notices.models import Administration

from .plumbing.locks import lock

# The two digits of a name such as "LINK-G11" are no serial number.
_NUMBERED = re.compile(r"(.*?)([0-9]{3,9}|\b[0-9]{1,2})")
_TWIN_ENDINGS = {FollowUp.RECEIVE: ENDINGS["G13"], FollowUp.REVERSE: ENDINGS["G11"]}
_TWIN_ENDING = re.compile(rf"({'|'.join(_TWIN_ENDINGS.values())})[0-9]*$")


def free_references(administration: Administration, like: str = "") -> Iterator[str]:
    """In the pattern of `like`, or of the newest draft. Deleted drafts keep their numbers."""
    drafts = administration.drafts
    numbered = drafts.exclude(follows_as__in=list(_TWIN_ENDINGS))
    like = like or numbered.order_by("-pk").values_list("reference", flat=True).first() or ""
    like = _TWIN_ENDING.sub("", like)
    match = _NUMBERED.fullmatch(like) if len(like) < REFERENCE.longest else None
    stem, digits = match.groups() if match else (f"{administration.symbol}-", "0000")
    taken = set(drafts.filter(reference__startswith=stem).values_list("reference", flat=True))
    candidates = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits) + 1))
    return (reference for reference in candidates if reference not in taken)


def next_reference(administration: Administration, like: str = "") -> str:
    """Call it in the transaction that takes the reference: the lock keeps two people apart."""
    lock(administration)
    return next(free_references(administration, like))


def twin_reference(administration: Administration, first: str, kind: FollowUp) -> str:
    """SUI-0001-RX for SUI-0001, or the next number where that is too long or taken."""
    lock(administration)
    stem = first + _TWIN_ENDINGS[kind]
    similar = administration.drafts.filter(reference__startswith=stem)
    taken = set(similar.values_list("reference", flat=True))
    return _named_after(first, kind, taken) or next_reference(administration, first)


def _named_after(first: str, kind: FollowUp, taken: set[str]) -> str:
    reference = stem = first + _TWIN_ENDINGS[kind]
    if stem in taken and kind is FollowUp.REVERSE:
        reference = next(free for number in count(2) if (free := f"{stem}{number}") not in taken)
    if first and reference not in taken and len(reference) <= REFERENCE.longest:
        return reference
    return ""


class TwinReferences:
    """For many twins, without a query for each. Whoever stores them checks that they are free."""

    def __init__(self, administration: Administration) -> None:
        self.administration = administration
        self._taken: set[str] = set()
        self._numbered: dict[str, Iterator[str]] = {}

    def take(self, first: str, kind: FollowUp) -> str:
        if not self._taken:
            self._taken = set(self.administration.drafts.values_list("reference", flat=True))
        if not (reference := _named_after(first, kind, self._taken)):
            match = _NUMBERED.fullmatch(first) if len(first) < REFERENCE.longest else None
            if (stem := match[1] if match else "") not in self._numbered:
                self._numbered[stem] = free_references(self.administration, first)
            reference = next(free for free in self._numbered[stem] if free not in self._taken)
        self._taken.add(reference)
        return reference
