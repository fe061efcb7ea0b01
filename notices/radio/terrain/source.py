"""A terrain file, known by its extent until its heights are needed."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from pathlib import Path

#: South, west, north and east, in degrees.
Bounds = tuple[float, float, float, float]

#: The most that one file may take, as it comes and once it is unpacked or decoded.
MOST_BYTES = 100_000_000


@dataclass(frozen=True)
class Source:
    #: The file's name. Its ending tells the format.
    name: str
    #: Changes when the content does; loaded heights are cached by it.
    key: Hashable
    bounds: Bounds
    read: Callable[[], bytes]
    #: Only for the operator's files, of which a large GeoTIFF is read in part.
    path: Path | None = None
    #: What its licence asks to be said wherever its heights are used.
    credit: str = ""

    @property
    def is_sea(self) -> bool:
        return self.name.lower().endswith(".sea")
