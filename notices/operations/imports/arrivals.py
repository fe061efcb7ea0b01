"""The notices of an uploaded file, whichever its format, and what there is to say about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import accumulate

from django.utils import timezone

from notices.content.isotropic import refer_to_dipole
from notices.content.overlay import Covers, step_of
from notices.content.shape import furnish, item_at
from notices.content.typed_form import as_draft
from notices.ge06 import CheckedNotice, Finding, Section, other_notices, reference
from notices.ge06.files import FileCheck, repaired
from notices.ge06.findings import WARNING
from notices.ge06.messages import Message, _, joined
from notices.ge06.notice import join_path, section_name, split_path
from notices.ge06.progress import Progress
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_SECTIONS
from notices.ge06.rulebook.station import FREQUENCY
from notices.models import Import, Membership
from notices.models.imports import Remark
from notices.radio.completion import Completion
from notices.radio.station_finish import Finish
from notices.sheets.reader import Stream, read_notices, stream_notices
from notices.sheets.registers.layout import Layout
from notices.sheets.registers.mapping import Mapping
from notices.sheets.registers.presence import Presence
from notices.sheets.sheet_notice import SheetNotice

from .. import references
from ..drafts import checker
from ..offers import gap_filler
from . import mappings


@dataclass(slots=True)
class Arrival:
    place: Message
    notice: Section
    #: Without a root for a notice that is skipped.
    checked: CheckedNotice
    covers: Covers
    remarks: list[Remark] = field(default_factory=list)
    is_skipped: bool = False
    #: Fills the gaps of a register's station, given the draft as it stood, and says from what.
    finish: Callable[[Section, Section], list[Message]] | None = None
    origins: list[Message] = field(default_factory=list)
    twin_of: str = ""


def remark_of(finding: Finding, place: Message | str = "") -> Remark:
    place = place or (_("Line %(line)s", line=finding.line) if finding.line else "")
    message = joined([place, finding.message], ": ") if place else finding.message
    return Remark(finding.severity, message)


class NoticeFile:
    """Iterate; then `findings` holds those about the file as a whole."""

    def __init__(self, member: Membership, batch: Import, progress: Progress) -> None:
        self.member, self.batch, self.progress = member, batch, progress
        self.findings: list[Finding] = []

    def __iter__(self) -> Iterator[Arrival]:
        symbol, check = self.member.symbol, checker(self.member)
        content, today = bytes(self.batch.content), timezone.localdate()
        file = FileCheck(content, on=today, administration=symbol, reports_notices=False)
        lines = file.reader.text.count("\n") + 1
        for notice, checked in file:
            if file.administration != symbol:
                break
            self.progress((notice.line or 0) / lines)
            place = _("Line %(line)s", line=notice.line or 0)
            arrival = Arrival(place, as_draft(notice), checked, _in_a_file)
            if other_notices.is_other(notice):
                self._convert_or_skip(arrival)
            elif checked.findings:
                arrival.remarks = [remark_of(finding.repaired()) for finding in checked.findings]
                if any(map(_differs_in_a_draft, checked.findings)):
                    arrival.checked = furnish(arrival.notice, check)
            yield arrival
        self.findings = repaired(file, symbol).findings

    def _convert_or_skip(self, arrival: Arrival) -> None:
        notice, other = arrival.notice, other_notices.type_of(arrival.notice)
        frequency = read_item(FREQUENCY, notice.get(FREQUENCY.key), typed=True)[0]
        g_form = other_notices.G_FORM_OF.get(other)
        if not (g_form and frequency and reference.band_of(float(frequency))):
            message = _("No G form takes the place of this %(type)s notice.", type=other)
        elif not self.batch.converts_t_forms:
            message = _("This %(type)s can be converted to a %(g)s.", type=other, g=g_form)
        else:
            notice.set("t_notice_type", g_form)
            adjustments = refer_to_dipole(notice)
            arrival.checked = furnish(notice, checker(self.member))
            message = _("Converted from %(type)s to %(g)s.", type=other, g=g_form)
            arrival.remarks = [Remark(WARNING, said) for said in (message, *adjustments)]
            arrival.remarks += map(remark_of, arrival.checked.findings)
            return
        arrival.remarks, arrival.is_skipped = [Remark(WARNING, message)], True
        arrival.checked = CheckedNotice()


def _differs_in_a_draft(finding: Finding) -> bool:
    """Without any such finding, the file's check is the draft's too, and saves a second."""
    return finding.is_error or bool(finding.repair) or finding.code.startswith("duplicate-")


def _in_a_file(path: str) -> bool:
    last = split_path(path)[1]
    return last.startswith("t_") or section_name(last) in KNOWN_SECTIONS


class Spreadsheet:
    def __init__(self, member: Membership, batch: Import, progress: Progress) -> None:
        self.member, self.progress = member, progress
        mapping = Mapping.from_json(batch.mapping) if batch.mapping else Mapping()
        workbook, self.findings = mappings.workbook_of(batch, mapping.encoding), []
        if batch.mapping is None and (fitting := mappings.fitting(member, workbook)):
            saved = fitting[0]
            batch.mapping, mapping = saved.mapping, Mapping.from_json(saved.mapping)
            batch.saved_mapping = saved
            if mapping.encoding:
                workbook = mappings.workbook_of(batch, mapping.encoding)
            message = _("It is read with the mapping “%(name)s”.", name=saved.name)
            self.findings.append(Finding(WARNING, "saved-mapping", message))
        self.presence = partial(Presence, workbook, mapping)
        self._references: set[str] = set()
        #: The references for which the sheet has a MODIFY or a removal of its own.
        self.followed: set[str] = set()
        if mapping.choices:
            # Stations bring their references, so none needs to be in memory before its turn.
            self._share_read = 0.05
            progress(self._share_read / 2)
            self.stream = stream_notices(workbook, mapping, member.symbol)
        else:
            self._share_read = 0.4
            reading = read_notices(workbook, mapping, lambda p: progress(0.4 * p), member.symbol)
            self._references = {row.notice.get("t_adm_ref_id") for row in reading.notices}
            self.followed = {
                row.notice.get("t_trg_adm_ref_id") or row.notice.get("t_adm_ref_id")
                for row in reading.notices
                if row.notice.get("t_action") not in {"", "ADD"}
            }
            self.stream = Stream(iter(reading.notices), len(reading.notices), reading.findings)
        completion = Completion(mapping.answers, gap_filler(member))
        self.finish = Finish(completion, member.symbol, member.administration.address_code)
        # They name their own place.
        self.findings += [replace(finding, line=None) for finding in self.stream.findings]

    def __iter__(self) -> Iterator[Arrival]:
        check, paths, start = checker(self.member), cache(_paths), self._share_read
        for number, row in enumerate(self.stream.notices):
            self.progress(start + (1 - start) * number / self.stream.expected)
            corrections = self.finish.completion.correct(row.notice) if row.origin else []
            checked = furnish(row.notice, check)
            remarks = [Remark(finding.severity, finding.message) for finding in row.findings]
            remarks += [remark_of(finding, row.cell(finding.path)) for finding in checked.findings]
            if row.rivals:
                _keep_rivals(row)
                checked = check(row.notice)
            remarks = list(dict.fromkeys(remarks))
            covered = set() if row.twin_of else paths(row.rows[0][0], row.notice_type)
            arrival = Arrival(row.place, row.notice, checked, covered.__contains__, remarks)
            if row.origin:
                # A sector may go, but a value that was given for an empty cell stays.
                arrival.covers = (covered & {"ANTENNA"}).__contains__
                arrival.finish = partial(self._finished, row, corrections)
                arrival.twin_of = row.twin_of
            yield arrival

    def _finished(
        self, row: SheetNotice, corrections: list[Message], notice: Section, before: Section
    ) -> list[Message]:
        filled = self.finish(notice, row.supplied, before)
        return [*filter(None, [row.origin]), *corrections, *filled]

    def free_references(self) -> Iterator[str]:
        # Not in the newest draft's pattern, which may name another class or region.
        free = references.free_references(self.member.administration, f"{self.member.symbol}-0000")
        return (reference for reference in free if reference not in self._references)


def _keep_rivals(row: SheetNotice) -> None:
    """Hold all values in the one field, where they are an error until someone chooses."""
    for path, rivals in row.rivals.items():
        item = item_at(path)
        separator = "\n|\n" if item and item.repeat else "\n"
        row.notice.set(path, separator.join([row.notice.get(path), *rivals]))


def _paths(layout: Layout, notice_type: str) -> set[str]:
    """The items that a sheet has columns for, and the sections on the way to them."""
    paths: set[str] = set()
    for column, _feed in layout.columns:
        names = [step_of(*step) for step in column.place(notice_type)]
        paths.update(accumulate([*names, column.key], join_path))
    return paths
