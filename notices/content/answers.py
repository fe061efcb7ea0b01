"""What a person gave or accepted for the gaps of a register, kept for its next edition."""

from dataclasses import asdict, dataclass
from typing import Any

from notices.ge06 import Section
from notices.ge06.notice import SINGLE_SECTIONS, section_name

from .causes import names_in

Triple = tuple[str, str, str]


@dataclass(frozen=True)
class Answers:
    #: A notice type, a path of names, and the text for every such field that is required and
    #: empty. Of several texts for one field, a notice takes the first that is right in it.
    values: tuple[Triple, ...] = ()
    #: A reference, a path by position, and the text for that notice alone.
    own_values: tuple[Triple, ...] = ()
    #: Where it holds, the register's text, and the text that takes its place. The first is an
    #: item's key, or else a `type_scope` or an `own_scope`, which mend only what is an error.
    corrections: tuple[Triple, ...] = ()
    #: The kinds of offer that were accepted for all.
    offers: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return any([self.values, self.own_values, self.corrections, self.offers])

    def followed_by(self, newer: "Answers") -> "Answers":
        """The newer answer wins where both have one."""
        return Answers(
            tuple(dict.fromkeys([*newer.values, *self.values])),
            _last_of_each([*self.own_values, *newer.own_values]),
            _last_of_each([*self.corrections, *newer.corrections]),
            tuple(dict.fromkeys([*self.offers, *newer.offers])),
        )

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Answers":
        lists = ("values", "own_values", "corrections")
        triples = {name: tuple((a, b, c) for a, b, c in stored.get(name, ())) for name in lists}
        return Answers(**triples, offers=tuple(stored.get("offers", ())))


def _last_of_each(triples: list[Triple]) -> tuple[Triple, ...]:
    return tuple({triple[:2]: triple for triple in triples}.values())


def reference_of(notice: Section) -> str:
    return (notice.get("t_adm_ref_id") or notice.get("t_trg_adm_ref_id")).strip()


def by_position(notice: Section, path: str) -> str:
    """With each section's number for its id, which a draft and its register do not share."""
    *steps, key = path.split(".")
    section, numbered = notice, []
    for step in steps:
        name = section_name(step)
        siblings = section.named(name)
        place = [sibling.step for sibling in siblings].index(step)
        numbered.append(name if name in SINGLE_SECTIONS else f"{name}-{place + 1}")
        section = siblings[place]
    return ".".join([*numbered, key])


def type_scope(notice_type: str, path: str) -> str:
    return f"{notice_type}:{names_in(path)}"


def own_scope(notice: Section, path: str) -> str:
    return f"{reference_of(notice)}|{by_position(notice, path)}"
