"""What the editor adds to the findings: values on offer, and notes."""

from dataclasses import dataclass, field
from hashlib import blake2b
from typing import NamedTuple

from notices.ge06.checked import CheckedSection
from notices.ge06.messages import Message, _
from notices.ge06.notice import Section, join_path
from notices.ge06.values.base import RefusedError


@dataclass(frozen=True)
class Offer:
    #: The field or grid beside which it is shown.
    path: str
    #: The paths that accepting it sets, each with its canonical text.
    values: tuple[tuple[str, str], ...]
    label: Message
    #: Where it comes from and what it assumes, for the page and for the history.
    origin: Message
    #: Its value in brief, for a list.
    shown: Message | str = ""

    def token(self, notice: Section) -> str:
        """Stands for these values and those that they replace, as a page showed them."""
        changes = [(path, notice.get(path), text) for path, text in self.values]
        return blake2b(repr(changes).encode(), digest_size=8).hexdigest()


class Note(NamedTuple):
    path: str
    message: Message


@dataclass
class Advice:
    offers: list[Offer] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def offer(self, section: CheckedSection, key: str, value: float | str, origin: Message) -> None:
        """Offer a value, if the item applies, accepts it and does not hold it already."""
        if not section.applies(key):
            return
        kind, path = section.spec.item[key].kind, join_path(section.path, key)
        try:
            text = kind.parse(value if isinstance(value, str) else f"{value:.6f}")
        except RefusedError:
            return
        values = ((path, text),)
        if text != section.values.get(key) and all(o.values != values for o in self.offers):
            shown = f"{text} {kind.unit}".replace(" °", "°").strip()
            self.offers.append(Offer(path, values, _("Use %(value)s", value=shown), origin, shown))

    def note(self, section: CheckedSection, key: str, message: Message) -> None:
        self.notes.append(Note(join_path(section.path, key), message))
