"""Turn the text of one item into its canonical value, remembering what was read before."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from . import limits
from .messages import Message, _, excerpt
from .schema import Item, Repeat, SectionSpec
from .values.base import Kind, RefusedError


class Flaw(NamedTuple):
    code: str
    message: Message
    #: Which occurrence of a repeated key has it, from 0.
    occurrence: int = 0
    repair: Message | None = None


def read_item(item: Item, text: str, *, typed: bool) -> tuple[str, list[Flaw]]:
    """The canonical value ("" if there is none) and all that is wrong with the text."""
    lines = (
        [text] if typed and item.repeat else text.strip().split("\n") if typed else text.split("\n")
    )
    if len(lines) > 1 and not item.repeat:
        message = _(
            "“%(label)s” has more than one value: “%(text)s”. Keep one.",
            label=item.label,
            text=excerpt(" / ".join(lines)),
        )
        return "", [Flaw("repeated", message, 1)]
    values: list[str] = []
    flaws: list[Flaw] = []
    for occurrence, line in enumerate(lines):
        try:
            understood = [item.kind.parse(part) for part in _parts(item, line, typed=typed)]
        except RefusedError as refusal:
            message = _(
                "%(label)s: “%(text)s” is refused. %(cause)s",
                label=item.label,
                text=excerpt(line),
                cause=refusal.message,
            )
            flaws.append(Flaw("invalid", message, occurrence))
            continue
        values += understood
        if not typed and (flaw := _file_flaw(item, line, understood)):
            flaws.append(flaw._replace(occurrence=occurrence))
    if len(values) > limits.VALUES_PER_KEY:
        message = _(
            "“%(label)s” has %(count)s values or lines, and the limit is %(limit)s.",
            label=item.label,
            count=len(values),
            limit=limits.VALUES_PER_KEY,
        )
        flaws.append(Flaw("limit", message))
    refused = any(flaw.repair is None for flaw in flaws)
    return "" if refused else "\n".join(values), flaws


def _parts(item: Item, line: str, *, typed: bool) -> list[str]:
    if item.repeat and (typed or item.repeat is Repeat.CODES):
        return item.repeat.split(line)
    return [line] if line.strip() else []


def empty_value(key: str) -> Flaw:
    message = _("%(key)s has no value, for which ITU returns a notice.", key=key)
    return Flaw("empty", message, repair=_("The line was left out."))


def _file_flaw(item: Item, line: str, understood: list[str]) -> Flaw | None:
    if not understood:
        return empty_value(item.key)
    if len(understood) == 1 and (understood[0] == line or item.kind.tolerates(line)):
        return None
    message = _(
        "%(label)s: “%(text)s” is not in the file's form, which is %(value)s.",
        label=item.label,
        text=excerpt(line),
        value=excerpt(", ".join(understood)),
    )
    return Flaw("form", message, repair=_("It was rewritten."))


class Memo(dict[str, str]):
    """Canonical values by text; "" where the text needs a closer look.

    Files repeat most of their values, so nearly every value costs one look-up.
    """

    def __init__(self, item: Item, *, typed: bool) -> None:
        self.item, self.typed, self._is_canonical = item, typed, item.kind.is_canonical

    def __missing__(self, text: str) -> str:
        if repeat := self.item.repeat:
            parts = repeat.split(text) if self.typed else text.split("\n")
            is_plain = len(parts) <= limits.VALUES_PER_KEY and all(map(self._is_canonical, parts))
            value = "\n".join(parts) if is_plain else ""
        else:
            value = text if self._is_canonical(text) else ""
        if not value:
            value, flaws = read_item(self.item, text, typed=self.typed)
            value = "" if flaws else value
        if len(self) < _REMEMBERED and len(text) <= 100:
            self[text] = value
        return value


class Memos(dict[str, Mapping[str, str]]):
    """The memo of each key of a section."""

    def __missing__(self, key: str) -> Mapping[str, str]:
        return defaultdict(str)


_REMEMBERED = 10_000
_MEMOS: dict[tuple[Kind, Repeat | None, bool], Memo] = {}


@cache
def memos(spec: SectionSpec, typed: bool) -> Memos:
    return Memos(
        (item.key, _MEMOS.setdefault((item.kind, item.repeat, typed), Memo(item, typed=typed)))
        for item in spec.items
    )
