"""Which sections a draft has."""

from collections.abc import Callable

from notices.ge06 import CheckedNotice, Section
from notices.ge06.notice import SINGLE_SECTIONS, section_name
from notices.ge06.rulebook import NOTICES
from notices.ge06.rulebook.procedure import DRAFT_ITEMS
from notices.ge06.schema import Item, SectionSpec


def add_section(parent: Section, name: str, version: int) -> Section:
    """Its id names the version that adds it, so a late edit never lands in another section."""
    section = parent.add(name)
    if version > 1 and section.id:
        count = sum(child.id.partition("_")[0] == f"v{version}" for child in parent.named(name))
        section.id = f"v{version}_{count + 1}" if count else f"v{version}"
    return section


def furnish(
    notice: Section, check: Callable[[Section], CheckedNotice], version: int = 1
) -> CheckedNotice:
    """Add the empty sections that the notice needs, so that their fields show, and check it."""
    while True:
        checked = check(notice)
        missing = [
            (section.source, spec.key)
            for section in (checked.root.walk() if checked.root else [])
            for spec in section.spec.sections
            if spec.key in section.plan.wanted and spec.key not in SINGLE_SECTIONS
            for _one in range(spec.fewest - len(section.source.named(spec.key)))
        ]
        if not missing:
            return checked
        for parent, name in missing:
            add_section(parent, name, version)


def specs_at(path: str) -> list[SectionSpec]:
    """The declarations of the section at a path, in each notice type that has it."""
    specs = list(NOTICES.values())
    for name in map(section_name, filter(None, path.split("."))):
        specs = [spec.section[name] for spec in specs if name in spec.section]
    return specs


def item_at(path: str) -> Item | None:
    parent, _dot, key = path.rpartition(".")
    items = (spec.item[key] for spec in specs_at(parent) if key in spec.item)
    return next(items, DRAFT_ITEMS.get(path))


def discard(notice: Section, path: str) -> None:
    """Remove the value or the section at a path, if it is still there."""
    parent_path, _dot, last = path.rpartition(".")
    if parent := notice.find(parent_path):
        parent.values.pop(last, None)
        parent.children = [child for child in parent.children if child.step != last]
