"""Find the column by which a register tells its stations apart, from edition to edition."""

import re

from .linked_sheets import Table
from .vocabulary import is_mostly_filled, own_header, words_of


def _set(listed: str) -> set[str]:
    return set(words_of(listed).split())


_KEY = _set(
    "id identifier number no nr num n code key ref reference numéro identifiant código "
    "nummer kennung номер код идентификатор"
)
_STATION = _set("station stn sta link hop liaison estación enlace funkstelle станции рэс линии")
_SITE = _set("site emplazamiento standort площадки объекта")
_MAST = _set("mast tower support sup mât pylône torre soporte мачты опоры")
#: A key of one of these would make a station of each sector.
_PART = _set(
    "antenna antenne antena ant aer антенны sector secteur sektor сектора cell cellule "
    "emitter émetteur transmitter band bande channel canal kanal канала row line ligne"
)
#: German joins the words: Standortnummer.
_JOINED = re.compile(r"(?<=\w\w\w)[ns]?(nummer|kennung)\b")


def station_key(table: Table, columns: dict[str, int]) -> str:
    """Its header; "" if there is none. `columns` are those that give items, by target."""
    place = [at for target, at in columns.items() if target.startswith(("t_lat", "t_long"))]
    joining = {lookup.key for lookup in table.lookups}
    candidates = []
    for index, header in enumerate(table.headers):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", own_header(table, index)).replace("№", "no ")
        words = set(_JOINED.sub(r" \1", words_of(spaced)).split())
        if index in columns.values() or not words & _KEY or words & _PART:
            continue
        if not is_mostly_filled(table, index):
            continue
        if words & _STATION:
            rank = 0
        elif words & _SITE:
            rank = 2
        elif words & _MAST:
            rank = 3
        elif _counts_rows(table, index) or not _tells_the_place(table, index, place):
            continue
        else:
            # A number under another name is a station's if a sheet says more about each.
            rank = 1 if index in joining else 4
        candidates.append((rank, index, header))
    return min(candidates)[2] if candidates else ""


def _counts_rows(table: Table, index: int) -> bool:
    return all(row[index].strip() == str(number) for number, row in enumerate(table.rows, 1))


def _tells_the_place(table: Table, index: int, place: list[int]) -> bool:
    """Unlike a postal code or an operator's number."""
    keys = {row[index] for row in table.rows}
    placed = {(row[index], *(row[at] for at in place)) for row in table.rows}
    return bool(place) and len(placed) <= 1.02 * len(keys)
