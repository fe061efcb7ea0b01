"""A titled part of the editor: the unit that is redrawn when its shape or messages change."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from django.utils.translation import gettext

from notices.ge06 import Finding

from .aids import Aid
from .controls import Control, digest_of


class Cell(NamedTuple):
    path: str
    azimuth: int
    text: str
    saved: str
    is_wrong: bool


@dataclass
class Grid:
    cells: tuple[Cell, ...]
    unit: str
    points: str
    centre: str
    rim: str

    @property
    def is_folded(self) -> bool:
        return all(
            cell.text and cell.text == cell.saved and not cell.is_wrong for cell in self.cells
        )


_digest_of_cells = lru_cache(maxsize=256)(digest_of)


class Button(NamedTuple):
    #: A verb and a path, as `posted.batch_in` reads them.
    command: str
    label: str


@dataclass
class Panel:
    id: str
    title: str = ""
    help: str = ""
    depth: int = 0
    controls: list[Control] = field(default_factory=list)
    grid: Grid | None = None
    findings: list[Finding] = field(default_factory=list)
    add: Button | None = None
    remove: Button | None = None
    aids: list[Aid] = field(default_factory=list)
    #: For the map: what to draw, as JSON.
    sketch: str = ""
    #: The digests of the panels and fields that the browser shows already.
    drawn: str = ""

    @cached_property
    def digest(self) -> str:
        controls = [control.digest for control in self.controls]
        grid = self.grid and _digest_of_cells(self.grid.cells)
        return digest_of({**vars(self), "controls": controls, "grid": grid, "drawn": None})

    @property
    def folded(self) -> list[str]:
        """What waits behind its line "More"."""
        controls = (c for c in self.controls if c.is_folded)
        others = [
            gettext("Other natures of service") for c in self.controls if c.is_ticked and c.text
        ]
        return [str(control.item.label) for control in controls] + others

    @property
    def is_one_line(self) -> bool:
        return bool(self.controls) and all(control.is_folded for control in self.controls)

    @property
    def is_unchanged(self) -> bool:
        return self.digest in self.drawn

    @property
    def is_filled(self) -> bool:
        return bool(self.grid) or any(control.text for control in self.controls)

    def fields(self) -> list[tuple[Control, bool]]:
        """Each control, and whether the browser shows it already."""
        return [(control, control.digest in self.drawn) for control in self.controls]


@dataclass
class Part:
    """A topic or an antenna: a panel with those inside it, and a line in the list of sections."""

    panels: list[Panel]
    #: Its errors, in the order of its fields.
    lacks: list[Finding] = field(default_factory=list)

    @property
    def id(self) -> str:
        return f"part-{self.panels[0].id}"

    @cached_property
    def digest(self) -> str:
        return digest_of([panel.digest for panel in self.panels])

    @property
    def is_unchanged(self) -> bool:
        return self.digest in self.panels[0].drawn


@dataclass
class Row:
    """Parts that stand side by side."""

    kind: str
    parts: list[Part]

    @cached_property
    def digest(self) -> str:
        return digest_of([self.kind, *(part.digest for part in self.parts)])

    @property
    def is_unchanged(self) -> bool:
        return self.digest in self.parts[0].panels[0].drawn
