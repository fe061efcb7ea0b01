"""The code lists in data/. Each file names its source in its first lines."""

import csv
from pathlib import Path

from .messages import Message

DATA = Path(__file__).parent / "data"

#: The two bands of the Agreement, in MHz.
VHF, UHF = (174.0, 230.0), (470.0, 862.0)


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def table(name: str) -> list[dict[str, str]]:
    return read_table(DATA / f"{name}.csv")


def meanings(rows: list[dict[str, str]], code: str, meaning: str) -> dict[str, Message]:
    return {row[code]: Message(row[meaning]) for row in rows}


def in_planning_area(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    return [row for row in rows if row["in_planning_area"] == "yes"]


def band_of(megahertz: float) -> tuple[float, float] | None:
    band = VHF if megahertz <= VHF[1] else UHF
    return band if band[0] <= megahertz <= band[1] else None


AREAS = table("areas")
ADMINISTRATIONS = table("administrations")
STATION_CLASSES = table("station_classes")
NATURES_OF_SERVICE = table("nature_of_service")
POLARIZATIONS = table("polarizations")
POWER_TYPES = table("power_types")
EMISSION_SYMBOLS = table("emission_symbols")
SYSTEM_TYPES = table("system_types")
PRIMARY_ALLOCATIONS = table("primary_allocations")
LATER_ALLOCATIONS = table("later_allocations")
NO_9_21 = table("no_9_21")
BANDS = table("bands")

AREA_NAMES = meanings(AREAS, "symbol", "name")
ADMINISTRATION_NAMES = meanings(ADMINISTRATIONS, "symbol", "name")
#: Empty for an area that no administration notifies for.
ADMINISTRATION_OF = {area["symbol"]: area["administration"] for area in AREAS}


def own_areas(administration: str) -> tuple[str, ...]:
    """An administration's home area; Palestine has two, and neither bears its symbol."""
    if administration in AREA_NAMES:
        return (administration,)
    return tuple(
        a["symbol"] for a in AREAS if administration and a["administration"] == administration
    )


def translatable_texts() -> list[str]:
    """The names and meanings that users see, for the message catalogue."""
    columns = [
        (AREAS, "name"),
        (ADMINISTRATIONS, "name"),
        (STATION_CLASSES, "name"),
        (NATURES_OF_SERVICE, "meaning"),
        (SYSTEM_TYPES, "meaning"),
        (BANDS, "name"),
        (POLARIZATIONS, "meaning"),
        (POWER_TYPES, "name"),
        (EMISSION_SYMBOLS, "meaning"),
        (EMISSION_SYMBOLS, "position_name"),
        (LATER_ALLOCATIONS, "radio_regulations_say"),
    ]
    return sorted({row[column] for rows, column in columns for row in rows})
