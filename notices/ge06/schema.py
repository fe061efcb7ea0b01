"""The vocabulary of the rulebook: items, sections, and when each is present."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, StrEnum
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from . import limits
from .conditions import Condition, Fact, Facts
from .messages import Message
from .values.base import Kind

AZIMUTHS = range(0, 360, 10)


class Presence(StrEnum):
    REQUIRED = "required"
    #: Mandatory by the letter of the guidelines, yet omitted in practice: missing is a warning.
    EXPECTED = "expected"
    OPTIONAL = "optional"
    #: The item that decides is itself missing or wrong, so nothing more is said.
    UNDECIDED = "undecided"
    UNUSED = "unused"
    FORBIDDEN = "forbidden"

    @property
    def applies(self) -> bool:
        return self not in _LEFT_OUT


_WANTED = (Presence.REQUIRED, Presence.EXPECTED)
_LEFT_OUT = (Presence.UNUSED, Presence.FORBIDDEN)


class Rule(NamedTuple):
    presence: Presence
    when: Condition | None = None


def required(when: Condition | None = None) -> Rule:
    return Rule(Presence.REQUIRED, when)


def expected(when: Condition) -> Rule:
    return Rule(Presence.EXPECTED, when)


def optional(when: Condition | None = None) -> Rule:
    return Rule(Presence.OPTIONAL, when)


def unused(when: Condition) -> Rule:
    return Rule(Presence.UNUSED, when)


def forbidden(when: Condition) -> Rule:
    return Rule(Presence.FORBIDDEN, when)


class Repeat(Enum):
    """How one field or cell holds the values of a key that may repeat."""

    CODES = "codes"
    #: Like codes, but a value may hold a space once commas or semicolons do the parting.
    PHRASES = "phrases"
    LINES = "lines"

    def split(self, typed: str) -> list[str]:
        if self is Repeat.LINES:
            parts = typed.splitlines()
        elif self is Repeat.PHRASES and re.search("[\n,;]", typed):
            parts = re.split("[\n,;]", typed)
        else:
            parts = re.split(r"[\s,;]", typed)
        return [part for part in parts if part.strip()]

    def join(self, values: list[str]) -> str:
        if self is Repeat.LINES:
            return "\n".join(values)
        if self is Repeat.PHRASES and any(" " in value for value in values):
            return "; ".join(values) + ";"
        return " ".join(values)


@dataclass(frozen=True, eq=False)
class Item:
    key: str
    label: Message
    help: Message
    kind: Kind
    #: The first rule whose condition holds decides.
    rules: tuple[Rule, ...]
    #: The heading under which the editor shows it.
    topic: Message | None = None
    repeat: Repeat | None = None


@dataclass(frozen=True, eq=False)
class SectionSpec:
    key: str
    label: Message
    help: Message
    rules: tuple[Rule, ...] = (required(),)
    items: tuple[Item, ...] = ()
    sections: tuple["SectionSpec", ...] = ()
    fewest: int = 1
    most: int = limits.REPEATS
    #: Whether the items are one value for each of the 36 azimuths.
    is_grid: bool = False

    @cached_property
    def item(self) -> dict[str, Item]:
        return {item.key: item for item in self.items}

    @cached_property
    def section(self) -> dict[str, "SectionSpec"]:
        return {section.key: section for section in self.sections}

    def walk(self) -> Iterator["SectionSpec"]:
        yield self
        for section in self.sections:
            yield from section.walk()

    @cached_property
    def deciding_facts(self) -> Facts:
        """Those that the rules for its own items and sub-sections mention."""
        conditions = (rule.when for entry in self.entries for rule in entry.rules if rule.when)
        return frozenset(fact for condition in conditions for fact in condition.facts())

    @cached_property
    def facts_below(self) -> Facts:
        """Those that matter to the sections inside it."""
        below = (spec for section in self.sections for spec in section.walk())
        return frozenset(fact for spec in below for fact in spec.deciding_facts)

    @cached_property
    def own_facts(self) -> tuple[Fact, ...]:
        """The facts that this section's content settles, for itself and all below it."""
        mentioned = self.deciding_facts | self.facts_below
        own_keys = {entry.key for entry in self.entries}
        return tuple(fact for fact in mentioned if own_keys.intersection(fact.keys))

    @cached_property
    def facts_by_value(self) -> dict[str, "FactsByValue"]:
        """For each key whose value settles something."""
        keys = {fact.keys[0] for fact in self.own_facts if fact.values}
        return {
            key: FactsByValue([f for f in self.own_facts if f.values and f.keys[0] == key])
            for key in keys
        }

    @cached_property
    def facts_by_presence(self) -> tuple[Fact, ...]:
        return tuple(fact for fact in self.own_facts if not fact.values)

    @property
    def entries(self) -> tuple["Item | SectionSpec", ...]:
        return (*self.items, *self.sections)


@dataclass(frozen=True, slots=True)
class Plan:
    """The rule that decides each item and sub-section of a section, given the facts."""

    rule: dict[str, Rule]
    #: The keys whose absence is a finding, and those whose presence is.
    wanted: frozenset[str]
    left_out: frozenset[str]


class FactsByValue(dict[str, Facts]):
    """The facts that a value establishes, remembered by as much of its start as matters."""

    def __init__(self, facts: list[Fact]) -> None:
        self.facts = facts
        self.length = max(len(start) for fact in facts for start in fact.values)

    def __missing__(self, start: str) -> Facts:
        self[start] = frozenset(fact for fact in self.facts if start.startswith(fact.values))
        return self[start]


@lru_cache(maxsize=16384)
def plan_for(spec: SectionSpec, facts: Facts) -> Plan:
    return _plan(spec, facts & spec.deciding_facts)


def _deciding(rules: tuple[Rule, ...], facts: Facts) -> Rule:
    for rule in rules:
        if rule.when is None or rule.when.holds(facts):
            return rule
    return Rule(Presence.UNDECIDED)


@cache
def _plan(spec: SectionSpec, facts: Facts) -> Plan:
    decided = {entry.key: _deciding(entry.rules, facts) for entry in spec.entries}
    return Plan(
        decided,
        frozenset(key for key, rule in decided.items() if rule.presence in _WANTED),
        frozenset(key for key, rule in decided.items() if rule.presence in _LEFT_OUT),
    )
