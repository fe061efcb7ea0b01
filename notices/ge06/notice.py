"""A notice as a tree of sections that hold text, whether that text is right or not.

A path names one place in the tree: the steps down to it, then the key, joined by dots.
Repeated sections carry an id, so a path stays true while their siblings come and go.

>>> notice = Section("NOTICE")
>>> notice.add("ANTENNA").values["t_polar"] = "V"
>>> notice.flattened()
{'ANTENNA-1.t_polar': 'V'}
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

#: Sections that occur at most once in their parent, and so need no id.
SINGLE_SECTIONS = frozenset({"ANT_HGT", "ANT_DIAGR_H", "ANT_DIAGR_V", "COORD"})


@dataclass(slots=True)
class Section:
    name: str
    #: Text by key. The values of a repeated key are parted by line feeds.
    values: dict[str, str] = field(default_factory=dict)
    children: list["Section"] = field(default_factory=list)
    id: str = field(default="", compare=False)
    #: Where the section stands in its file, if it comes from one.
    line: int | None = field(default=None, compare=False, repr=False)
    #: Runs of its `key=` lines in that file, each with the number of its first line.
    runs: tuple[tuple[int, str], ...] = field(default=(), compare=False, repr=False)

    def line_of(self, key: str, occurrence: int = 0) -> int | None:
        """Worked out on demand, since few lines are ever asked about."""
        for first, text in self.runs:
            parts = f"\n{text}".split(f"\n{key}=")
            if occurrence < len(parts) - 1:
                return first + occurrence + "".join(parts[: occurrence + 1]).count("\n")
            occurrence -= len(parts) - 1
        return None

    @property
    def step(self) -> str:
        return f"{self.name}-{self.id}" if self.id else self.name

    def named(self, name: str) -> list["Section"]:
        return [child for child in self.children if child.name == name]

    def add(self, name: str) -> "Section":
        """Append an empty sub-section under the first free id."""
        taken = set()
        for sibling in self.children:
            if sibling.name == name:
                taken.add(sibling.id)
        number = len(taken) + 1
        while (free := str(number)) in taken:
            number += 1
        child = Section(name, {}, [], "" if name in SINGLE_SECTIONS and not taken else free)
        self.children.append(child)
        return child

    def find(self, path: str, *, create: bool = False) -> "Section | None":
        """The section at a path. `create` adds missing single sections, never repeated ones."""
        section = self
        for step in filter(None, path.split(".")):
            child = next((child for child in section.children if child.step == step), None)
            if child is None:
                if not (create and step in SINGLE_SECTIONS):
                    return None
                child = section.add(step)
            section = child
        return section

    def get(self, path: str) -> str:
        parent, key = split_path(path)
        section = self.find(parent)
        return section.values.get(key, "") if section else ""

    def set(self, path: str, text: str) -> None:
        """Store text at a path; empty text clears it. KeyError if its section is gone."""
        parent, key = split_path(path)
        section = self.find(parent, create=True)
        if section is None:
            raise KeyError(parent)
        if text:
            section.values[key] = text
        else:
            section.values.pop(key, None)

    def walk(self, path: str = "") -> Iterator[tuple[str, "Section"]]:
        yield path, self
        for child in self.children:
            yield from child.walk(join_path(path, child.step))

    def flattened(self) -> dict[str, str]:
        return {
            join_path(path, key): text
            for path, section in self.walk()
            for key, text in section.values.items()
        }

    def is_blank(self) -> bool:
        return not any(map(str.strip, self.values.values())) and all(
            child.is_blank() for child in self.children
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "id": self.id,
            "values": dict(self.values),
            "sections": [child.to_json() for child in self.children],
        }

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Section":
        children = [Section.from_json(child) for child in stored["sections"]]
        return Section(stored["name"], dict(stored["values"]), children, stored["id"])

    def copy(self) -> "Section":
        return Section(self.name, dict(self.values), [c.copy() for c in self.children], self.id)


def join_path(parent: str, step: str) -> str:
    return f"{parent}.{step}" if parent else step


def split_path(path: str) -> tuple[str, str]:
    parent, _dot, last = path.rpartition(".")
    return parent, last


def section_name(step: str) -> str:
    return step.partition("-")[0]
