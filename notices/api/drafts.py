"""Drafts: list, create, change, delete, review and follow."""

from datetime import datetime
from functools import partial
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.utils import timezone
from ninja import Query, Status
from pydantic import Field, create_model

from notices.content.plain import apply_plain, plain_of
from notices.forms.drafts import DraftFilter
from notices.ge06 import Finding, Section
from notices.ge06.messages import _
from notices.models import Draft, Membership, Revision, Role
from notices.operations import by_version, readiness, workflow
from notices.operations.drafts import create_draft
from notices.operations.findings import assess
from notices.operations.follow_ups import start_follow_up
from notices.operations.workflow import APPROVE, ASK, DELETE, EDIT, SEND_BACK, UNDELETE

from . import schemas
from .access import Request, route
from .errors import RefusalError
from .reading import cleaned, refuse_unknown

_DRAFT = {200: schemas.Draft}


def _parameter(field: forms.Field) -> Any:
    if isinstance(field, forms.BooleanField):
        return bool, False
    choices = [value for value, _label in getattr(field, "choices", []) if value]
    return str, Field("", json_schema_extra={"enum": ["", *choices]} if choices else None)


#: The list's own filters, so that a new one reaches the API too.
_Filters: Any = create_model(
    "Filters",
    __base__=schemas.Paging,
    reference=(str | None, None),
    changed_since=(datetime | None, None),
    **{name: _parameter(field) for name, field in DraftFilter.base_fields.items()},
)


def finding_json(finding: Finding) -> dict[str, Any]:
    return {
        "severity": finding.severity,
        "code": finding.code,
        "key": finding.key,
        "path": finding.path,
        "message": str(finding.message),
    }


def _drafts_json(member: Membership, drafts: list[Draft]) -> list[dict[str, Any]]:
    columns = ["id", "version", "state", "is_deleted", "reference", "edited_at"]
    return [
        {
            **{column: getattr(draft, column) for column in [*columns, "outcome", "standing"]},
            "follows": draft.follows_id,
            "notice": plain_of(notice),
            "findings": list(map(finding_json, checked.findings)),
        }
        for draft, (notice, checked) in zip(drafts, assess(member, drafts), strict=True)
    ]


def _json(request: Request, draft: Draft) -> dict[str, Any]:
    return _drafts_json(request.member, [draft])[0]


@route("GET", "drafts", Role.VIEWER, {200: schemas.Drafts})
def list_drafts(request: Request, filters: Query[_Filters]) -> Any:
    """`changed_since` finds every draft with a step in its history at or after that time."""
    refuse_unknown(request.GET, _Filters.model_fields)
    member, form = request.member, DraftFilter(request.GET.dict() | {"mine": filters.mine})
    cleaned(form)
    readiness.catch_up_soon(member)
    drafts = form.matching(member)
    if filters.reference is not None:
        drafts = drafts.filter(reference=filters.reference)
    if since := filters.changed_since:
        if not 1900 < since.year < 9000:
            raise RefusalError("invalid", _("The year of changed_since is out of range."))
        since = since if timezone.is_aware(since) else timezone.make_aware(since)
        steps = Revision.objects.filter(draft=OuterRef("pk"), created_at__gte=since)
        drafts = drafts.filter(Exists(steps))
    # Sorting keys alone is quick however many drafts there are; the rows follow by key.
    keys = list(drafts.values_list("pk", flat=True)[filters.rows])
    found = Draft.objects.by_key(member.administration, keys).in_bulk()
    items = _drafts_json(member, [found[pk] for pk in keys if pk in found])
    return {"items": items, "count": drafts.count()}


@route("POST", "drafts", EDIT.role, {201: schemas.Draft})
def add_draft(request: Request, body: schemas.NewDraft) -> Any:
    """A notice with errors is still a draft. Nothing is filled in for you."""
    notice = Section("NOTICE")
    apply_plain(notice, body.notice)
    return Status(
        201, _json(request, create_draft(request.member, notice, _("Created through the API")))
    )


@route("GET", "drafts/{int:id}", Role.VIEWER, _DRAFT)
def get_draft(request: Request, id: int) -> Any:
    return _json(request, request.member.drafts.get(pk=id))


@route("PATCH", "drafts/{int:id}", EDIT.role, _DRAFT)
def change_draft(request: Request, id: int, body: schemas.Change) -> Any:
    """The keys given replace theirs, and null removes. A list of sections is replaced whole."""
    return _json(request, by_version.change(request.member, id, body.version, body.notice))


@route("DELETE", "drafts/{int:id}", DELETE.role, _DRAFT)
def delete_draft(request: Request, id: int, version: int = Query(ge=0, le=schemas.LARGEST)) -> Any:  # type: ignore[type-arg]
    return _json(request, by_version.carry_out(request.member, DELETE, id, version))


@route("POST", "drafts/{int:id}/undelete", UNDELETE.role, _DRAFT)
def undelete_draft(request: Request, id: int, body: schemas.Version) -> Any:
    return _json(request, by_version.carry_out(request.member, UNDELETE, id, body.version))


@route("POST", "drafts/{int:id}/ask-for-review", ASK.role, _DRAFT, needs_counts=True)
def ask_for_review(request: Request, id: int, body: schemas.Version) -> Any:
    return _json(request, by_version.carry_out(request.member, ASK, id, body.version))


@route("POST", "drafts/{int:id}/approve", APPROVE.role, _DRAFT, needs_counts=True)
def approve(request: Request, id: int, body: schemas.Version) -> Any:
    draft = by_version.carry_out(request.member, APPROVE, id, body.version, workflow.approve)
    return _json(request, draft)


@route("POST", "drafts/{int:id}/send-back", SEND_BACK.role, _DRAFT)
def send_back(request: Request, id: int, body: schemas.SendingBack) -> Any:
    operation = partial(workflow.send_back, text=body.comment)
    draft = by_version.carry_out(request.member, SEND_BACK, id, body.version, operation)
    return _json(request, draft)


@route("POST", "drafts/{int:id}/follow-ups", Role.DRAFTER, {201: schemas.Draft})
def start_a_follow_up(request: Request, id: int, body: schemas.NewFollowUp) -> Any:
    """Gives the new draft, or the one that was begun for this step before."""
    earlier = request.member.drafts.get(pk=id)
    return Status(
        201, _json(request, start_follow_up(request.member, earlier, body.kind.value, body.band))
    )
