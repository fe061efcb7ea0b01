"""Turn the text of one item into its canonical value."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

from . import limits
from .messages import Message, _, excerpt, ngettext
from .schema import Item, Repeat, SectionSpec
from .values.base import Kind, RefusedError

Test = Callable[[str], object]


class Flaw(NamedTuple):
    code: str
    message: Message
    #: Which occurrence of a repeated key has it, from 0.
    occurrence: int = 0
    repair: Message | None = None


def read_item(item: Item, text: str, *, typed: bool) -> tuple[str, list[Flaw]]:
    """The canonical value ("" if there is none) and all that is wrong with the text."""
    lines = text.split("\n")
    if typed:
        lines = [text] if item.repeat else text.strip().split("\n")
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
            if not typed:
                item.kind.refuse_in_file(line)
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
        message = ngettext(
            "“%(label)s” has %(count)s value or line, and the limit is %(limit)s.",
            "“%(label)s” has %(count)s values or lines, and the limit is %(limit)s.",
            len(values),
            label=item.label,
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
    if adjustment := item.kind.adjustment(line):
        message = _("%(message)s (%(adjustment)s)", message=message, adjustment=adjustment)
    return Flaw("form", message, repair=_("It was rewritten."))


@lru_cache(maxsize=4096)
def flawless_value(item: Item, text: str, typed: bool) -> str:
    """The canonical value; "" where the text needs a closer look."""
    if typed and item.repeat and (parts := item.repeat.split(text)):
        joined = "\n".join(parts)
        if _test(item.kind, True)(joined):
            return joined
    value, flaws = read_item(item, text, typed=typed)
    return "" if flaws else value


@cache
def _test(kind: Kind, repeats: bool) -> Test:
    if not repeats:
        return kind.canonical_test()
    one = f"(?:{kind.written_form()})"
    return re.compile(rf"{one}(?:\n{one}){{0,{limits.VALUES_PER_KEY - 1}}}").fullmatch


@cache
def canonical_tests(spec: SectionSpec, typed: bool) -> dict[str, Test]:
    """By key, a quick test that says yes only to a canonical value."""
    # A field parts its values otherwise than a file does.
    items = (item for item in spec.items if not (typed and item.repeat))
    return {item.key: _test(item.kind, bool(item.repeat)) for item in items}


def is_canonical_grid(spec: SectionSpec, values: dict[str, str]) -> bool:
    """One test for all 36 values, which are of one kind."""
    texts = "\n".join(values.values())
    is_whole = values.keys() == spec.item.keys() and texts.count("\n") < len(values)
    return is_whole and bool(_test(spec.items[0].kind, True)(texts))
