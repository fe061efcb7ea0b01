"""Which stations a register still has a row for, even one that is left out or hard to read."""

import re
from dataclasses import replace

from notices.ge06.values.coordinates import degrees_of

from ..formats.workbook import Workbook
from ..reader import layouts_of
from .groups import span_of
from .layout import Layout
from .mapping import Mapping
from .stations import Stations

Position = tuple[float, float]
_READ = ("t_adm_ref_id", "t_freq_assgn", "t_lat", "t_long", "t_zone_id")
_COORDINATE = re.compile(r"[+-][0-9]{6,7}")


class Presence:
    """In its sets, None stands for a cell that cannot be read, and so may hold anything."""

    def __init__(self, workbook: Workbook, mapping: Mapping) -> None:
        self._references: set[str] = set()
        self._keys: set[tuple[str, float | None]] = set()
        self._places: set[tuple[Position | None, float | None]] = set()
        for layout in layouts_of(workbook, replace(mapping, filters=()))[0]:
            stations = Stations(layout, "") if mapping.choices else None
            for row in range(len(layout.positions)):
                self._add(layout, row, stations)

    def _add(self, layout: Layout, row: int, stations: Stations | None) -> None:
        values = layout.values(row, _READ)
        if reference := values.get("t_adm_ref_id", "").strip():
            self._references.add(reference)
            return
        block = span_of(layout, row) if stations is not None else None
        text = (block.as_values() if block else values).get("t_freq_assgn", "")
        frequency = float(text) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) else None
        if stations is not None and (key := stations.key_of(row)):
            self._references.add(f"{key}-{text}")
            self._keys.add((key, frequency))
            return
        latitude, longitude = values.get("t_lat", ""), values.get("t_long", "")
        is_placed = _COORDINATE.fullmatch(latitude) and _COORDINATE.fullmatch(longitude)
        position = (degrees_of(latitude), degrees_of(longitude)) if is_placed else None
        self._places.add((position, frequency))

    def may_hold(self, reference: str, frequency: float | None, position: Position | None) -> bool:
        key = reference.rpartition("-")[0]
        places = {(position, frequency), (position, None), (None, frequency)} - {(None, None)}
        return bool(
            reference in self._references
            or {(key, frequency), (key, None), (reference, None)} & self._keys
            or places & self._places
        )
