"""Why a notice is not ready, in words that are the same for every notice with that fault.

>>> stored = " empty:t_polar long:t_site_name "
>>> [cause.meaning for cause in causes_in("G13", stored)]
['empty:G12:ANTENNA.t_polar', 'long::t_site_name']
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from notices.ge06 import CheckedNotice, Finding, Section
from notices.ge06.notice import section_name, split_path
from notices.ge06.rulebook import KNOWN_ITEMS, KNOWN_SECTIONS, NOTICES
from notices.ge06.rulebook.antennas import RECEIVING_ANTENNA
from notices.ge06.rulebook.procedure import DRAFT_ITEMS
from notices.ge06.schema import Item

from . import site_names


class Fault(StrEnum):
    EMPTY = "empty"
    WRONG = "wrong"
    #: These two are faults of site names. A name that has both counts as foreign.
    LONG = "long"
    FOREIGN = "foreign"


HEIGHT_KEYS = frozenset({"t_site_alt", "ANT_HGT", "t_eff_hgtmax"})
#: The meanings of gaps in several items that are filled together.
HEIGHTS, CENTRE = "heights", "centre"
#: One answer serves every type of notice.
_OF_ANY_TYPE = {
    *("t_site_name", "t_ctry", "t_lat", "t_long", "t_adm_ref_id", "t_addr_code", "t_d_inuse"),
    *("t_op_hh_fr", "t_op_hh_to", "t_pwr_dens", "t_azm_max_e"),
}
#: Where a G12 holds what a G13 says of the same base station. The rest is of the mobiles.
_IN_A_G12 = {
    **{item.key: f"ANTENNA.{item.key}" for item in RECEIVING_ANTENNA},
    **{
        f"ANTENNA.TX_STATION.{key}": f"ANTENNA.RX_STATION.{key}"
        for key in ("t_geo_type", "t_radius", "t_zone_id")
    },
    "t_system_type": "t_system_type",
    "t_nat_srv": "t_nat_srv",
}
_KNOWN = {*KNOWN_ITEMS, *KNOWN_SECTIONS, *DRAFT_ITEMS}


class Cause(NamedTuple):
    notice_type: str
    fault: Fault
    #: A path of names. It is empty for keys and sections that the rulebook lacks.
    path: str

    @property
    def key(self) -> str:
        return split_path(self.path)[1]

    @property
    def word(self) -> str:
        """As it stands in the stored column, between spaces."""
        return f"{self.fault}:{self.path}"

    @property
    def item(self) -> Item | None:
        spec = NOTICES.get(self.notice_type)
        for name in self.path.split(".")[:-1]:
            spec = spec.section.get(name) if spec else None
        return spec.item.get(self.key) if spec else None

    @property
    def meaning(self) -> str:
        """The same for all causes that one answer can serve."""
        notice_type, path = self.notice_type, self.path
        is_of_an_area = notice_type in {"G12", "G13"} and "_STATION" in path
        if self.fault is Fault.EMPTY and self.key in HEIGHT_KEYS:
            return HEIGHTS
        if self.fault is Fault.EMPTY and is_of_an_area and self.key in {"t_lat", "t_long"}:
            return CENTRE
        if self.fault in {Fault.LONG, Fault.FOREIGN}:
            notice_type, path = "", self.key
        elif self.key in _OF_ANY_TYPE:
            notice_type = ""
        elif notice_type == "G13" and path in _IN_A_G12:
            notice_type, path = "G12", _IN_A_G12[path]
        return f"{self.fault}:{notice_type}:{path}"


def names_in(path: str) -> str:
    return ".".join(map(section_name, path.split(".")))


def errors_of(notice: Section, checked: CheckedNotice) -> Iterator[tuple[Cause, Finding]]:
    """Being early is left out, since it mends itself."""
    notice_type = checked.values.get("t_notice_type", "")
    for finding in checked.findings:
        if finding.is_error and finding.code != "too-early":
            path = names_in(finding.path)
            if "@" in path:
                path = split_path(path)[0]  # a grid's cells are one cause
            if not _KNOWN.issuperset(path.split(".")):
                path = ""
            yield Cause(notice_type, _fault(notice, finding), path), finding


def _fault(notice: Section, finding: Finding) -> Fault:
    if finding.code == "required":
        return Fault.EMPTY
    if finding.code == "invalid" and finding.key == "t_site_name":
        if site_names.has_foreign_letters(name := notice.get(finding.path)):
            return Fault.FOREIGN
        if site_names.is_too_long(name):
            return Fault.LONG
    return Fault.WRONG


def column_of(notice: Section, checked: CheckedNotice) -> str:
    words = sorted({cause.word for cause, _finding in errors_of(notice, checked)})
    return f" {' '.join(words)} " if words else ""


def causes_in(notice_type: str, column: str) -> list[Cause]:
    words = (word.split(":") for word in column.split())
    return [Cause(notice_type, Fault(fault), path) for fault, path in words]
