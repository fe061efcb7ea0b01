"""Make stations of a register's rows: a notice with an antenna for each sector, and its twin.

A notice holds only what the register gives, so that a later edition can be compared with it.
What its profile supplies is kept beside it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from hashlib import blake2b

from notices.content import twins
from notices.content.profiles import Profile, fill_gaps
from notices.ge06 import CheckedNotice, Section, check_notice
from notices.ge06.bands import Band, Span
from notices.ge06.findings import ERROR, WARNING, Finding
from notices.ge06.messages import Message, _, excerpt, joined
from notices.ge06.notice import join_path, section_name
from notices.ge06.rulebook.procedure import BAND, RR_PROVISION

from ..sheet_notice import SheetNotice, assemble
from ..shorthand import means_empty
from .cells import CellReader
from .composed_values import FURTHER, REVERSE, SECTORS
from .doubts import lost_digits
from .groups import OUTSIDE, Group, groups_of, span_of
from .layout import Layout
from .linked_sheets import folded

_REFERENCE = "t_adm_ref_id"
#: With these, one row differs from another that has no reference and no key.
_PLACE = ("t_lat", "t_long", "t_zone_id")


@dataclass
class _Station:
    profile: Profile
    band: Band | None
    #: Where the base station transmits, if the rows tell.
    block: Span | None
    rows: list[int] = field(default_factory=list)
    uplink_rows: list[int] = field(default_factory=list)


class Stations:
    """Iterate for the notices. `findings` says which rows were left out."""

    def __init__(self, layout: Layout, administration: str) -> None:
        self.layout, self.mapping, self.administration = layout, layout.mapping, administration
        self.findings: list[Finding] = []
        self._further = [
            (feed, CellReader(FURTHER[feed.target].item, feed.habits))
            for feed in layout.feeds
            if feed.target in FURTHER
        ]
        self._stations: dict[str, _Station] = {}
        self._key_columns = self._columns_of_the_key()
        for group in groups_of(layout) if not self.findings else ():
            self._take(group)

    def __len__(self) -> int:
        return len(self._stations)

    def __iter__(self) -> Iterator[SheetNotice]:
        by_first_row = sorted(
            self._stations.items(), key=lambda s: (s[1].rows + s[1].uplink_rows)[0]
        )
        for reference, station in by_first_row:
            first = self._notice(reference, station)
            if station.rows:
                yield first
            if twin := self._twin(first, station):
                yield twin

    def _columns_of_the_key(self) -> list[int]:
        headers, columns = list(map(folded, self.layout.table.headers)), []
        for header in self.mapping.reference_from:
            if folded(header) in headers:
                columns.append(headers.index(folded(header)))
                self._check_digits(columns[-1])
            else:
                message = _(
                    "The mapping's column “%(header)s” is not in the file.", header=excerpt(header)
                )
                self.findings.append(Finding(ERROR, "mapping", message))
        return columns

    def _check_digits(self, column: int) -> None:
        table = self.layout.table
        for position in self.layout.positions:
            if doubt := lost_digits(table.rows[position][column]):
                message = joined([table.cell(position, column), doubt], ": ")
                self.findings.append(Finding(WARNING, "doubtful", message))
                return

    def _take(self, group: Group) -> None:
        choice = next((c for c in self.mapping.choices if c.group == group.key), None)
        told: dict[str, Message | int] = {
            "count": len(group.rows),
            "description": group.description,
        }
        if choice is None and group.key != OUTSIDE:
            message = _(
                "%(description)s: %(count)s. The mapping does not say what they are, "
                "so they are left out.",
                **told,
            )
            self.findings.append(Finding(ERROR, "new-group", message))
        elif choice is None or choice.profile is None:
            message = _("%(description)s: %(count)s. They are left out.", **told)
            self.findings.append(Finding(WARNING, "filtered", message))
        else:
            bands = [band for band in group.bands if choice.band in {"", band.name}]
            for row in group.rows:
                self._add(row, choice.profile, bands[0] if len(bands) == 1 else None)

    def _add(self, row: int, profile: Profile, band: Band | None) -> None:
        block, is_uplink = span_of(self.layout, row), False
        is_paired = profile.notice_type == "G12" and profile.is_imt
        if is_paired and band and block and band.mobile and not band.base.holds(block):
            spacing = band.mobile.lowest - band.base.lowest
            block, is_uplink = Span(block.lowest - spacing, block.highest - spacing), True
        new = _Station(profile, band if profile.is_imt else None, block)
        station = self._stations.setdefault(self._reference(row, block), new)
        (station.uplink_rows if is_uplink else station.rows).append(row)

    def key_of(self, row: int) -> str:
        """The register's own name for the station of a row, if it has one."""
        cells = self.layout.table.rows[self.layout.positions[row]]
        parts = list(filter(None, (cells[column].strip() for column in self._key_columns)))
        return "" if all(map(means_empty, parts)) else "-".join(parts)

    def _reference(self, row: int, block: Span | None) -> str:
        """The same in every edition of the register."""
        values = self.layout.values(row, (_REFERENCE, *_PLACE))
        if reference := values.pop(_REFERENCE, "").strip():
            return reference
        if not (key := self.key_of(row)):
            cells = self.layout.table.rows[self.layout.positions[row]]
            place = repr(sorted(values.items())) if values else repr(cells)
            key = blake2b(place.encode(), digest_size=4).hexdigest().upper()
        return f"{key}-{block.as_values()['t_freq_assgn']}" if block else key

    def _notice(self, reference: str, station: _Station) -> SheetNotice:
        profile, rows = station.profile, station.rows or station.uplink_rows
        read = assemble([(self.layout, row) for row in rows], profile.notice_type)
        notice, provision = read.notice, self.mapping.provision
        own = {
            "t_notice_type": profile.notice_type,
            "t_prov": RR_PROVISION[profile.notice_type] if provision == "RR" else provision,
            "t_action": "ADD",
        }
        notice.values = own | notice.values | {_REFERENCE: reference}
        if station.band:
            notice.set(BAND.key, station.band.name)
        if station.block and not station.rows:
            notice.set("t_freq_assgn", station.block.as_values()["t_freq_assgn"])
        self._add_sectors(read, rows)
        origin = _("What the register lacks comes from the profile “%(name)s”.", name=profile.name)
        return replace(read, supplied=profile.values, origin=origin)

    def _cells(self, read: SheetNotice, row: int, whose: str) -> dict[str, str]:
        """What a row gives for a further sector, or for the far end of its link."""
        values = {}
        for feed, reader in self._further:
            owner, _colon, key = feed.target.partition(":")
            if owner == whose and feed.texts[row].strip():
                values[key], finding = reader.read(feed.texts[row])
                if finding:
                    severity, code, message = finding
                    message = joined([self.layout.cell(row, feed), message], ": ")
                    read.findings.append(Finding(severity, code, message, key, read.line))
        return values

    def _add_sectors(self, read: SheetNotice, rows: list[int]) -> None:
        notice = read.notice
        for row, antenna in zip(rows, notice.named("ANTENNA"), strict=False):
            for sector in SECTORS if self._further else ():
                if own := self._cells(read, row, sector):
                    added, copied = notice.add("ANTENNA"), antenna.copy()
                    copied.set("t_azm_max_e", "")
                    added.values, added.children = copied.values | own, copied.children
        # A register may have a row for each channel or each polarization of one antenna.
        seen: set[str] = set()
        for antenna in notice.named("ANTENNA"):
            if (content := repr(antenna.flattened())) in seen:
                notice.children = [child for child in notice.children if child is not antenna]
            seen.add(content)
            if antenna.get("t_azm_max_e") and not antenna.get("t_ant_dir"):
                antenna.set("t_ant_dir", "D")

    def _check(self, notice: Section) -> CheckedNotice:
        return check_notice(notice, administration=self.administration, on=date.max, typed=True)

    def _twin(self, first: SheetNotice, station: _Station) -> SheetNotice | None:
        findings = replace(first, findings=[])
        far = self._cells(findings, station.rows[0], REVERSE) if station.rows else {}
        if not (far.get("t_freq_assgn") or (station.band and first.notice_type == "G12")):
            return None
        whole = first.notice.copy()
        fill_gaps(whole, {**first.supplied, **_KINDS_OF_PLACE[first.notice_type]}, self._check)
        checked = self._check(whole)
        assert checked.root  # the profile gave the type
        if first.notice_type == "G12" and not twins.is_downlink_only(checked.root):
            twin = twins.g13_of(checked)
        elif first.notice_type == "G11" and (ends := twins.far_ends(checked.root)):
            twin = twins.reverse_link(checked.root, next(iter(ends)))
            for key, text in far.items():
                twin.notice.set(key if key == "t_freq_assgn" else f"ANTENNA-1.{key}", text)
        else:
            return None
        keys = {key for _path, section in first.notice.walk() for key in section.values} | {*far}
        supplied = _take_out_all_but(twin.notice, keys)
        notice_type, reference = twin.notice.get("t_notice_type"), first.notice.get(_REFERENCE)
        twin.notice.set(_REFERENCE, reference + twins.ENDINGS[notice_type])
        rows = [(self.layout, row) for row in station.uplink_rows or station.rows]
        return SheetNotice(
            twin.notice,
            notice_type,
            rows,
            findings.findings,
            supplied=supplied,
            origin=joined([first.origin or "", twin.note]),
            twin_of=reference,
        )


#: A far end is a point, and an area a circle, unless the register says otherwise.
_KINDS_OF_PLACE = {
    "G11": {"ANTENNA.RX_STATION.t_geo_type": "POINT"},
    "G12": {"ANTENNA.RX_STATION.t_geo_type": "CIRCLE"},
    "G13": {},
    "G14": {},
}


def _take_out_all_but(notice: Section, keys: set[str]) -> dict[str, str]:
    """Returns what was taken out, by path of names."""
    taken = {}
    for path, section in notice.walk():
        names = ".".join(map(section_name, path.split(".")))
        for key in [key for key in section.values if key not in keys]:
            taken[join_path(names, key)] = section.values.pop(key)
    return taken
