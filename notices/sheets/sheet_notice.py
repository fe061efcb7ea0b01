"""Make one notice of its rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from notices.ge06 import Section, limits
from notices.ge06.findings import ERROR, WARNING, Finding
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined, ngettext
from notices.ge06.notice import SINGLE_SECTIONS, join_path, section_name, split_path
from notices.ge06.rulebook.procedure import fragment_of

from .columns import ANTENNA, NOTICE_NUMBER, Steps
from .registers.layout import Feed, Feeds, Layout
from .registers.shown_values import CellFinding

#: Rows, each as its layout and its place among the rows that the layout keeps.
Rows = list[tuple[Layout, int]]


def _ranges(numbers: list[int]) -> str:
    """Row numbers in brief.

    >>> _ranges([3, 4, 5, 9])
    '3-5, 9'
    """
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [f"{first}-{last}" if last > first else str(first) for first, last in runs[:8]]
    return ", ".join(shown + ["…"] * (len(runs) > 8))


@dataclass(slots=True)
class SheetNotice:
    #: As a drafter would have typed it.
    notice: Section
    notice_type: str
    rows: Rows = field(repr=False)
    findings: list[Finding] = field(default_factory=list)
    #: By path, the values of later rows that disagree with the first.
    rivals: dict[str, list[str]] = field(default_factory=dict)
    section_count: int = 0
    #: For a station of a register: what its profile gives where the register does not, by path
    #: of names; where that comes from; and for a twin, the reference of its other end.
    supplied: Mapping[str, str] = field(default_factory=dict)
    origin: Message | None = None
    twin_of: str = ""

    @property
    def line(self) -> int:
        layout, row = self.rows[0]
        return layout.number(row)

    @property
    def place(self) -> Message:
        by_sheet: dict[str, list[int]] = {}
        for layout, row in self.rows:
            by_sheet.setdefault(excerpt(layout.table.sheet.name), []).append(layout.number(row))
        places = [
            _("%(sheet)s, rows %(rows)s", sheet=sheet, rows=_ranges(numbers))
            if len(numbers) > 1
            else _("%(sheet)s, row %(row)s", sheet=sheet, row=numbers[0])
            for sheet, numbers in by_sheet.items()
        ]
        return joined(places, "; ")

    def cell(self, path: str) -> str:
        """The cell that gave the value at a path, or that should have; "" if there is none."""
        if self.twin_of:
            return ""
        parent, key = split_path(path)
        place = tuple(
            (section_name(step), int(step.partition("-")[2] or 1))
            for step in filter(None, parent.split("."))
        )
        rows = self.rows
        if place and place[0][0] == "ANTENNA":
            rows, place = rows[place[0][1] - 1 : place[0][1]], (ANTENNA, *place[1:])
        blank = ""
        for layout, row in rows:
            for own_key, feed, _reader in layout.sections(self.notice_type).get(place, ()):
                if own_key == key and feed.source is not None:
                    if feed.texts[row]:
                        return layout.cell(row, feed)
                    blank = blank or layout.cell(row, feed)
        return blank


class _Assembly:
    def __init__(self, rows: Rows, notice_type: str) -> None:
        self.result = SheetNotice(Section("NOTICE"), notice_type, rows, section_count=len(rows))
        self.said: set[object] = set()
        self.first_cells: dict[str, str] = {}

    def report(self, remark: CellFinding, path: str, line: int) -> None:
        severity, code, message = remark
        key = split_path(path)[1]
        self.result.findings.append(Finding(severity, code, message, key, line, path=path))

    def add_row(self, layout: Layout, row: int, antenna: Section, *, fixed: bool) -> None:
        """Take a row's cells, or in the second round the fixed values for its gaps."""
        for place, feeds in layout.sections(self.result.notice_type).items():
            given = [one for one in feeds if one[1].texts[row] and (one[1].source is None) == fixed]
            if not given:
                continue
            if place[:1] == (ANTENNA,):
                section, path = self._descend(antenna, place[1:])
                path = join_path(antenna.step, path).rstrip(".")
            else:
                section, path = self._descend(self.result.notice, place)
            self._fill(section, path, given, layout, row)

    def _descend(self, section: Section, place: Steps) -> tuple[Section, str]:
        """The section at a place and its path, after adding whatever is missing on the way."""
        path = ""
        for name, number in place:
            siblings = section.named(name)
            for own in range(len(siblings) + 1, number + 1):
                single = own == 1 and name in SINGLE_SECTIONS
                siblings.append(Section(name, id="" if single else str(own)))
                section.children.append(siblings[-1])
                self.result.section_count += 1
            section = siblings[number - 1]
            path = join_path(path, section.step)
        if self.result.section_count > limits.SECTIONS_PER_NOTICE:
            raise self.refusal(limits.too_many_sections())
        return section, path

    def refusal(self, cause: Message) -> ExplainedError:
        return ExplainedError(joined([self.result.place, cause], ": "))

    def _fill(self, section: Section, path: str, feeds: Feeds, layout: Layout, row: int) -> None:
        values = section.values
        for key, feed, reader in feeds:
            value, remark = reader.read(feed.texts[row])
            if not value:
                continue
            if key not in values:
                values[key] = value
            elif feed.source is None:
                continue
            elif values[key] != value:
                self._disagree(
                    join_path(path, key), reader.item.label, values[key], value, (layout, row, feed)
                )
                continue
            # Once for each cell's text, and once for the 36 values of a grid.
            if remark and self._is_new(path if "@" in key and remark[0] is WARNING else remark):
                self.report(remark, join_path(path, key), layout.number(row))

    def _is_new(self, topic: object) -> bool:
        is_new = topic not in self.said
        self.said.add(topic)
        return is_new

    def _disagree(
        self, path: str, label: Message, first: str, second: str, at: tuple[Layout, int, Feed]
    ) -> None:
        layout, row, feed = at
        if self._is_new((path, second)):
            self.result.rivals.setdefault(path, []).append(second)
            if path not in self.first_cells:
                self.first_cells[path] = self.result.cell(path)
            message = _(
                "%(label)s: %(cell)s has “%(first)s”, but %(other)s has “%(second)s” for the same "
                "notice. Make them agree, or give each notice its own reference.",
                label=label,
                cell=self.first_cells[path],
                first=excerpt(first),
                other=layout.cell(row, feed),
                second=excerpt(second),
            )
            self.report((ERROR, "rows-disagree", message), path, layout.number(row))

    def drop_fragment(self) -> None:
        values = self.result.notice.values
        fragment, provision = values.pop("t_fragment", ""), values.get("t_prov", "")
        if fragment and not (provision and fragment == fragment_of(provision)):
            message = _(
                "The fragment “%(text)s” was left out: it follows from the provision.",
                text=excerpt(fragment),
            )
            self.report((WARNING, "repaired", message), "t_fragment", self.result.line)


def assemble(rows: Rows, notice_type: str) -> SheetNotice:
    assembly = _Assembly(rows, notice_type)
    if len(rows) > limits.REPEATS:
        raise assembly.refusal(
            ngettext(
                "These would be the antennas of one notice, past the limit of %(limit)s row. "
                "Give each notice its own reference.",
                "These would be the antennas of one notice, past the limit of %(limit)s rows."
                " Give each notice its own reference.",
                limits.REPEATS,
                limit=limits.REPEATS,
            )
        )
    antennas = [Section("ANTENNA", id=str(number)) for number in range(1, len(rows) + 1)]
    for fixed in (False, True) if rows[0][0].mapping.fixed else (False,):
        for (layout, row), antenna in zip(rows, antennas, strict=True):
            assembly.add_row(layout, row, antenna, fixed=fixed)
    assembly.drop_fragment()
    notice = assembly.result.notice
    notice.values.pop(NOTICE_NUMBER.key, None)
    if len(antennas) > 1 or not antennas[0].is_blank():
        notice.children[:0] = antennas
    return assembly.result
