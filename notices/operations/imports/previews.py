"""Keep an uploaded file, and work out what importing it would do."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from notices.ge06 import Finding, limits
from notices.ge06.findings import ERROR, WARNING
from notices.ge06.messages import ExplainedError, _
from notices.ge06.progress import Progress, unreported
from notices.models import Import, ImportRow, Membership
from notices.models.imports import CLOSED, Remark, Stage
from notices.sheets.formats.workbook import is_spreadsheet
from notices.sheets.registers.mapping import Mapping

from ..plumbing import sql
from ..seen import Rows, hold_to
from . import editions
from .arrivals import Arrival, NoticeFile, Spreadsheet, remark_of
from .verdicts import Matcher

KEPT_UNCONFIRMED = timedelta(days=7)
FINDINGS_SHOWN = 200
#: About the least that a notice takes in a packed workbook.
BYTES_PER_NOTICE = 150
#: So many findings in a notice do not count towards the limit: a register may lack much.
USUAL_FINDINGS = 100
#: Errors about the file that no confirmation can overrule.
_REFUSING = {"limit", "no-notices"}


@transaction.atomic
def upload(member: Membership, name: str, content: bytes) -> Import:
    imports = member.administration.imports
    imports.exclude(stage__in=CLOSED).filter(
        changed_at__lt=timezone.now() - KEPT_UNCONFIRMED
    ).delete()
    return imports.create(
        file_name=name,
        content=content,
        is_spreadsheet=is_spreadsheet(name, content),
        created_by=member.user,
    )


def attempt_of(batch: Import) -> Rows:
    return [(batch.pk, batch.attempt)]


@transaction.atomic
def begin(batch: Import, seen: str | None = None, **options: object) -> Import:
    """Start a new attempt with these options. Any earlier one can no longer be confirmed."""
    row = Import.objects.filter(pk=batch.pk)
    refusal = _("The file was previewed again in the meantime, so your choices were not applied.")
    hold_to(seen, attempt_of(row.select_for_update().get()), refusal)
    fresh = {"stage": Stage.UPLOADED, "attempt": F("attempt") + 1, "changed_at": timezone.now()}
    if not row.exclude(stage__in=CLOSED).update(findings=[], **fresh, **options):
        raise ExplainedError(_("This file is imported already."))
    ImportRow.objects.filter(batch=batch).delete()
    return row.get()


@transaction.atomic
def pause(batch: Import, seen: str | None, mapping: Mapping) -> None:
    """Keep a mapping that the next step will finish."""
    batch = begin(batch, seen, mapping=mapping.to_json())
    Import.objects.filter(pk=batch.pk).update(stage=Stage.UNMAPPED)


def preview(member: Membership, batch: Import, progress: Progress = unreported) -> None:
    try:
        batch.stage, findings = _stage_rows(member, batch, progress)
    except ExplainedError as refusal:
        batch.stage, findings = Stage.REFUSED, [Finding(ERROR, "unreadable", refusal.message)]
    findings.sort(key=lambda finding: (not _refuses(finding), not finding.is_error))
    remarks = [remark_of(finding) for finding in findings[:FINDINGS_SHOWN]]
    if (more := len(findings) - len(remarks)) > 0:
        remarks.append(Remark(WARNING, _("Further findings, not shown: %(count)s.", count=more)))
    Import.objects.filter(pk=batch.pk, attempt=batch.attempt).update(
        stage=batch.stage,
        mapping=batch.mapping,
        saved_mapping=batch.saved_mapping,
        findings=[r.to_json() for r in remarks],
    )


def _refuses(finding: Finding) -> bool:
    return finding.is_error and (finding.code in _REFUSING or finding.key == "t_adm")


def _within_limits(arrivals: Iterable[Arrival]) -> Iterator[Arrival]:
    excess = 0
    for arrival in arrivals:
        excess += max(0, len(arrival.remarks) - USUAL_FINDINGS)
        if excess > limits.FINDINGS:
            raise ExplainedError(limits.too_many_findings())
        yield arrival


def _stage_rows(
    member: Membership, batch: Import, progress: Progress
) -> tuple[Stage, list[Finding]]:
    source = (Spreadsheet if batch.is_spreadsheet else NoticeFile)(member, batch, progress)
    references: Iterator[str] = iter(())
    if isinstance(source, Spreadsheet):
        codes = {finding.code for finding in source.findings}
        if "unknown-column" in codes:
            return Stage.UNMAPPED, source.findings
        if "date-order" in codes:
            return Stage.UNDATED, source.findings
        references = source.free_references()
    followed = source.followed if isinstance(source, Spreadsheet) else None
    matcher = Matcher(member, references, was_sent=batch.was_sent, followed=followed)
    for arrivals in sql.batches(_within_limits(source), 250):
        # A short transaction for each batch lets colleagues save in between.
        sql.insert(ImportRow, matcher.rows(arrivals), batch=batch.pk, attempt=batch.attempt)
    if any(map(_refuses, source.findings)):
        return Stage.REFUSED, source.findings
    if not batch.rows.exists():
        empty = Finding(ERROR, "no-notices", _("The file holds no notice."))
        return Stage.REFUSED, source.findings or [empty]
    if isinstance(source, Spreadsheet):
        source.findings += _offer_removals(member, batch, source)
    return Stage.PREVIEWED, source.findings


def _offer_removals(member: Membership, batch: Import, source: Spreadsheet) -> list[Finding]:
    # Without one of its columns, the file does not tell which stations it holds.
    if any(finding.is_error and finding.code == "mapping" for finding in source.findings):
        return []
    if not (absent := editions.absentees(batch)):
        return []
    gone = editions.gone(absent, source.presence())
    for chains in sql.batches(sorted(gone), 200):
        rows = list(editions.removals(member, chains))
        sql.insert(ImportRow, rows, batch=batch.pk, attempt=batch.attempt)
    if not (kept := {one.chain for one in absent} - gone):
        return []
    message = _(
        "Exported notices whose rows may only be left out or unreadable: %(count)s. "
        "No SUPPRESS is offered for them.",
        count=len(kept),
    )
    return [Finding(WARNING, "not-gone", message)]
