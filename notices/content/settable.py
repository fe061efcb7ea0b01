"""Set one item wherever it applies in a notice: on the notice, on every antenna, and so on."""

from collections.abc import Iterator

from notices.ge06 import CheckedNotice, Section
from notices.ge06.notice import SINGLE_SECTIONS, join_path, section_name, split_path
from notices.ge06.readings import read_item
from notices.ge06.rulebook import NOTICES
from notices.ge06.rulebook.procedure import DRAFT_ITEMS
from notices.ge06.schema import Item, SectionSpec

#: No two drafts may share the one, and nobody types the other.
_NEVER_SET = {"t_adm_ref_id", "t_fragment"}


def _declared(spec: SectionSpec, path: str = "") -> Iterator[tuple[str, Item]]:
    for item in spec.items:
        yield join_path(path, item.key), item
    for section in spec.sections:
        if not section.is_grid:
            yield from _declared(section, join_path(path, section.key))


def _settable() -> dict[str, list[Item]]:
    found = {key: [item] for key, item in DRAFT_ITEMS.items()}
    for spec in NOTICES.values():
        for path, item in _declared(spec):
            found.setdefault(path, []).append(item)
    return {path: items for path, items in found.items() if path not in _NEVER_SET}


#: Each item's declarations, by its path of names, such as `ANTENNA.t_polar`.
SETTABLE = _settable()


def set_item(notice: Section, checked: CheckedNotice, path: str, text: str) -> bool:
    """Says whether anything changed. A value that this type refuses is not set."""
    before = notice.flattened()
    for place, item in _places(checked, path):
        if not text or read_item(item, text, typed=True)[0]:
            notice.set(place, text)
    return notice.flattened() != before


def _places(checked: CheckedNotice, path: str) -> Iterator[tuple[str, Item]]:
    if path in DRAFT_ITEMS:
        yield path, DRAFT_ITEMS[path]
        return
    parent, key = split_path(path)
    # A single section such as COORD may not exist yet, so its parent is looked for.
    holder, single = split_path(parent)
    if single not in SINGLE_SECTIONS:
        holder, single = parent, ""
    for section in checked.root.walk() if checked.root else []:
        rule = section.plan.rule.get(single or key)
        names = ".".join(map(section_name, section.path.split(".")))
        if names == holder and rule and rule.presence.applies:
            spec = section.spec.section[single] if single else section.spec
            yield ".".join(filter(None, [section.path, single, key])), spec.item[key]
