"""A titled part of the editor: the unit that is redrawn when its shape or messages change."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Field, Layout
from django import forms
from django.utils.html import format_html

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
    cells: list[Cell]
    unit: str
    points: str
    centre: str
    rim: str

    @property
    def is_folded(self) -> bool:
        return all(
            cell.text and cell.text == cell.saved and not cell.is_wrong for cell in self.cells
        )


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
        return digest_of({**vars(self), "controls": controls, "drawn": None})

    @property
    def folded(self) -> list[str]:
        """What waits behind its line "More"."""
        controls = (c for c in self.controls if c.is_folded or (c.is_ticked and c.text))
        return [str(control.item.label) for control in controls]

    @property
    def is_one_line(self) -> bool:
        return bool(self.controls) and all(control.is_folded for control in self.controls)

    @property
    def is_unchanged(self) -> bool:
        return self.digest in self.drawn

    @property
    def is_filled(self) -> bool:
        return bool(self.grid) or any(control.text for control in self.controls)

    @property
    def form(self) -> "PanelForm":
        return PanelForm(self.controls, self.drawn)


@dataclass
class Part:
    """A topic or an antenna: a panel with those inside it, and a line in the list of sections."""

    panels: list[Panel]
    #: Its errors, in the order of its fields.
    lacks: list[Finding] = field(default_factory=list)


@dataclass
class Row:
    """Parts that stand side by side."""

    kind: str
    parts: list[Part]


@dataclass
class Unchanged:
    """Takes the place of a field in a crispy layout, and tells the browser to keep its own."""

    id: str

    def render(self, *_arguments: object, **_options: object) -> str:
        return format_html('<div id="{}" data-unchanged></div>', self.id)


class PanelForm(forms.Form):
    """It only draws. A draft is saved however wrong it is, and the rulebook does the checking."""

    def __init__(self, controls: list[Control], drawn: str) -> None:
        super().__init__(auto_id="%s")
        parts: list[object] = []
        for control in controls:
            if control.digest in drawn:
                parts.append(Unchanged(f"{control.path}-field"))
                continue
            parts.append(Field(control.path, template="editor/field.html"))
            self.fields[control.path] = control.field()
            self.fields[control.path].control = control  # type: ignore[attr-defined]
        self.helper = FormHelper()
        self.helper.form_tag = self.helper.include_media = False
        self.helper.disable_csrf = True
        self.helper.layout = Layout(*parts)
