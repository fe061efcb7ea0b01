"""A mapping applied to one table: which rows count, and which column feeds which item."""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from notices.ge06.findings import ERROR, WARNING, Finding, Severity
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined, ngettext
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_SECTIONS, NOTICE_SECTIONS, NOTICES
from notices.ge06.rulebook.station import FREQUENCY
from notices.ge06.values.codes import Code
from notices.ge06.values.coordinates import Coordinate, may_be_metres
from notices.ge06.values.emission import Bandwidth, halves_of
from notices.ge06.values.numbers import DeliveredPower, Number, OverDipole, Power
from notices.ge06.values.radiators import mark_in, says_dipole, says_isotropic
from notices.ge06.values.times import Day

from ..columns import Column, Steps, column_named
from ..formats.sheet import letters
from ..shorthand import is_ditto, means_empty, unescaped
from .cells import CellReader, Habits, date_order_of, fits, is_open_date, packing_of, with_unit
from .composed_values import (
    COORDINATES,
    EDGES,
    FURTHER,
    PARTS,
    UNIT_COLUMNS,
    VIRTUAL_TARGETS,
    from_edges,
    from_parts,
    measured_column,
)
from .doubts import has_decimal_commas, is_grid_position
from .linked_sheets import LOOKED_UP, Table, folded
from .mapping import DATE_ORDERS, UNITS, Mapping, Match
from .shown_values import with_shown_unit
from .vocabulary import guess, is_stand_in

_SECTION_ORDER = list(dict.fromkeys([*(spec.key for spec in NOTICE_SECTIONS), *KNOWN_SECTIONS]))
_DESIGNATOR = ("t_bdwdth_cde", "t_emi_cls")
_POSITIONS_TRIED = 20


@dataclass
class Feed:
    """The texts for one target, one for each row that is kept."""

    target: str
    texts: list[str]
    #: The index of the column that a finding points to; None for a fixed value.
    source: int | None
    habits: Habits = field(default_factory=Habits)

    def text(self, row: int) -> str:
        return self.habits.replaced(self.texts[row])


#: The feeds of one section, each with its key and its reader.
Feeds = list[tuple[str, Feed, CellReader]]


