"""A profile is a partial notice with a name. It fills gaps, and never replaces a value.

>>> BUILT_IN["lte"].values["ANTENNA.t_pwr_xyz"]
'Y'
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from notices.ge06 import CheckedNotice, Section
from notices.ge06.checked import CheckedSection
from notices.ge06.findings import ERROR
from notices.ge06.messages import Message
from notices.ge06.notice import join_path, split_path
from notices.ge06.readings import read_item
from notices.ge06.reference import read_table
from notices.ge06.rulebook import station, topics
from notices.ge06.rulebook.procedure import BAND
from notices.ge06.schema import Item

from .causes import names_in
from .shape import furnish

Check = Callable[[Section], CheckedNotice]


@dataclass(frozen=True)
class Profile:
    #: Never changes: "lte" for a built-in profile, "own-12" for an administration's.
    key: str
    name: Message | str
    notice_type: str
    #: Text as it is typed, by path of names, such as `ANTENNA.RX_STATION.t_radius`.
    values: Mapping[str, str]
    description: Message | str = ""

    @property
    def is_imt(self) -> bool:
        return self.values.get("t_system_type", "").strip().upper() == "ND"

    def suits(self, notice: Section) -> bool:
        """A notice that has no type yet takes the profile's."""
        return notice.get("t_notice_type").strip().upper() in {"", self.notice_type}

    def fill(self, notice: Section, check: Check) -> list[str]:
        """Fill the gaps of a notice that it suits, and give the paths that got a value."""
        if not self.suits(notice):
            return []
        if notice.get("t_notice_type").strip():
            return fill_gaps(notice, self.values, check)
        notice.set("t_notice_type", self.notice_type)
        return ["t_notice_type", *fill_gaps(notice, self.values, check)]

    def to_json(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "name": self.name.template if isinstance(self.name, Message) else self.name,
            "notice_type": self.notice_type,
            "values": dict(self.values),
        }

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Profile":
        key, name = stored["key"], stored["name"]
        is_built_in = name in translatable_texts() and not key.startswith("own-")
        return Profile(
            key, Message(name) if is_built_in else name, stored["notice_type"], stored["values"]
        )


def _built_in(row: dict[str, str]) -> Profile:
    key, name, description, notice_type, *_items = row.values()
    values = {path: text for path, text in row.items() if text and _key(path).startswith("t_")}
    return Profile(key, Message(name), notice_type, values, Message(description))


def _key(path: str) -> str:
    return split_path(path)[1]


_ROWS = read_table(Path(__file__).with_suffix(".csv"))
BUILT_IN = {row["key"]: _built_in(row) for row in _ROWS}


def translatable_texts() -> list[str]:
    return [row[column] for row in _ROWS for column in ("name", "description")]


def fill_gaps(notice: Section, values: Mapping[str, str], check: Check) -> list[str]:
    """A section's value goes to each such section, if it applies there and is no error there."""
    furnish(notice, check)
    if _has_another_frequency(notice, values):
        values = {path: text for path, text in values.items() if path not in _OF_THE_FREQUENCY}
    gaps = {
        join_path(place, _key(path)): text
        for place, section in notice.walk()
        for path, text in values.items()
        if split_path(path)[0] == names_in(place) and not section.get(_key(path)).strip()
    }
    # All go in before any is judged, since one value decides whether another applies.
    for path, text in gaps.items():
        notice.set(path, text)
    while misfits := gaps.keys() - _fitting(check(notice)):
        for path in misfits:
            notice.set(path, "")
            del gaps[path]
    return list(gaps)


_OF_THE_FREQUENCY = {BAND.key, "t_freq_carr"}


def _has_another_frequency(notice: Section, values: Mapping[str, str]) -> bool:
    item = station.FREQUENCY
    own, given = (
        read_item(item, text, typed=True)[0]
        for text in (notice.get(item.key), values.get(item.key, ""))
    )
    return bool(own) and own != given


def _fitting(checked: CheckedNotice) -> set[str]:
    sections = checked.root.walk() if checked.root else []
    right = {join_path(section.path, key) for section in sections for key in section.values}
    errors = {finding.path for finding in checked.findings if finding.severity is ERROR}
    return (right | {BAND.key}) - errors


#: These belong to one station alone, as do targets and all that concerns the procedure.
_NEVER_KEPT = {
    *(item.key for item in (*station.SITE, station.SITE_ALTITUDE, *station.IDENTIFICATION)),
    "t_eff_hgtmax",
    "t_fragment",
}
_KEPT_SECTIONS = {"NOTICE", "ANTENNA", "RX_STATION", "TX_STATION"}
#: These mostly differ from one station to the next. The density is worked out from the power.
_SELDOM_SHARED = {
    "t_azm_max_e",
    "t_hgt_agl",
    "t_pwr_dens",
    "t_d_adm_ntc",
    "t_d_inuse",
    "t_d_expiry",
    "t_remarks",
}


class Keepable(NamedTuple):
    """A value of a draft that a profile could hold."""

    path: str
    item: Item
    text: str
    #: What the value means, or how it is understood.
    echo: str
    #: Whether another antenna or area of the draft has another value.
    varies: bool

    @property
    def is_echoed(self) -> bool:
        """Whether the echo repeats the text, as “806 MHz” does “806”."""
        return not self.text.isalpha() and self.echo.startswith(self.text)

    @property
    def is_suggested(self) -> bool:
        return not self.varies and self.item.key not in _SELDOM_SHARED


def keepable(checked: CheckedNotice) -> list[Keepable]:
    """The values that are right. Of several antennas or areas, the first that has one gives it."""
    found: dict[str, Keepable] = {}
    sections = checked.root.walk() if checked.root else []
    for section in sections:
        for item, value in _keepable_in(section):
            path = join_path(names_in(section.path), item.key)
            alike = (other for other in sections if other.spec is section.spec)
            varies = any(other.values.get(item.key, value) != value for other in alike)
            echo = ", ".join(filter(None, (str(item.kind.echo(v)) for v in value.split("\n"))))
            text = section.source.values.get(item.key, value)
            found.setdefault(path, Keepable(path, item, text, echo, varies))
    return list(found.values())


def _keepable_in(section: CheckedSection) -> Iterator[tuple[Item, str]]:
    if section.spec.key not in _KEPT_SECTIONS:
        return
    if band := read_item(BAND, section.source.get(BAND.key), typed=True)[0]:
        yield BAND, band
    for item in section.spec.items:
        is_own = item.key in _NEVER_KEPT or item.key.startswith("t_trg_")
        if item.key in section.values and not is_own and item.topic != topics.PROCEDURE:
            yield item, section.values[item.key]
