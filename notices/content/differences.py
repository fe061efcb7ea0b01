"""What differs between two versions of a notice, in plain labels."""

from typing import NamedTuple

from notices.ge06 import Section
from notices.ge06.messages import Message, _
from notices.ge06.notice import SINGLE_SECTIONS, split_path

from .labels import label_of
from .shape import item_at


class Difference(NamedTuple):
    label: Message
    before: Message | str
    after: Message | str


def differences(before: Section, after: Section) -> list[Difference]:
    return list(differences_by_path(before, after).values())


def differences_by_path(before: Section, after: Section) -> dict[str, Difference]:
    old, new = _texts(before), _texts(after)
    return {
        path: Difference(label_of(after if path in new else before, path), was, now)
        # Sorted, because PostgreSQL hands keys back in an order of its own.
        for path in sorted(old | new, key=split_path)
        if (was := old.get(path, "")) != (now := new.get(path, ""))
    }


def _texts(notice: Section) -> dict[str, Message | str]:
    sections = (path for path, s in notice.walk() if path and s.name not in SINGLE_SECTIONS)
    values = {
        path: text
        for path, text in notice.flattened().items()
        if split_path(path)[1].startswith("t_") or item_at(path)
    }
    return {**dict.fromkeys(sections, _("(present)")), **values}
