"""Write docs/items.md from the rulebook: python -m tools.item_reference"""

from collections.abc import Iterator
from pathlib import Path

from notices.ge06.rulebook import HEAD, NOTICES, TAIL
from notices.ge06.schema import Item, Presence, Rule, SectionSpec

PAGE = Path(__file__).parents[1] / "docs" / "items.md"
INTRODUCTION = """\
# Item reference

Every item and section of a notice file, in the order in which it is written.
`python -m tools.item_reference` generates this page from the rulebook.

Under "Presence", the first line that holds decides.
[How we read the guidelines](guidelines.md#presence) explains the words.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for title, spec in {"HEAD": HEAD, **NOTICES, "TAIL": TAIL}.items():
        lines += [f"## {title}", "", f"{str(spec.help).rstrip('.')}.", "", *_table(spec)]
        for section in spec.sections:
            lines += _section(section, title)
    return "\n".join(lines)


def _section(spec: SectionSpec, parent: str) -> Iterator[str]:
    title = f"{parent} / {spec.key}"
    count = "once" if spec.most == 1 else f"{spec.fewest} to {spec.most} times"
    yield from [f"### {title}", "", f"**{spec.label}.** {spec.help} Where given, {count}.", ""]
    yield from (f"- {line}" for line in _presence(spec.rules))
    yield from ["", *_table(spec)]
    for section in spec.sections:
        yield from _section(section, title)


def _table(spec: SectionSpec) -> Iterator[str]:
    yield from ["| Key | Item | Value | Presence |", "|---|---|---|---|"]
    if spec.is_grid:
        yield _row(spec.items[0], f"`{spec.items[0].key}` to `{spec.items[-1].key}`")
    else:
        yield from (_row(item, f"`{item.key}`") for item in spec.items)
    yield ""


def _row(item: Item, keys: str) -> str:
    value = f"{item.kind.expected()}{'; the key may repeat' if item.repeat else ''}"
    presence = "<br>".join(_presence(item.rules))
    return f"| {keys} | **{item.label}.** {item.help} | {value} | {presence} |"


def _presence(rules: tuple[Rule, ...]) -> Iterator[str]:
    for rule in rules:
        if rule.when:
            yield f"{rule.presence} when {rule.when.explain()}"
        elif rule.presence is Presence.OPTIONAL and len(rules) > 1:
            yield "otherwise optional"
        else:
            yield rule.presence


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
