"""Write notices in the one canonical layout.

>>> section_lines(Section("COORD", {"t_adm": "D\\nI"}), NOTICES["G11"].section["COORD"])
['<COORD>', 't_adm=D', 't_adm=I', '</COORD>']
"""

from collections.abc import Iterable, Mapping
from datetime import date
from enum import StrEnum

from .notice import Section
from .rulebook import CHARACTER_SET, GUIDELINES_SPELLING, HEAD, NOTICES, T_FORM_ITEMS, TAIL
from .schema import SectionSpec
from .values.text import UNWRITABLE


class Spelling(StrEnum):
    """How the three keys with "width" in them are spelled; see the manual."""

    PRACTICE = "practice"
    GUIDELINES = "guidelines"


def section_lines(
    section: Section, spec: SectionSpec, renamed: Mapping[str, str] = {}
) -> list[str]:
    """ValueError for anything that the rulebook lacks or that would break the layout."""
    values, lines = section.values, [f"<{spec.key}>"]
    items = [item for item in spec.items if item.key in values]
    if len(items) < len(values):
        items += [item for key, item in T_FORM_ITEMS.items() if key in values]
    for item in items:
        key, text = renamed.get(item.key, item.key), values[item.key]
        for value in text.split("\n") if item.repeat else (text,):
            if not value or UNWRITABLE.search(value):
                raise ValueError(f"{key} cannot be written as {value!r}; check the notice first")
            lines.append(f"{key}={value}")
    written = 0
    for child_spec in spec.sections:
        for child in section.named(child_spec.key):
            lines += section_lines(child, child_spec, renamed)
            written += 1
    if len(items) < len(values) or written < len(section.children):
        raise ValueError(f"<{spec.key}> holds something unknown; check the notice first")
    lines.append(f"</{spec.key}>")
    return lines


def notice_text(notice: Section, spelling: Spelling = Spelling.PRACTICE) -> str:
    spec = NOTICES.get(notice.values.get("t_notice_type", ""))
    if spec is None:
        raise ValueError("only G11 to G14 notices can be written")
    renamed = GUIDELINES_SPELLING if spelling == Spelling.GUIDELINES else {}
    return "\r\n".join(section_lines(notice, spec, renamed))


def assemble(notices: list[str], *, administration: str, sent: date | None, email: str) -> bytes:
    """A whole file around the text of its notices."""
    head = {
        "t_char_set": CHARACTER_SET,
        "t_d_sent": sent.isoformat() if sent else "",
        "t_adm": administration,
        "t_email_addr": email,
    }
    lines = [
        *section_lines(Section("HEAD", {key: text for key, text in head.items() if text}), HEAD),
        *notices,
        *section_lines(Section("TAIL", {"t_num_notices": str(len(notices))}), TAIL),
        "",
    ]
    return "\r\n".join(lines).encode("latin-1")


def write_file(
    notices: Iterable[Section],
    *,
    administration: str,
    sent: date | None = None,
    email: str = "",
    spelling: Spelling = Spelling.PRACTICE,
) -> bytes:
    """The bytes of a file of checked notices, as `CheckedSection.clean` gives them."""
    texts = [notice_text(notice, spelling) for notice in notices]
    return assemble(texts, administration=administration, sent=sent, email=email)
