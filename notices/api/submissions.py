"""Export drafts, fetch the file, and record what became of it."""

from io import BytesIO
from typing import Any

from django.db.models import F
from django.http import FileResponse
from ninja import Query, Status

from notices.forms.team import OutcomeForm
from notices.ge06 import Finding
from notices.ge06.findings import ERROR
from notices.ge06.messages import _
from notices.ge06.progress import Progress
from notices.models import Membership, Outcome, Role, Submission
from notices.models.drafts import DraftQuerySet
from notices.operations import by_version, jobs, outcomes
from notices.operations.findings import assess
from notices.operations.seen import fingerprint
from notices.operations.submissions import (
    export_drafts,
    exportable,
    repeats_a_reference,
    repeats_a_target,
)
from notices.operations.workflow import EXPORT, is_cleared

from . import schemas
from .access import Request, route
from .drafts import finding_json
from .errors import RefusalError
from .jobs import path_of, start_job
from .reading import cleaned

BLOCKED_SHOWN = 200
_FILE = {200: {"content": {"text/plain": {"schema": {"type": "string", "format": "binary"}}}}}


def _submission(request: Request, number: int) -> Submission:
    return request.member.administration.submissions.get(number=number)


def _json(submission: Submission) -> dict[str, Any]:
    return {name: getattr(submission, name) for name in schemas.Submission.model_fields}


def _refuse_blocked(member: Membership, drafts: DraftQuerySet) -> None:
    blocked = drafts.exclude(pk__in=exportable(member, drafts).values("pk")).order_by("pk")
    if not (shown := list(blocked[:BLOCKED_SHOWN])):
        return
    among = member.drafts.filter(pk__in=[draft.pk for draft in shown])
    obstacles = [
        ("exported", _("It was exported already."), among.exclude(state__in=EXPORT.sources)),
        (
            "not-approved",
            _("It lacks the approval of someone who did not write it."),
            among.editable().exclude(pk__in=among.filter(is_cleared(member))),
        ),
        (
            "same-reference",
            _("Another of these drafts has its reference."),
            among.filter(repeats_a_reference(drafts)),
        ),
        (
            "same-target",
            _("Another of these drafts acts on the same assignment."),
            among.filter(repeats_a_target(member, drafts)),
        ),
    ]
    findings = [
        {"draft": pk, **finding_json(Finding(ERROR, code, message))}
        for code, message, hindered in obstacles
        for pk in hindered.values_list("pk", flat=True)
    ]
    for draft, (_notice, checked) in zip(shown, assess(member, shown), strict=True):
        findings += [{"draft": draft.pk, **finding_json(each)} for each in checked.findings]
    problem = _("Nothing was exported. Blocked drafts: %(count)s.", count=blocked.count())
    raise RefusalError("blocked", problem, findings=findings)


@route("GET", "submissions", Role.VIEWER, {200: schemas.Submissions})
def list_submissions(request: Request, paging: Query[schemas.Paging]) -> Any:
    found = request.member.administration.submissions.all()
    return {"items": list(map(_json, found[paging.rows])), "count": found.count()}


@route(
    "POST",
    "submissions",
    EXPORT.role,
    {201: schemas.Submission, 202: schemas.Job},
    needs_counts=True,
)
def add_submission(request: Request, body: schemas.NewSubmission) -> Any:
    """Exports all of the drafts, or none. The same drafts again give the same submission."""
    member, versions = request.member, {named.id: named.version for named in body.drafts}
    if len(versions) < len(body.drafts):
        raise RefusalError("invalid", _("A draft is named twice."))
    drafts, seen = by_version.drafts_at(member, versions), fingerprint(versions.items())
    try:
        _refuse_blocked(member, drafts)
    except RefusalError:
        standing = member.administration.submissions.filter(cancelled_at=None)
        if twin := standing.filter(fingerprint=seen).first():
            return Status(201, _json(twin))
        raise
    if len(versions) <= jobs.QUICK_WORK:
        return Status(201, _json(export_drafts(member, drafts, seen)))

    def work(progress: Progress) -> str:
        number = export_drafts(member, drafts, seen, progress).number
        return path_of(member, "get_submission", number)

    return start_job(member, _("Writing and checking the file"), work)


@route("GET", "submissions/{int:number}", Role.VIEWER, {200: schemas.Submission})
def get_submission(request: Request, number: int) -> Any:
    return _json(_submission(request, number))


@route("GET", "submissions/{int:number}/file", Role.VIEWER, {200: None}, responses=_FILE)
def get_file(request: Request, number: int) -> Any:
    found = _submission(request, number)
    return FileResponse(
        BytesIO(found.content),
        as_attachment=True,
        filename=found.file_name,
        content_type="text/plain; charset=ISO-8859-1",
    )


@route("POST", "submissions/{int:number}/cancel", Role.DRAFTER, {200: schemas.Submission})
def cancel_submission(request: Request, number: int) -> Any:
    found = _submission(request, number)
    outcomes.cancel(request.member, found)
    return _json(found)


@route("GET", "submissions/{int:number}/outcomes", Role.VIEWER, {200: schemas.Entries})
def list_outcomes(request: Request, number: int, paging: Query[schemas.Paging]) -> Any:
    entries = _submission(request, number).entries
    columns = ["draft", "outcome", "outcome_date", "circular", "remark"]
    rows = entries.values(*columns, reference=F("draft__reference"))
    return {"items": list(rows[paging.rows]), "count": entries.count()}


@route("POST", "submissions/{int:number}/outcomes", Role.DRAFTER, {200: schemas.Recorded})
def record_outcome(request: Request, number: int, body: schemas.NewOutcome) -> Any:
    found = _submission(request, number)
    entered = outcomes.Entered(**cleaned(OutcomeForm(data=body.model_dump(mode="json"))))
    entries = found.entries.exclude(outcome=Outcome.RETURNED)
    if body.drafts:
        entries = found.entries.filter(draft__in=body.drafts)
        if strangers := set(body.drafts) - set(entries.values_list("draft", flat=True)):
            problem = _("Draft %(id)s is not in this submission.", id=min(strangers))
            raise RefusalError("invalid", problem)
    count = outcomes.record(request.member, found, entries, entered)
    return {"count": count, "left_out": 0 if body.drafts else found.entries.count() - count}
