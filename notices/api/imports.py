"""Check a file, or import it: upload, look at the preview, confirm, undo."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from django.db.models import Count
from django.db.models.functions import Coalesce
from django.utils import timezone
from ninja import File, Form, Query, Schema, Status, UploadedFile

from notices.commandline.validate import report_json
from notices.forms.uploads import NoticeFileOptions
from notices.ge06 import Report, Spelling, validate
from notices.ge06.messages import Message, _, excerpt
from notices.ge06.progress import Progress, unreported
from notices.models import Import, Membership, Role, SavedMapping
from notices.models.imports import CLOSED, Remark, Stage, Verdict
from notices.operations import jobs
from notices.operations.imports import confirmation, mappings, previews
from notices.sheets.conversion import Conversion
from notices.sheets.formats.workbook import is_spreadsheet, read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.mapping import Mapping

from . import schemas
from .access import Request, route
from .errors import RefusalError
from .jobs import path_of, start_job
from .reading import cleaned, name_and_content, refuse_unknown

_IMPORT_OR_JOB = {200: schemas.Import, 202: schemas.Job}


class ImportOptions(Schema):
    mapping: str = ""
    date_order: Literal["", "dmy", "mdy"] = ""
    was_sent: bool = False
    converts_t_forms: bool = False


def _import(request: Request, pk: int) -> Import:
    return request.member.administration.imports.get(pk=pk)


def _remarks(remarks: list[Remark]) -> list[dict[str, str]]:
    return [{"severity": remark.severity, "message": str(remark.message)} for remark in remarks]


def _rows(batch: Import) -> Any:
    return batch.rows if batch.stage in {Stage.PREVIEWED, *CLOSED} else batch.rows.none()


def _json(batch: Import) -> dict[str, Any]:
    counts = dict(_rows(batch).values_list("verdict").annotate(Count("pk")))
    return {
        "id": batch.pk,
        "file_name": batch.file_name,
        "stage": batch.stage,
        "attempt": batch.attempt,
        "mapping": batch.saved_mapping.name if batch.saved_mapping else None,
        "counts": dict.fromkeys(Verdict.values, 0) | counts,
        "findings": _remarks(batch.remarks),
    }


def _run(
    request: Request,
    batch: Import,
    title: Message,
    size: int,
    work: Callable[[Progress], object],
    status: int = 200,
) -> Any:
    member = request.member
    if size <= jobs.QUICK_WORK:
        work(unreported)
        return Status(status, _json(_import(request, batch.pk)))

    def long_work(progress: Progress) -> str:
        work(progress)
        return path_of(member, "get_import", batch.pk)

    return start_job(member, title, long_work)


@route("POST", "check", Role.VIEWER, {200: schemas.Check}, takes_file=True, writes=False)
def check(request: Request, file: File[UploadedFile]) -> Any:
    """Checks a notice file or a spreadsheet, and keeps nothing."""
    (name, content), today = name_and_content(file), timezone.localdate()
    if is_spreadsheet(name, content):
        symbol = request.member.symbol
        workbook = read_workbook(content, name, administration=symbol)
        reading = read_notices(workbook, Mapping(), administration=symbol)
        conversion = Conversion(today, symbol)
        conversion.sheet_to_file(reading, Spelling(request.member.administration.spelling))
        report = Report(len(reading.notices), conversion.findings)
    else:
        report = validate(content, on=today)
    return {"files": [report_json(name, report)]}


@route("GET", "mappings", Role.DRAFTER, {200: schemas.Mappings})
def list_mappings(request: Request, paging: Query[schemas.Paging]) -> Any:
    saved = request.member.administration.mappings.values("name", "saved_at")
    return {"items": list(saved[paging.rows]), "count": saved.count()}


def _named_mapping(member: Membership, name: str, file_name: str, content: bytes) -> SavedMapping:
    named = list(member.administration.mappings.filter(name=name))
    if not named:
        raise RefusalError("invalid", _("There is no mapping “%(name)s”.", name=excerpt(name)))
    if len(named) > 1:
        workbook = read_workbook(content, file_name, administration=member.symbol)
        named = [saved for saved in mappings.fitting(member, workbook) if saved in named]
    if len(named) != 1:
        problem = _("Several mappings are called “%(name)s”. Remove all but one.", name=name)
        raise RefusalError("refused", problem)
    return named[0]


@route("POST", "imports", Role.DRAFTER, {201: schemas.Import, 202: schemas.Job}, takes_file=True)
def add_import(request: Request, file: File[UploadedFile], options: Form[ImportOptions]) -> Any:
    """Makes the preview. No draft changes before the confirmation."""
    refuse_unknown(request.POST, ImportOptions.model_fields)
    member, (name, content) = request.member, name_and_content(file)
    chosen = cleaned(NoticeFileOptions(data=options.model_dump()))
    is_sheet = is_spreadsheet(name, content)
    if any(chosen.values()) if is_sheet else (options.mapping or options.date_order):
        problem = _(
            "mapping and date_order are for a spreadsheet."
            " was_sent and converts_t_forms are for a notice file."
        )
        raise RefusalError("invalid", problem)
    if options.mapping:
        saved = _named_mapping(member, options.mapping, name, content)
        chosen |= {"saved_mapping": saved, "mapping": saved.mapping}
    if options.date_order:
        mapping = Mapping.from_json(chosen["mapping"]) if options.mapping else Mapping()
        chosen["mapping"] = replace(mapping, date_order=options.date_order).to_json()
    batch = previews.begin(previews.upload(member, name, content), **chosen)

    def work(progress: Progress) -> None:
        previews.preview(member, batch, progress)

    size = len(content) // previews.BYTES_PER_NOTICE
    return _run(request, batch, _("Reading the file"), size, work, status=201)


@route("GET", "imports/{int:id}", Role.DRAFTER, {200: schemas.Import})
def get_import(request: Request, id: int) -> Any:
    return _json(_import(request, id))


@route("GET", "imports/{int:id}/rows", Role.DRAFTER, {200: schemas.Rows})
def list_rows(request: Request, id: int, paging: Query[schemas.Paging]) -> Any:
    rows = _rows(_import(request, id)).defer("document").order_by("pk")
    items = [
        {
            "id": row.pk,
            "place": str(row),
            "reference": row.reference,
            "verdict": row.verdict,
            "offer": row.action if row.is_offered else None,
            "draft": row.its_draft,
            "findings": _remarks(row.remarks),
        }
        for row in rows.annotate(its_draft=Coalesce("created", "draft"))[paging.rows]
    ]
    return {"items": items, "count": rows.count()}


@route("POST", "imports/{int:id}/confirm", Role.DRAFTER, _IMPORT_OR_JOB)
def confirm_import(request: Request, id: int, body: schemas.Confirmation) -> Any:
    member, batch = request.member, _import(request, id)
    if batch.is_open and batch.stage != Stage.PREVIEWED:
        problem = _("It cannot be confirmed at the stage “%(stage)s”.", stage=batch.stage)
        raise RefusalError("not-eligible", problem)
    if batch.may_lose_something and not body.accept_errors:
        problem = _("Read the errors about the file, and send accept_errors to go on.")
        raise RefusalError("refused", problem)

    def work(progress: Progress) -> None:
        attempt = str(body.attempt)
        confirmation.confirm(member, batch, attempt, progress, ticked=body.rows, all_of=body.offers)

    return _run(request, batch, _("Importing"), batch.rows.count(), work)


@route("POST", "imports/{int:id}/undo", Role.DRAFTER, _IMPORT_OR_JOB)
def undo_import(request: Request, id: int) -> Any:
    """Drafts that were worked on since stay as they are."""
    member, batch = request.member, _import(request, id)

    def work(_progress: Progress) -> None:
        confirmation.undo(member, batch)

    return _run(request, batch, _("Undoing the import"), batch.rows.count(), work)
