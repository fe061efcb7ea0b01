"""Try a mapping on a few hundred rows, to show how its columns will be understood."""

from dataclasses import dataclass, field
from functools import cached_property

from notices.ge06.findings import ERROR, Finding
from notices.ge06.messages import ExplainedError, Message, _, excerpt
from notices.ge06.readings import read_item
from notices.ge06.values.base import Kind
from notices.ge06.values.codes import Code
from notices.ge06.values.emission import Bandwidth
from notices.ge06.values.numbers import OverDipole, Power
from notices.ge06.values.text import Text

from ..columns import Column, column_named
from .cells import CellReader
from .composed_values import EDGES, FURTHER
from .groups import OUTSIDE, groups_of
from .layout import Feed, Layout
from .linked_sheets import Table, folded
from .mapping import Mapping
from .stations import Stations

_SPREAD_ROWS, _TELLING_ROWS, _SHOWN = 300, 200, 2
#: A column with more different words than this is hardly one of codes.
MOST_WORDS = 30


@dataclass(frozen=True)
class Sample:
    text: str
    understood: Message | str = ""
    refusal: Message | None = None


@dataclass
class Outcome:
    """What becomes of one column."""

    samples: list[Sample] = field(default_factory=list)
    #: Why a person should look at it.
    doubt: Message | None = None
    #: The item that its samples show, if that is worked out from several columns.
    worked_out: Message | None = None
    #: Of a column of codes, those that are no code as they stand.
    words: list[str] = field(default_factory=list)


def codes_of(target: str) -> Code | None:
    column = column_named(target)
    return column.item.kind if column and isinstance(column.item.kind, Code) else None


class Trial:
    def __init__(self, table: Table, mapping: Mapping) -> None:
        self.table, self.mapping = table, mapping
        self.layout = Layout(table, mapping, narrow=self._few)
        self.makes_stations = bool(mapping.choices) or not mapping.gives_the_type

    def _few(self, positions: list[int]) -> list[int]:
        """Rows from all over the sheet, and one for each frequency and each word, however rare."""
        few = set(positions[:: len(positions) // _SPREAD_ROWS + 1])
        telling = {
            folded(match.header)
            for match in self.mapping.matches
            if match.target in {"t_freq_assgn", *EDGES} or codes_of(match.target)
        }
        for index, header in enumerate(self.table.headers):
            if folded(header) in telling:
                by_cell = {self.table.rows[at][index]: at for at in positions}
                few.update([*by_cell.values()][:: len(by_cell) // _TELLING_ROWS + 1])
        return sorted(few)

    @cached_property
    def _kept(self) -> list[int]:
        """All rows if none is kept: then the frequency is likely to be misread."""
        left_out = {OUTSIDE, *(c.group for c in self.mapping.choices if c.profile is None)}
        groups = groups_of(self.layout) if self.makes_stations else []
        rows = sorted(row for group in groups if group.key not in left_out for row in group.rows)
        return rows or list(range(len(self.layout.positions)))

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.layout.findings if finding.is_error]

    def reference(self) -> str:
        """That of the first station; "" if there is none."""
        try:
            first = next(iter(Stations(self.layout, "")), None) if self.mapping.choices else None
        except ExplainedError:
            return ""  # a limit, which the preview explains; this page is where it is mended
        return first.notice.get("t_adm_ref_id") if first else ""

    def outcome(self, header: str) -> Outcome:
        index = self.table.headers.index(header)
        cells = {self.table.rows[self.layout.positions[row]][index]: row for row in self._kept}
        cells.pop("", None)
        feeds = [feed for feed in self.layout.feeds if feed.source == index]
        for feed in feeds:
            if column := FURTHER.get(feed.target) or column_named(feed.target):
                outcome = _read(column, feed, cells)
                outcome.worked_out = column.label if len(feeds) > 1 else None
                if not outcome.doubt and _lacks_unit(header, column.item.kind, feed, cells):
                    outcome.doubt = _("The column states no unit. Choose it.")
                return outcome
        return Outcome([Sample(excerpt(cell)) for cell in [*cells][:_SHOWN]])


def _lacks_unit(header: str, kind: Kind, feed: Feed, cells: dict[str, int]) -> bool:
    """Only where several units are usual. A key such as `t_pwr_dbw` implies its own."""
    if feed.habits.unit or header == feed.target:
        return False
    bare = (not any(map(str.isalpha, feed.text(row))) for row in cells.values())
    return isinstance(kind, Power | OverDipole | Bandwidth) and any(bare)


def _read(column: Column, feed: Feed, cells: dict[str, int]) -> Outcome:
    item, reader = column.item, CellReader(column.item, feed.habits)
    samples = []
    for cell, row in cells.items():
        text, finding = reader.read(feed.texts[row])
        value, flaws = read_item(item, text, typed=True)
        if finding and finding[0] is ERROR:
            samples.append(Sample(excerpt(cell), refusal=finding[2]))
        elif flaws:
            samples.append(Sample(excerpt(cell), refusal=flaws[0].message))
        else:
            understood = (value and not item.repeat and item.kind.echo(value)) or value
            samples.append(Sample(excerpt(cell), "" if value == understood == cell else understood))
    refused = [sample for sample in samples if sample.refusal]
    read = [sample for sample in samples if not sample.refusal]
    if isinstance(item.kind, Text):
        # Long names and foreign letters are mended later, for all notices at once.
        return Outcome([Sample(sample.text) for sample in samples[:_SHOWN]])
    outcome = Outcome([*refused[:1], *read][:_SHOWN])
    if isinstance(item.kind, Code):
        outcome.words = [cell for cell in cells if read_item(item, cell, typed=True)[1]]
    if len(outcome.words) > MOST_WORDS:
        outcome.words, outcome.doubt = [], _("Its words are too many to be codes.")
    elif refused and outcome.words:
        outcome.samples, outcome.doubt = read[:_SHOWN], _("Choose what each word means.")
    elif refused:
        outcome.doubt = _("Some of its values cannot be read.")
    return outcome
