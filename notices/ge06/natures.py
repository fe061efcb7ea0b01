"""Which natures of service go with a class of station.

>>> of_class("AL")
('OT', 'RC', 'RD', 'RG', 'RT')
"""

from functools import cache

from . import reference

LISTED = frozenset(row["code"] for row in reference.NATURES_OF_SERVICE)


@cache
def of_class(station_class: str) -> tuple[str, ...]:
    """Empty for a class that the Bureau's table does not name."""
    rows = reference.NATURES_OF_SERVICE
    return tuple(row["code"] for row in rows if station_class in row["station_classes"].split())
