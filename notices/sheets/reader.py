"""From the sheets of a workbook to notices as a drafter would have typed them."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from notices.ge06 import limits
from notices.ge06.findings import ERROR, WARNING, Finding
from notices.ge06.messages import ExplainedError, _, excerpt, grouped, ngettext
from notices.ge06.progress import Progress, unreported
from notices.ge06.rulebook import IDENTIFYING
from notices.ge06.rulebook.procedure import NOTICE_TYPE

from .columns import NOTICE_NUMBER, type_of
from .formats.workbook import Workbook
from .registers.layout import Layout
from .registers.linked_sheets import Table, folded, table_of
from .registers.mapping import Mapping
from .registers.stations import Stations
from .sheet_notice import Rows, SheetNotice, assemble

_ANY_IDENTIFYING = tuple(dict.fromkeys(key for keys in IDENTIFYING.values() for key in keys))
_GROUPING = {NOTICE_NUMBER.key, NOTICE_TYPE.key, "t_adm_ref_id", "t_prov", "t_action"}


@dataclass(frozen=True)
class Reading:
    notices: list[SheetNotice]
    #: About the file as a whole.
    findings: list[Finding]


@dataclass(frozen=True)
class Stream:
    """A reading whose notices are made one by one. ExplainedError ends it at a limit."""

    notices: Iterator[SheetNotice]
    #: At least as many as will come.
    expected: int
    findings: list[Finding]


def layouts_of(workbook: Workbook, mapping: Mapping) -> tuple[list[Layout], list[Finding]]:
    if mapping.sheet:
        table = table_of(workbook, mapping.sheet)
        layouts = [Layout(table, mapping)]
        used = {table.sheet.name, *(lookup.sheet.name for lookup in table.lookups)}
    else:
        layouts = [Layout(Table(workbook, sheet), mapping) for sheet in workbook.sheets]
        layouts = [layout for layout in layouts if layout.recognised > 1] or layouts
        layouts = [layout for layout in layouts if not layout.table.sheet.is_hidden] or layouts
        used = {layout.table.sheet.name for layout in layouts}
    findings = [finding for layout in layouts for finding in layout.findings]
    for sheet in workbook.sheets:
        if sheet.name not in used:
            message = _("The sheet “%(sheet)s” was not read.", sheet=excerpt(sheet.name))
            if sheet.is_hidden:
                message = _("The hidden sheet “%(sheet)s” was not read.", sheet=excerpt(sheet.name))
            findings.append(Finding(WARNING, "ignored-sheet", message))
    return layouts, findings


def _gaps(layouts: list[Layout], mapping: Mapping) -> list[Finding]:
    """What the mapping expects and the file lacks."""
    headers = {folded(header) for layout in layouts for header in layout.table.headers}
    messages = [
        _("The mapping's column “%(header)s” is not in the file.", header=excerpt(match.header))
        for match in mapping.matches
        if match.target and folded(match.header) not in headers
    ]
    feeds = (feed for layout in layouts for feed in layout.feeds)
    if not (mapping.choices or any(feed.target == NOTICE_TYPE.key for feed in feeds)):
        messages.append(_("The notice type is missing. Give it a column or a fixed value."))
    findings = [Finding(ERROR, "mapping", message) for message in messages]
    if not any(layout.table.rows for layout in layouts):
        findings.append(Finding(ERROR, "empty", _("The file has no rows below its header.")))
    return findings


def _group_key(layout: Layout, row: int, values: dict[str, str]) -> Hashable:
    if number := values.get(NOTICE_NUMBER.key):
        return "number", layout, number
    # Which provisions are understood depends on the type, and a row may leave that out.
    procedure = tuple(folded(values.get(key, "")) for key in ("t_prov", "t_action"))
    if reference := values.get("t_adm_ref_id"):
        return "reference", reference.strip(), procedure
    if layout.mapping.group_by_identity:
        notice_type = type_of(values.get(NOTICE_TYPE.key, ""))
        keys = IDENTIFYING.get(notice_type, _ANY_IDENTIFYING)
        known = layout.values(row, keys, notice_type)
        if "t_freq_assgn" in known and (
            {"t_lat", "t_long"} <= known.keys() or "t_zone_id" in known
        ):
            return "identity", notice_type, procedure, tuple(map(known.get, keys))
    return "row", layout, row


def read_notices(
    workbook: Workbook, mapping: Mapping, progress: Progress = unreported, administration: str = ""
) -> Reading:
    """The notices in the order of their first rows."""
    stream = stream_notices(workbook, mapping, administration)
    notices: list[SheetNotice] = []
    try:
        for notice in stream.notices:
            if len(notices) % 100 == 0:
                progress(len(notices) / stream.expected)
            notices.append(notice)
    except ExplainedError as error:
        return Reading([], [*stream.findings, Finding(ERROR, "limit", error.message)])
    progress(1.0)
    return Reading(notices, stream.findings)


def stream_notices(workbook: Workbook, mapping: Mapping, administration: str) -> Stream:
    try:
        layouts, findings = layouts_of(workbook, mapping)
    except ExplainedError as error:
        return Stream(iter(()), 0, [*workbook.notes, Finding(ERROR, "mapping", error.message)])
    findings = [*workbook.notes, *findings, *_gaps(layouts, mapping)]
    notices: Iterable[SheetNotice]
    if mapping.choices:
        notices = stations = Stations(layouts[0], administration)
        findings, expected = findings + stations.findings, 2 * len(stations)
    else:
        groups = _grouped(layouts)
        notices, expected = (assemble(*group) for group in groups), len(groups)
    return Stream(_within_limits(notices), expected, findings)


def _grouped(layouts: list[Layout]) -> list[tuple[Rows, str]]:
    """The rows of each notice, and its type."""
    groups: dict[Hashable, Rows] = {}
    types: dict[Hashable, str] = {}
    for layout in layouts:
        for row in range(len(layout.positions)):
            values = layout.values(row, _GROUPING)
            key = _group_key(layout, row, values)
            groups.setdefault(key, []).append((layout, row))
            types[key] = types.get(key) or values.get(NOTICE_TYPE.key, "")
    return [(rows, type_of(types[key])) for key, rows in groups.items()]


def _within_limits(assembled: Iterable[SheetNotice]) -> Iterator[SheetNotice]:
    sections = findings = 0
    for number, notice in enumerate(assembled, 1):
        if number > limits.NOTICES:
            raise ExplainedError(limits.too_many_notices())
        if (findings := findings + len(notice.findings)) > limits.FINDINGS:
            raise ExplainedError(limits.too_many_findings())
        if (sections := sections + notice.section_count) > limits.SECTIONS_PER_SPREADSHEET:
            raise ExplainedError(
                ngettext(
                    "%(place)s: here the file passes the limit of %(limit)s section. Split it, or"
                    " lower the numbers in headers such as rx9.t_lat.",
                    "%(place)s: here the file passes the limit of %(limit)s sections. Split it, "
                    "or lower the numbers in headers such as rx9.t_lat.",
                    limits.SECTIONS_PER_SPREADSHEET,
                    place=notice.place,
                    limit=grouped(limits.SECTIONS_PER_SPREADSHEET),
                )
            )
        yield notice
