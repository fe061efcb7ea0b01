"""Lay notices out as one table: the columns in use, and a row for each antenna."""

import re
from collections.abc import Iterable, Iterator

from notices.ge06 import Section
from notices.ge06.readings import read_item
from notices.ge06.rulebook import NOTICES
from notices.ge06.rulebook.procedure import DRAFT_ITEMS, NOTICE_TYPE
from notices.ge06.schema import Item
from notices.ge06.values.base import plain
from notices.ge06.values.coordinates import Coordinate
from notices.ge06.values.times import Day

from .columns import NOTICE_NUMBER, Column, cells_of, type_of
from .registers.doubts import POINT_BEFORE_THREE, as_thousands

_REFERENCE = Column((), "t_adm_ref_id")
#: Always there, so that the header of the emptiest drafts is still known for one.
_OPENING = (*(Column((), key) for key in (NOTICE_TYPE.key, "t_prov", "t_action")), _REFERENCE)


class NoticeRows:
    """The header depends on every notice, so the rows wait here, each text held once."""

    def __init__(self, notices: Iterable[Section]) -> None:
        self._rows: list[tuple[int, int, tuple[str, ...]]] = []
        self._layouts: dict[tuple[Column, ...], int] = {}
        texts: dict[str, str] = {}
        types: set[str] = set()
        references: set[str] = set()
        needs_numbers = False
        for number, notice in enumerate(notices, 1):
            rows = cells_of(notice)
            types.add(type_of(notice.values.get(NOTICE_TYPE.key, "")))
            if reference := plain(rows[0].get(_REFERENCE, "")).casefold():
                needs_numbers |= reference in references
                references.add(reference)
            else:
                needs_numbers |= len(rows) > 1 or not any(map(str.strip, rows[0].values()))
            for cells in rows:
                layout = self._layouts.setdefault(tuple(cells), len(self._layouts))
                shared = tuple(map(texts.setdefault, cells.values(), cells.values()))
                self._rows.append((number, layout, shared))
        used = {column for layout in (_OPENING, *self._layouts) for column in layout}
        self._numbered = needs_numbers
        self._like_thousands = set(filter(POINT_BEFORE_THREE.fullmatch, texts))
        self.columns = [NOTICE_NUMBER] * needs_numbers + _in_order(used, types)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[list[tuple[int, str]]]:
        """Each row's filled cells, with the index of their columns."""
        index = {column: position for position, column in enumerate(self.columns)}
        positions = [[index[column] for column in layout] for layout in self._layouts]
        items = [column.item for column in self.columns]
        open_to_doubt = {
            at for at, item in enumerate(items) if isinstance(item.kind, Coordinate | Day)
        }
        for number, layout, texts in self._rows:
            cells = [
                (at, _settled(items[at], text))
                if at in open_to_doubt or text in self._like_thousands
                else (at, text)
                for at, text in zip(positions[layout], texts, strict=True)
            ]
            yield [(0, str(number)), *cells] if self._numbered else cells


def _settled(item: Item, text: str) -> str:
    """Import reads dates, short coordinates and 2.000 by the other cells. These must not be."""
    if isinstance(item.kind, Day) or as_thousands(item, text):
        return read_item(item, text, typed=True)[0] or text
    if not isinstance(item.kind, Coordinate):
        return text
    return f"{text.strip()}°" if re.fullmatch(r"[+-]?[0-9]{1,3}(\.0)?", plain(text)) else text


def _in_order(columns: set[Column], types: set[str]) -> list[Column]:
    """The rulebook's order. Where the types differ on it, the first that is in use decides."""
    ranked = sorted(NOTICES, key=lambda notice_type: notice_type not in types)
    entries: dict[str, list[str]] = {}
    for spec in (spec for notice_type in ranked for spec in NOTICES[notice_type].walk()):
        keys, position = entries.setdefault(spec.key, []), 0
        for entry in spec.entries:
            if entry.key not in keys:
                keys.insert(position, entry.key)
            position = keys.index(entry.key) + 1
    entries["NOTICE"] += DRAFT_ITEMS

    def rank(column: Column) -> list[tuple[int, str, int]]:
        ranks, parent = [], "NOTICE"
        for name, number in (*column.place(ranked[0]), (column.key, 0)):
            keys = entries.get(parent, [])
            ranks.append((keys.index(name) if name in keys else len(keys), name, number))
            parent = name
        return ranks

    return sorted(columns, key=lambda column: (rank(column), column.name))
