"""Lay a checked draft out as panels that hold just the fields which apply."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from django.utils.translation import get_language, gettext

from notices.content import grids
from notices.content.compound import BLOCK, block_of
from notices.content.edits import Conflict
from notices.content.labels import label_of
from notices.ge06 import CheckedNotice, Finding, Section
from notices.ge06.checked import CheckedSection
from notices.ge06.messages import ngettext
from notices.ge06.notice import SINGLE_SECTIONS, join_path, section_name, split_path
from notices.ge06.rulebook import KNOWN_SECTIONS, topics
from notices.ge06.rulebook.antennas import HEIGHTS, MAXIMUM_HEIGHT
from notices.ge06.rulebook.procedure import BAND, CATEGORY, CATEGORY_REASON, NOTICE_TYPE
from notices.ge06.schema import Item, Presence, SectionSpec
from notices.ge06.values.codes import Symbol
from notices.ge06.values.emission import EmissionClass

from .aids import Aid
from .code_lists import BLOCK_ITEM, blocks, lists_for, usual_emissions
from .controls import Control
from .panels import Button, Cell, Grid, Panel, Part, Row

#: Findings about what is merely not filled in yet. They are to do, not wrong.
TO_DO = frozenset({"required"})


#: One list for each administration that agreed, and one more. The last holds any that are left.
_MOST_LISTS = 30
_GRIDS = {key for key, spec in KNOWN_SECTIONS.items() if spec.is_grid}
_STATION = f"topic-{topics.BEFORE_SECTIONS.index(topics.STATION)}"


class Kept(NamedTuple):
    """A value or a section that the draft holds, and no field shows."""

    path: str
    label: str
    text: str
    findings: list[Finding]


@cache
def _in_editing_order(spec: SectionSpec) -> list[Item]:
    """The file's order, but with the coordinates as maps give them, and before a site's name."""
    items = [item for item in spec.items if item.key not in {"t_lat", "t_long"}]
    if "t_lat" in spec.item:
        at = spec.items.index(spec.item["t_long"])
        at = items.index(spec.item["t_site_name"]) if "t_site_name" in spec.item else at
        items[at:at] = [spec.item["t_lat"], spec.item["t_long"]]
    return items


# Every save lays the whole draft out, and changes one field of it.
@lru_cache(maxsize=256)
def _cells(path: str, spec: SectionSpec, texts: tuple[str, ...]) -> tuple[Cell, ...]:
    pairs = zip(spec.item, texts, strict=True)
    return tuple(
        Cell(join_path(path, key), int(key[-3:]), text, text, False) for key, text in pairs
    )


@lru_cache(maxsize=4096)
def _echo(item: Item, text: str, value: str, _language: str) -> str:
    echo = ", ".join(filter(None, (str(item.kind.echo(one)) for one in value.split("\n"))))
    adjustment = item.kind.adjustment(text)
    return f"{echo} ({adjustment})" if adjustment else echo


@lru_cache(maxsize=512)
def _texts_of(spec: SectionSpec, _language: str) -> tuple[str, str, str]:
    """Its label, its help, and the label of the button that adds one."""
    return str(spec.label), str(spec.help), gettext("Add: %(section)s") % {"section": spec.label}


class EditorLayout:
    def __init__(
        self,
        notice: Section,
        checked: CheckedNotice,
        administration: str,
        conflicts: Iterable[Conflict] = (),
        aids: Mapping[str, list[Aid]] = {},
    ) -> None:
        self._aids, self._language = aids, get_language() or ""
        self.notice, self.checked, self.administration = notice, checked, administration
        self._mine = {conflict.edit.path: conflict.edit for conflict in conflicts}
        self._findings: dict[str, list[Finding]] = defaultdict(list)
        for finding in checked.findings:
            if finding.code not in TO_DO:
                self._findings[finding.path].append(finding)
        self._shown: set[str] = set()
        self.panels = list(self._panels())
        self.kept = list(self._kept(notice, ""))

    def rows(self, sketch: dict[str, Any] | None) -> list[Row]:
        """The map stands beside the station, and the antennas beside each other."""
        rows: list[Row] = []
        for panel in self.panels:
            if panel.depth:
                rows[-1].parts[-1].panels.append(panel)
            elif panel.id.startswith("ANTENNA-") and rows[-1].kind == "antennas":
                rows[-1].parts.append(Part([panel]))
            else:
                kind = "antennas" if panel.id.startswith("ANTENNA-") else panel.id
                rows.append(Row(kind, [Part([panel])]))
        self._list_lacks([part for row in rows for part in row.parts])
        if sketch:
            beside = next((row for row in rows if row.kind == _STATION), rows[0])
            beside.kind = "station"
            beside.parts.append(Part([Panel("map-panel", sketch=json.dumps(sketch))]))
        return rows

    def _list_lacks(self, parts: list[Part]) -> None:
        errors = [finding for finding in self.checked.findings if finding.is_error]
        holders = {
            path: part
            for part in (parts if errors else [])
            for panel in part.panels
            for path in [panel.id, *(control.path for control in panel.controls)]
        }
        rank = {path: number for number, path in enumerate(holders)}

        def place(finding: Finding) -> str:
            """A grid's cell counts as its panel."""
            return finding.path if finding.path in holders else split_path(finding.path)[0]

        for finding in sorted(errors, key=lambda finding: rank.get(place(finding), 0)):
            holders.get(place(finding), parts[0]).lacks.append(finding)

    def _panels(self) -> Iterator[Panel]:
        root = self.checked.root
        if root is None:
            control = self._control(NOTICE_TYPE, self.notice, "", "", is_required=True)
            yield Panel("topic-0", str(topics.PROCEDURE), controls=[control])
            return
        by_topic = defaultdict(list)
        for control in [*self._band(root), *self._controls(root), *self._category(root)]:
            by_topic[control.item.topic].append(control)
        for number, topic in enumerate([*topics.BEFORE_SECTIONS, None, *topics.AFTER_SECTIONS]):
            if topic is None:
                yield from self._sections(root, depth=0)
            elif controls := by_topic[topic]:
                panel = Panel(f"topic-{number}", str(topic), controls=controls)
                panel.aids = self._aids.get(str(topic), [])
                yield panel

    def _band(self, root: CheckedSection) -> Iterator[Control]:
        band = root.source.values.get(BAND.key, "")
        if not (
            root.applies("t_freq_assgn") and (band or root.values.get("t_system_type") == "ND")
        ):
            return
        is_uplink = root.values["t_notice_type"] == "G13"
        choices, chosen = blocks(is_uplink, get_language()), block_of(root.source)
        chosen = chosen if any(value == chosen for value, _label in choices) else ""
        is_required = "t_freq_assgn" not in root.source.values
        yield Control(BLOCK, BLOCK_ITEM, chosen, chosen, is_required, lists=(choices,))
        if not (chosen or is_required) or BAND.key in self._mine:
            yield self._control(BAND, root.source, "", "")

    def _category(self, root: CheckedSection) -> Iterator[Control]:
        source = root.source
        if root.plan.rule["t_freq_assgn"].presence.applies:
            choice = source.values.get(CATEGORY.key, "")
            control = self._control(CATEGORY, source, "", choice.upper())
            yield replace(control, lists=((("", gettext("Automatic")), *control.lists[0]),))
            if choice:
                yield self._control(CATEGORY_REASON, source, "", "")

    def _controls(self, section: CheckedSection) -> Iterator[Control]:
        for item in _in_editing_order(section.spec):
            presence, typed = section.plan.rule[item.key].presence, section.source.values
            waits = presence is Presence.UNDECIDED and item.key not in typed
            if not presence.applies or waits or (not section.path and item.topic is None):
                continue
            value = section.values.get(item.key, "")
            required = presence is Presence.REQUIRED
            control = self._control(item, section.source, section.path, value, is_required=required)
            if item is MAXIMUM_HEIGHT and HEIGHTS.key in section.plan.wanted and not control.text:
                echo = gettext("From the 36 heights")
                control = replace(
                    control, text=value, echo=echo, is_worked_out=not control.findings
                )
            yield control

    def _control(
        self, item: Item, source: Section, parent: str, value: str, *, is_required: bool = False
    ) -> Control:
        path = join_path(parent, item.key)
        text, saved = self._texts(path, source.values.get(item.key, ""))
        lists = lists_for(item, self.checked, self.administration)
        echo = ""
        if value and text == saved and lists:
            text = value.replace("\n", " ")
        elif value and text == saved:
            echo = _echo(item, text, value, self._language)
        findings = tuple(self._findings.get(path, ()))
        aids = tuple(self._aids.get(path, ()))
        if isinstance(item.kind, Symbol) and item.repeat:
            lists *= min(len(text.split()) + 1, _MOST_LISTS)
        control = Control(path, item, text, saved, is_required, echo, findings, lists, aids)
        if isinstance(item.kind, EmissionClass):
            return replace(control, suggestions=usual_emissions(item, self._language))
        return control

    def _texts(self, path: str, stored: str) -> tuple[str, str]:
        """Until a conflict is settled, the field keeps what its user typed."""
        self._shown.add(path)
        mine = self._mine.get(path)
        return (mine.now, mine.was) if mine else (stored, stored)

    def _sections(self, parent: CheckedSection, depth: int) -> Iterator[Panel]:
        for spec in parent.spec.sections:
            presence, sections = parent.plan.rule[spec.key].presence, parent.named(spec.key)
            if not presence.applies or (presence is Presence.UNDECIDED and not sections):
                continue
            path = join_path(parent.path, spec.key)
            self._shown.add(path)
            if spec.key in SINGLE_SECTIONS:
                yield self._single(spec, parent, path, depth)
                continue
            name, about, add = _texts_of(spec, self._language)
            needed = spec.fewest if spec.key in parent.plan.wanted else 0
            for number, section in enumerate(sections, 1):
                self._shown.add(section.path)
                title = f"{name} {number}" if spec.most > 1 else name
                controls = list(self._controls(section))
                panel = Panel(section.path, title, about, depth, controls)
                if len(sections) > needed:
                    label = gettext("Remove: %(section)s") % {"section": title}
                    panel.remove = Button(f"remove:{section.path}", label)
                yield panel
                yield from self._sections(section, depth + 1)
            panel = Panel(path, depth=depth, findings=self._findings.get(path, []))
            if len(sections) < spec.most:
                if spec.key == "ANTENNA" and parent.values["t_notice_type"] != "G13":
                    is_link = parent.values["t_notice_type"] == "G11"
                    add = gettext("Add an antenna") if is_link else gettext("Add a sector")
                panel.add = Button(f"copy:{path}", add)
            if panel.add or panel.findings:
                yield panel

    def _single(self, spec: SectionSpec, parent: CheckedSection, path: str, depth: int) -> Panel:
        source = parent.source.find(spec.key) or Section(spec.key)
        values = next((s.values for s in parent.named(spec.key) if s.source is source), {})
        findings = list(self._findings.get(path, ()))
        name, about, _add = _texts_of(spec, self._language)
        panel = Panel(path, name, about, depth, findings=findings)
        panel.aids = self._aids.get(path, [])
        if not spec.is_grid:
            panel.controls = [
                self._control(item, source, path, values.get(item.key, "")) for item in spec.items
            ]
            return panel
        texts = tuple(source.values.get(key, "") for key in spec.item)
        cells = list(_cells(path, spec, texts))
        for number, cell in enumerate(cells) if self._mine or self._findings else ():
            text, saved = self._texts(cell.path, cell.text)
            wrong = self._findings.get(cell.path, [])
            if wrong and (pasted := grids.pasted_values(text)):
                message = ngettext(
                    "This %(count)s value does not fit from here to 350°.",
                    "These %(count)s values do not fit from here to 350°.",
                    len(pasted),
                )
                wrong = [replace(wrong[0], message=message)]
            findings += wrong
            cells[number] = cell._replace(text=text, saved=saved, is_wrong=bool(wrong))
        plot = grids.outline(values, is_attenuation=spec is not HEIGHTS)
        panel.grid = Grid(tuple(cells), spec.items[0].kind.unit, *plot)
        return panel

    def _kept(self, section: Section, path: str) -> Iterator[Kept]:
        # Keys without the prefix are the product's own notes, and go into no file.
        cells = KNOWN_SECTIONS[section.name].item if section.name in _GRIDS else ()
        hidden = {k: text for k, text in section.values.items() if k[:2] == "t_" and k not in cells}
        for child in section.children:
            below = join_path(path, child.step)
            if below in self._shown:
                yield from self._kept(child, below)
            elif not child.is_blank() or section_name(child.step) not in KNOWN_SECTIONS:
                hidden[child.step] = " ".join(child.flattened().values())
        for key, text in hidden.items():
            if (place := join_path(path, key)) not in self._shown:
                label = str(label_of(self.notice, place))
                yield Kept(place, label, text, self._findings.get(place, []))
