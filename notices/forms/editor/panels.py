"""A titled part of the editor: the unit that is redrawn when its shape or messages change."""

from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import NamedTuple

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Field, Layout
from django import forms
from django.utils.translation import get_language

from notices.ge06 import Finding

from .aids import Aid
from .controls import Control


class Cell(NamedTuple):
    path: str
    azimuth: int
    text: str
    saved: str
    is_wrong: bool


class Grid(NamedTuple):
    cells: list[Cell]
    unit: str
    points: str
    centre: str
    rim: str


class Button(NamedTuple):
    #: A verb and a path, as `posted.changes_in` reads them.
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
    #: Whether the browser shows exactly this already.
    is_unchanged: bool = False

    @cached_property
    def digest(self) -> str:
        controls = [{**vars(control), "item": control.item.label} for control in self.controls]
        state = {**vars(self), "controls": controls, "is_unchanged": None}
        return blake2b(repr((state, get_language())).encode(), digest_size=8).hexdigest()

    @property
    def is_filled(self) -> bool:
        return bool(self.grid) or any(control.text for control in self.controls)

    @property
    def form(self) -> "PanelForm":
        return PanelForm(self.controls)


class PanelForm(forms.Form):
    """It only draws. A draft is saved however wrong it is, and the rulebook does the checking."""

    def __init__(self, controls: list[Control]) -> None:
        super().__init__(auto_id="%s")
        for control in controls:
            self.fields[control.path] = control.field()
            self.fields[control.path].control = control  # type: ignore[attr-defined]
        self.helper = FormHelper()
        self.helper.form_tag = self.helper.include_media = False
        self.helper.disable_csrf = True
        self.helper.layout = Layout(Field(*self.fields, template="editor/field.html"))
