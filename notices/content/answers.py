"""What a person gave or accepted for the gaps of a register, kept for its next edition."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Answers:
    #: A notice type, a path of names, and the text for every such field that is empty.
    values: tuple[tuple[str, str, str], ...] = ()
    #: A reference, a path of names, and the text for that notice alone.
    own_values: tuple[tuple[str, str, str], ...] = ()
    #: An item's key, the register's text, and the text that takes its place.
    corrections: tuple[tuple[str, str, str], ...] = ()
    #: The kinds of offer that were accepted for all.
    offers: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Answers":
        lists = ("values", "own_values", "corrections")
        triples = {name: tuple((a, b, c) for a, b, c in stored.get(name, ())) for name in lists}
        return Answers(**triples, offers=tuple(stored.get("offers", ())))
