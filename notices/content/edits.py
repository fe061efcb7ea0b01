"""Apply one person's edits to a notice that others may have changed meanwhile.

Each edit says what it replaces, so edits of different items never disturb each other.

>>> notice = Section("NOTICE", {"t_site_name": "THEIRS"})
>>> merge(notice, [Edit("t_site_name", "OLD", "MINE"), Edit("t_lat", "", "46.5")])
[Conflict(edit=Edit(path='t_site_name', was='OLD', now='MINE'), theirs='THEIRS')]
>>> notice.values
{'t_site_name': 'THEIRS', 't_lat': '46.5'}
"""

from collections.abc import Iterable
from typing import NamedTuple

from notices.ge06 import Section
from notices.ge06.notice import SINGLE_SECTIONS, join_path


class Edit(NamedTuple):
    path: str
    was: str
    now: str


class Conflict(NamedTuple):
    edit: Edit
    #: None when the section that held the item was removed.
    theirs: str | None


def merge(notice: Section, edits: Iterable[Edit]) -> list[Conflict]:
    conflicts = []
    for edit in edits:
        current = notice.get(edit.path)
        if edit.now in {current, edit.was}:
            continue
        if removed_section(notice, edit.path):
            conflicts.append(Conflict(edit, None))
        elif current == edit.was:
            notice.set(edit.path, edit.now)
        else:
            conflicts.append(Conflict(edit, current))
    return conflicts


def removed_section(notice: Section, path: str) -> str:
    """The path of the outermost repeated section that an item lacks; "" if it lacks none."""
    walked = ""
    for step in path.split(".")[:-1]:
        walked = join_path(walked, step)
        if step not in SINGLE_SECTIONS and notice.find(walked) is None:
            return walked
    return ""
