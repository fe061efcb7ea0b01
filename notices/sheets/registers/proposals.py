"""Propose a mapping for a register, and list what a person may choose instead."""

from dataclasses import dataclass
from itertools import islice

from notices.ge06.messages import Message, _, excerpt
from notices.ge06.rulebook import NOTICES

from ..columns import NOTICE_NUMBER, columns_for
from ..formats.workbook import Workbook
from .composed_values import VIRTUAL_TARGETS
from .linked_sheets import Table, table_of
from .mapping import UNITS, Mapping, Match
from .station_keys import station_key
from .vocabulary import guess


@dataclass(frozen=True)
class Source:
    header: str
    samples: list[str]


def targets() -> list[tuple[Message, list[tuple[str, Message]]]]:
    """The usual targets, grouped for a select. Any other column's name is a target too."""
    groups: dict[Message, dict[str, Message]] = {}
    for notice_type, spec in NOTICES.items():
        for column in columns_for(notice_type):
            if any(column.name in group for group in groups.values()):
                continue
            section = spec
            for name, _number in column.place(notice_type)[:2]:
                section = section.section[name]
            heading = column.item.topic if section is spec and column.item.topic else section.label
            groups.setdefault(heading, {})[column.name] = column.label
    groups[_("Worked out from several columns")] = VIRTUAL_TARGETS
    groups[_("Rows")] = {NOTICE_NUMBER.name: NOTICE_NUMBER.label}
    return [(heading, list(group.items())) for heading, group in groups.items()]


def sources(table: Table) -> list[Source]:
    """The columns that a sheet offers, with their first few different values."""
    found = []
    for index, header in enumerate(table.headers):
        if header:
            cells = islice(filter(None, (row[index] for row in table.rows)), 1_000)
            found.append(Source(header, [excerpt(text) for text in [*dict.fromkeys(cells)][:4]]))
    return found


def propose(workbook: Workbook, sheet: str = "") -> Mapping:
    """Likely matches, for a person to confirm. Columns that suggest nothing get no match."""
    names = [sheet] if sheet else [one.name for one in workbook.sheets[:20]]
    tables = (table_of(workbook, name) for name in names)
    guesses, table = max(
        ((guess(table, UNITS), table) for table in tables),
        key=lambda pair: (
            bool(pair[1].rows),
            len(pair[0]) > 1 and not pair[1].sheet.is_hidden,
            len(pair[0]),
            len(pair[1].rows),
        ),
    )
    matches = tuple(Match(table.headers[index], *guesses[index]) for index in sorted(guesses))
    columns = {target: index for index, (target, _unit, _words) in guesses.items()}
    if "t_adm_ref_id" in columns:
        return Mapping(table.sheet.name, matches)
    key = station_key(table, columns)
    return Mapping(
        table.sheet.name, matches, group_by_identity=True, reference_from=(key,) if key else ()
    )
