"""Places in a notice, named as people read them.

>>> notice = Section("NOTICE", {"t_notice_type": "G11"})
>>> receiver = notice.add("ANTENNA").add("RX_STATION")
>>> str(label_of(notice, "ANTENNA-1.RX_STATION-1.t_lat"))
'Antenna 1 › Receiving station 1 › Latitude'
"""

from notices.ge06 import Section
from notices.ge06.messages import Message, joined
from notices.ge06.notice import section_name, split_path
from notices.ge06.rulebook import KNOWN_ITEMS, KNOWN_SECTIONS, NOTICES, T_FORM_ITEMS
from notices.ge06.rulebook.procedure import DRAFT_ITEMS

_ITEMS = KNOWN_ITEMS | T_FORM_ITEMS | DRAFT_ITEMS


def steps_of(notice: Section, path: str) -> list[Message | str]:
    labels: list[Message | str] = []
    section: Section | None = notice
    spec = NOTICES.get(notice.values.get("t_notice_type", ""))
    for step in filter(None, path.split(".")):
        name = section_name(step)
        if name not in KNOWN_SECTIONS:
            item = (spec.item.get(step) if spec else None) or _ITEMS.get(step)
            labels.append(item.label if item else step)
            continue
        spec = (spec.section.get(name) if spec else None) or KNOWN_SECTIONS[name]
        siblings = [sibling.step for sibling in section.named(name)] if section else []
        numbered = step != name and step in siblings
        labels.append(
            joined([spec.label, str(siblings.index(step) + 1)]) if numbered else spec.label
        )
        section = section.find(step) if section else None
    return labels


def label_of(notice: Section, path: str) -> Message:
    return joined(steps_of(notice, path), " › ")


def place_of(notice: Section, path: str) -> Message:
    """The section that holds an item; empty for the notice itself."""
    return label_of(notice, split_path(path)[0])
