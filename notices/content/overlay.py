"""Lay an imported notice over the draft that it updates.

>>> draft = Section("NOTICE", {"t_site_name": "OLD", "t_lat": "46.5", "t_op_agcy": "001"})
>>> row = Section("NOTICE", {"t_site_name": "NEW", "t_lat": "+463000"})
>>> overlaid(draft, row, lambda path: path != "t_op_agcy", 2).values
{'t_site_name': 'NEW', 't_lat': '46.5', 't_op_agcy': '001'}
"""

from collections import Counter
from collections.abc import Callable

from notices.ge06 import Section
from notices.ge06.notice import join_path
from notices.ge06.readings import read_item

from .shape import add_section, item_at

#: Whether the source could have held the item or section at a path made of `step_of`.
#: What it could not have held, it does not clear.
Covers = Callable[[str], bool]

_AZIMUTH = "t_azm_max_e"


def step_of(name: str, position: int) -> str:
    """A sheet numbers its sections, except antennas, which are its rows."""
    return name if name == "ANTENNA" else f"{name}-{position}"


def overlaid(
    draft: Section, incoming: Section, covers: Covers, version: int, path: str = ""
) -> Section:
    """Equal to `draft` if the source says nothing new, however it spells its values."""
    # A reference that was proposed or typed here outlasts a register that has none.
    values = {
        key: text
        for key, text in draft.values.items()
        if key in incoming.values or key == "t_adm_ref_id" or not covers(join_path(path, key))
    }
    for key, text in incoming.values.items():
        if not _means_the_same(join_path(path, key), values.get(key, ""), text):
            values[key] = text
    result = Section(draft.name, values, id=draft.id)
    arriving = {child.name: incoming.named(child.name) for child in incoming.children}
    twins = {} if covers("ANTENNA.ANT_HGT-1") else _by_azimuth(draft, arriving.get("ANTENNA", []))
    positions: Counter[str] = Counter()
    for child in draft.children:
        positions[child.name] += 1
        below = join_path(path, step_of(child.name, positions[child.name]))
        left = arriving.get(child.name)
        if twin := twins.get(child.step) or (left.pop(0) if left else None):
            result.children.append(overlaid(child, twin, covers, version, below))
        elif not (below == "ANTENNA" and covers(below) and "ANTENNA" in arriving):
            rest = overlaid(child, Section(child.name), covers, version, below)
            result.children += [rest] if child.is_blank() or not rest.is_blank() else []
    for name, left in arriving.items():
        for twin in left:
            added = add_section(result, name, version)
            added.values, added.children = twin.values, twin.children
    return result


def _by_azimuth(draft: Section, arriving: list[Section]) -> dict[str, Section]:
    """Take out the antennas that point as one of the draft's does, in whatever order they come."""
    twins = {}
    for antenna in draft.named("ANTENNA"):
        for number, twin in enumerate(arriving):
            old, new = antenna.get(_AZIMUTH), twin.get(_AZIMUTH)
            if old and _means_the_same(f"ANTENNA.{_AZIMUTH}", old, new):
                twins[antenna.step] = arriving.pop(number)
                break
    return twins


def _means_the_same(path: str, old: str, new: str) -> bool:
    if old == new or not old or (item := item_at(path)) is None:
        return old == new
    before, after = (read_item(item, text, typed=True)[0] or text.strip() for text in (old, new))
    return before == after
