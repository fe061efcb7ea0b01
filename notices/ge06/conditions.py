"""Conditions: values that can be evaluated and that say why they hold."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from .messages import Message, _

Facts = frozenset["Fact"]


class Condition(ABC):
    @abstractmethod
    def holds(self, facts: Facts) -> bool: ...

    @abstractmethod
    def explain(self) -> Message:
        """A clause that can follow "because" or "when"."""

    @abstractmethod
    def facts(self) -> Iterator["Fact"]: ...

    def __and__(self, other: "Condition") -> "Condition":
        return Both(self, other)


@dataclass(frozen=True, eq=False)
class Fact(Condition):
    """Something that is so of a notice or of one of its sections.

    With `values`, it is so when the item `keys[0]` begins with one of them. Without, when
    any of `keys` is given at all. With no keys, the checker itself establishes it.
    """

    clause: Message
    keys: tuple[str, ...] = ()
    values: tuple[str, ...] = ()

    def holds(self, facts: Facts) -> bool:
        return self in facts

    def explain(self) -> Message:
        return self.clause

    def facts(self) -> Iterator["Fact"]:
        yield self


@dataclass(frozen=True, eq=False)
class Not(Condition):
    condition: Condition
    clause: Message

    def holds(self, facts: Facts) -> bool:
        return not self.condition.holds(facts)

    def explain(self) -> Message:
        return self.clause

    def facts(self) -> Iterator[Fact]:
        return self.condition.facts()


@dataclass(frozen=True, eq=False)
class Both(Condition):
    first: Condition
    second: Condition

    def holds(self, facts: Facts) -> bool:
        return self.first.holds(facts) and self.second.holds(facts)

    def explain(self) -> Message:
        return _(
            "%(first)s and %(second)s", first=self.first.explain(), second=self.second.explain()
        )

    def facts(self) -> Iterator[Fact]:
        yield from self.first.facts()
        yield from self.second.facts()