class Layout:
    def __init__(
        self, table: Table, mapping: Mapping, narrow: Callable[[list[int]], list[int]] = list
    ) -> None:
        """`narrow` may pick some of the rows that pass the filters, as a sample."""
        self.table, self.mapping = table, mapping
        self.findings: list[Finding] = list(table.sheet.notes)
        #: Where the rows that are kept stand in the table.
        self.positions = narrow(self._filtered())
        self._guessed = self._guesses()
        self.feeds = self._matched()
        self.recognised = len(self.feeds) - len(self._guessed)
        numbers: set[str] = set()
        for feed in self.feeds:
            texts = set(feed.texts)
            self._read_shorthand(feed, texts)
            numbers.update(texts if _holds_numbers(feed) else ())
        self.feeds += [
            Feed(name, [value] * len(self.positions), None)
            for target, value in mapping.fixed
            if value.strip() and (name := self._known(target))
        ]
        self._combine()
        self.columns = [(c, feed) for feed in self.feeds if (c := column_named(feed.target))]
        for column, feed in self.columns:
            self._learn_habits(column, feed)
        if has_decimal_commas(numbers):
            for feed in filter(_holds_numbers, self.feeds):
                feed.habits.decimal_commas = True
        self._check_lookups()
        self.sections: Callable[[str], dict[Steps, Feeds]] = cache(self._sections)
        self._tell_guesses()
        self._check_for_grid()

    def number(self, row: int) -> int:
        return self.table.sheet.numbers[self.positions[row]]

    def cell(self, row: int, feed: Feed) -> str:
        return "" if feed.source is None else self.table.cell(self.positions[row], feed.source)

    def _report(self, code: str, message: Message, severity: Severity = ERROR) -> None:
        sheet = self.table.sheet
        placed = joined([excerpt(sheet.name), message], ": ")
        self.findings.append(Finding(severity, code, placed, line=sheet.header_number))

    def _filtered(self) -> list[int]:
        rows, headers = self.table.rows, list(map(folded, self.table.headers))
        kept = list(range(len(rows)))
        for chosen in self.mapping.filters:
            if not chosen.header or folded(chosen.header) not in headers:
                message = _(
                    "The filter's column “%(header)s” is missing.", header=excerpt(chosen.header)
                )
                self._report("mapping", message)
                return []
            try:
                index, keeps = headers.index(folded(chosen.header)), cache(chosen.test())
            except ExplainedError as error:
                self._report("mapping", error.message)
                return []
            kept = [position for position in kept if keeps(rows[position][index])]
        if len(kept) < len(rows):
            message = ngettext(
                "The filter left out %(count)s of %(rows)s row.",
                "The filter left out %(count)s of %(rows)s rows.",
                len(rows),
                count=len(rows) - len(kept),
                rows=len(rows),
            )
            self._report("filtered", message, WARNING)
        return kept

    def values(self, row: int, keys: Container[str], notice_type: str = "") -> dict[str, str]:
        """What a row gives for some items of the notice itself."""
        values: dict[str, str] = {}
        for key, feed, reader in self.sections(notice_type).get((), ()):
            if key in keys and feed.texts[row]:
                value, finding = reader.read(feed.texts[row])
                # Two failed formulas are not the same reference.
                if value and not (finding and finding[0] is ERROR):
                    values.setdefault(key, value)
        return values

    def _known(self, target: str) -> str:
        if column := column_named(target):
            return column.name
        if target not in VIRTUAL_TARGETS:
            self._report("mapping", _("No item is called “%(name)s”.", name=excerpt(target)))
            return ""
        return target

    def _guesses(self) -> dict[int, Match]:
        """Without a mapping, other headers than ours are read as the import page proposes."""
        headers = self.table.headers
        if self.mapping.matches or self.mapping.choices:
            return {}
        unknown = {at for at, header in enumerate(headers) if header and not column_named(header)}
        guesses = guess(self.table, UNITS) if unknown else {}
        return {
            at: Match(headers[at], *guesses[at])
            for at in sorted(unknown & guesses.keys())
            # Only a person can make an address the site's name, or a row several stations.
            if guesses[at][0] not in FURTHER and not is_stand_in(headers[at])
        }

    def _tell_guesses(self) -> None:
        for index, match in self._guessed.items():
            feed = next(feed for feed in self.feeds if feed.source == index)
            column, unit = column_named(match.target), feed.habits.unit
            label = column.label if column else VIRTUAL_TARGETS[match.target]
            told: dict[str, Message | str] = {"header": excerpt(match.header), "label": label}
            kind, severity = column and column.item.kind, WARNING
            is_bare = any(text and not any(map(str.isalpha, text)) for text in set(feed.texts))
            if isinstance(kind, Power | OverDipole) and is_bare and not match.unit:
                severity = ERROR
                message = _(
                    "The column “%(header)s” looks like “%(label)s”, but states no unit. "
                    "Put the unit in its header or in the next column.",
                    **told,
                )
            elif unit:
                message = _(
                    "The column “%(header)s” was read as “%(label)s”, in %(unit)s.",
                    unit=unit,
                    **told,
                )
            else:
                message = _("The column “%(header)s” was read as “%(label)s”.", **told)
            self._report("guessed-column", message, severity)

    def _read_shorthand(self, feed: Feed, texts: set[str]) -> None:
        """Empty the cells that say so, and point to a ditto mark that had nothing to repeat."""
        texts = {text for text in texts if feed.habits.replaced(text) == text}
        empties = {text for text in texts if means_empty(text) and not _is_value(text, feed.target)}
        for found, severity in ((set(filter(is_ditto, texts)), ERROR), (empties, WARNING)):
            if not found:
                continue
            rows = [row for row, text in enumerate(feed.texts) if text in found]
            text, cell = excerpt(feed.texts[rows[0]]), self.cell(rows[0], feed)
            if severity is ERROR:
                message = _(
                    "%(cell)s holds the ditto mark “%(text)s”, but no value stands above it. "
                    "Type the value, or empty the cell.",
                    cell=cell,
                    text=text,
                )
            else:
                message = _(
                    "Cells of one column were read as empty: %(count)s, the first “%(text)s” at "
                    "%(cell)s. If that text is meant, put an apostrophe before it.",
                    count=len(rows),
                    cell=cell,
                    text=text,
                )
            self._report("ditto" if severity is ERROR else "empty-word", message, severity)
        meant = {text: bare for text in texts if (bare := unescaped(text)) != text}
        if meant := meant | dict.fromkeys(empties, ""):
            feed.texts = [meant.get(text, text) for text in feed.texts]

    def _matched(self) -> list[Feed]:
        matches = {folded(match.header): match for match in self.mapping.matches}
        rows = [self.table.rows[position] for position in self.positions]
        feeds = []
        for index, header in enumerate(self.table.headers):
            match = matches.get(folded(header)) or self._guessed.get(index)
            if match is None and column_named(header):
                match = Match(header, header)
            if header and match is None and not self.mapping.choices:
                message = _(
                    "The column “%(header)s”%(letter)s is not known. "
                    "Match it to an item, or leave it out.",
                    header=excerpt(header),
                    letter=f" ({letters(index)})" if index < len(self.table.sheet.headers) else "",
                )
                self._report("unknown-column", message)
            elif match and match.target and (target := self._known(match.target)):
                self._check_unit(match)
                unit = self._marked_unit(header, match.unit, measured_column(target))
                habits = Habits(unit, {folded(old): new for old, new in match.replacements})
                feeds.append(Feed(target, [row[index] for row in rows], index, habits))
        return feeds

    def _marked_unit(self, header: str, unit: str, column: Column | None) -> str:
        """The mapped unit, with the header's dBi or e.i.r.p. unless it has a mark of its own."""
        own = header.rpartition(LOOKED_UP)[2]
        if column is None or mark_in(unit) or not says_isotropic(own):
            return unit
        kind = column.item.kind
        if isinstance(kind, DeliveredPower):
            return f"{unit} {OverDipole.isotropic_mark}".strip()  # each cell is refused, with why
        if not isinstance(kind, OverDipole):
            return unit
        if says_dipole(own):
            message = _(
                "The column “%(header)s” could hold %(dipole)s or %(isotropic)s values. "
                "Choose its unit, or name only one of them in its header.",
                header=excerpt(header),
                dipole=kind.dipole_mark,
                isotropic=kind.isotropic_mark,
            )
            self._report("mapping", message)
            return unit
        return f"{unit} {kind.isotropic_mark}".strip()

    def _check_unit(self, match: Match) -> None:
        column = measured_column(match.target)
        is_degrees = match.unit == "°" and match.target.endswith(":degrees")
        if match.unit and not is_degrees and not (column and fits(match.unit, column.item.kind)):
            message = _(
                "The unit %(unit)s of the column “%(header)s” does not fit “%(label)s”.",
                unit=excerpt(match.unit),
                header=excerpt(match.header),
                label=VIRTUAL_TARGETS.get(match.target) or (column.label if column else ""),
            )
            self._report("mapping", message)

    def _feed(self, target: str) -> Feed | None:
        return next((feed for feed in self.feeds if feed.target == target), None)

    def _texts(self, target: str) -> list[str]:
        """For each row, the cell of a virtual target, or else its fixed value."""
        feeds = [feed for feed in self.feeds if feed.target == target]
        if sum(feed.source is not None for feed in feeds) > 1:
            label = VIRTUAL_TARGETS.get(target, target)
            self._report("mapping", _("Two columns are matched to “%(label)s”.", label=label))
        rows = range(len(self.positions))
        return [next(filter(None, (feed.text(row) for feed in feeds)), "") for row in rows]

    def _combine(self) -> None:
        for unit_target, measured in UNIT_COLUMNS.items():
            self._take_shown_units(measured if self._feed(unit_target) else EDGES)
            if not (self._feed(unit_target) and (units := self._texts(unit_target))):
                continue
            for feed in self.feeds:
                if feed.target in measured and feed.source is not None:
                    pairs = zip(map(feed.habits.replaced, feed.texts), units, strict=True)
                    feed.texts = [with_unit(text, unit.strip()) for text, unit in pairs]
        self._combine_edges()
        self._split_designators()
        for column in COORDINATES:
            self._combine_parts(column)
        # Fixed values come last, since they only fill gaps.
        self.feeds.sort(key=lambda feed: feed.source is None)

    def _take_shown_units(self, targets: tuple[str, ...]) -> None:
        for feed in self.feeds:
            if feed.target in targets and (column := measured_column(feed.target)):
                feed.texts = [with_shown_unit(text, column.item) for text in feed.texts]

    def _split_designators(self) -> None:
        """The other half of 10M0G7W counts as a further column, which has to agree."""
        for feed in [feed for feed in self.feeds if feed.target in _DESIGNATOR]:
            found = {text: halves_of(feed.habits.replaced(text)) for text in set(feed.texts)}
            if halves := {text: both for text, both in found.items() if both}:
                own = _DESIGNATOR.index(feed.target)
                others = [halves[text][1 - own] if text in halves else "" for text in feed.texts]
                feed.texts = [halves[text][own] if text in halves else text for text in feed.texts]
                self.feeds.append(Feed(_DESIGNATOR[1 - own], others, feed.source))

    def _combine_edges(self) -> None:
        lower, upper = map(self._feed, EDGES)
        if lower and upper:
            work_out, units = cache(from_edges), (lower.habits.unit, upper.habits.unit)
            bands = [
                work_out(*edges, *units) for edges in zip(*map(self._texts, EDGES), strict=True)
            ]
            for at, (key, edge) in enumerate([(FREQUENCY.key, lower), ("t_bdwdth_cde", upper)]):
                self.feeds.append(Feed(key, [band[at] for band in bands], edge.source))
        elif lower or upper:
            self._report("mapping", _("A band needs both its lower and its upper edge."))

    def _combine_parts(self, column: Column) -> None:
        targets = [f"{column.name}:{part}" for part in PARTS]
        if not any(map(self._feed, targets)):
            return
        degrees = self._feed(targets[0]) or self._feed(column.name)
        if degrees is None:
            self._report("mapping", _("“%(label)s” lacks its degrees.", label=column.label))
            return
        degrees.target = targets[0]
        texts = list(map(from_parts, *map(self._texts, targets)))
        self.feeds.append(Feed(column.name, texts, degrees.source))
        if not self._feed(targets[3]) and any(text.startswith("0 ") for text in texts):
            message = _(
                "“%(label)s” has values at 0° and no hemisphere. They were read as east or "
                "north: check that none has lost its minus sign.",
                label=column.label,
            )
            self._report("hemisphere", message, WARNING)

    def _learn_habits(self, column: Column, feed: Feed) -> None:
        kind = column.item.kind
        if feed.source is None or not isinstance(kind, Coordinate | Day):
            return
        # The rows that the filter leaves out show the column's habits too.
        whole = {row[feed.source] for row in self.table.rows}
        if isinstance(kind, Coordinate):
            feed.habits.packed = "" if feed.habits.unit else packing_of(whole)
            return
        feed.habits.day_zero = self.table.sheet.day_zero
        chosen = self.mapping.date_order if self.mapping.date_order in DATE_ORDERS else ""
        feed.habits.date_order = date_order_of(whole) or chosen
        unsettled = (row for row, text in enumerate(feed.texts) if is_open_date(text))
        if not feed.habits.date_order and (row := next(unsettled, None)) is not None:
            message = _(
                "The column “%(header)s” does not show whether day or month comes first, as in "
                "“%(text)s” (%(cell)s). Choose the order, or write dates as YYYY-MM-DD.",
                header=excerpt(self.table.headers[feed.source]),
                text=excerpt(feed.texts[row]),
                cell=self.cell(row, feed),
            )
            self._report("date-order", message)

    def _check_for_grid(self) -> None:
        north, east = self._feed("t_lat"), self._feed("t_long")
        if not (north and east):
            return
        metres = set(filter(may_be_metres, set(north.texts)))
        bare = (row for row, text in enumerate(north.texts) if text in metres)
        tried = list(islice(bare, _POSITIONS_TRIED))
        areas = {row: self.values(row, {"t_ctry"}).get("t_ctry", "") for row in tried}
        rows = [r for r in tried if is_grid_position(north.texts[r], east.texts[r], areas[r])]
        if len(rows) * 2 > len(tried):
            message = _(
                "Coordinates such as %(east)s and %(north)s (%(cell)s) look like the easting and "
                "northing of a national grid or of UTM, in metres. As packed degrees they give no "
                "place in the station's area. Convert them to degrees (WGS 84).",
                east=excerpt(east.texts[rows[0]]),
                north=excerpt(north.texts[rows[0]]),
                cell=self.cell(rows[0], north),
            )
            self._report("grid", message, WARNING)

    def _check_lookups(self) -> None:
        for lookup in self.table.lookups:
            rows = self.table.rows
            lost = [at for at in self.positions if lookup.position(rows[at]) is None]
            if lost:
                message = _(
                    "Rows that find nothing in the sheet “%(other)s”: %(count)s, "
                    "the first at %(cell)s.",
                    other=excerpt(lookup.sheet.name),
                    count=len(lost),
                    cell=self.table.cell(lost[0], lookup.key),
                )
                self._report("lookup", message, WARNING)

    def _sections(self, notice_type: str) -> dict[Steps, Feeds]:
        """The feeds by section, in the rulebook's order."""
        sections: dict[Steps, Feeds] = {}
        for column, feed in self.columns:
            item = column.item_in(notice_type)
            is_foreign = item is None and notice_type and any(map(column.item_in, NOTICES))
            if not (feed.source is None and is_foreign):
                reader = CellReader(item or column.item, feed.habits)
                place = column.place(notice_type)
                sections.setdefault(place, []).append((column.key, feed, reader))
        return dict(sorted(sections.items(), key=lambda entry: _order(entry[0])))


def _holds_numbers(feed: Feed) -> bool:
    column = measured_column(feed.target) if feed.source is not None else None
    return column is not None and isinstance(column.item.kind, Number | Bandwidth)


def _is_value(word: str, target: str) -> bool:
    """Whether a word for "empty" means something else in this column."""
    word, column = word.strip(), column_named(target)
    if target.endswith(":hemisphere"):
        return word == "-"
    if column is None:
        return False
    if column.key == "t_site_name":
        return word.upper() in {"NONE", "BRAK", "NEMA", "NIL"}  # these are places too
    if column.key == "t_ant_dir" and word.upper() in {"N/D", "N.D."}:
        return True
    return isinstance(column.item.kind, Code) and bool(read_item(column.item, word, typed=True)[0])


def _order(place: Steps) -> list[tuple[int, int]]:
    last = len(_SECTION_ORDER)
    return [
        (_SECTION_ORDER.index(name) if name in _SECTION_ORDER else last, number)
        for name, number in place
    ]
