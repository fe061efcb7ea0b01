"""Lay an imported notice over the draft that it updates.

>>> draft = Section("NOTICE", {"t_site_name": "OLD", "t_lat": "46.5", "t_op_agcy": "001"})
>>> row = Section("NOTICE", {"t_site_name": "NEW", "t_lat": "+463000"})
>>> overlaid(draft, row, lambda path: path != "t_op_agcy").values
{'t_site_name': 'NEW', 't_lat': '46.5', 't_op_agcy': '001'}
"""

from collections.abc import Callable

from notices.ge06 import Section
from notices.ge06.notice import SINGLE_SECTIONS, join_path
from notices.ge06.readings import read_item

from .shape import item_at

#: Whether the source could have held the item or section at a path of names, such as
#: `ANTENNA.t_polar`. What it could not have held, it does not clear.
Covers = Callable[[str], bool]


def overlaid(draft: Section, incoming: Section, covers: Covers, path: str = "") -> Section:
    """Equal to `draft` if the source says nothing new, however it spells its values."""
    values = {
        key: text
        for key, text in draft.values.items()
        if key in incoming.values or not covers(join_path(path, key))
    }
    for key, text in incoming.values.items():
        if not _means_the_same(join_path(path, key), values.get(key, ""), text):
            values[key] = text
    result = Section(draft.name, values, id=draft.id)
    arriving = {child.name: iter(incoming.named(child.name)) for child in incoming.children}
    for child in draft.children:
        below = join_path(path, child.name)
        if twin := next(arriving.get(child.name, iter(())), None):
            result.children.append(overlaid(child, twin, covers, below))
        elif child.is_blank() or not covers(below):
            result.children.append(child.copy())
        elif child.name in SINGLE_SECTIONS:
            result.children.append(overlaid(child, Section(child.name), covers, below))
    for name, left in arriving.items():
        for twin in left:
            added = result.add(name)
            added.values, added.children = twin.values, twin.children
    return result


def _means_the_same(path: str, old: str, new: str) -> bool:
    if old == new or not old or (item := item_at(path)) is None:
        return old == new
    before, after = (read_item(item, text, typed=True)[0] or text.strip() for text in (old, new))
    return before == after
