"""Act on drafts that the caller names by key and version, as the API does."""

from collections.abc import Callable, Mapping

from django.db import transaction
from django.db.models.expressions import RawSQL

from notices.content.plain import apply_plain
from notices.ge06.messages import ExplainedError, _
from notices.models import Draft, Membership
from notices.models.drafts import DraftQuerySet, State

from .drafts import store_draft, versions_of
from .seen import ChangedMeanwhileError
from .workflow import EDIT, Transition


class NotEligibleError(ExplainedError):
    """The draft's state, or a transition's condition, stands in the way."""


def _hold(pk: int, present: int, named: int) -> None:
    if present != named:
        problem = _(
            "Draft %(id)s is at version %(present)s, not %(named)s. Nothing was done.",
            id=pk,
            present=present,
            named=named,
        )
        raise ChangedMeanwhileError(problem)


def drafts_at(member: Membership, versions: Mapping[int, int]) -> DraftQuerySet:
    # Written into the query, since SQLite takes too few parameters for a large file.
    drafts = member.drafts.filter(pk__in=RawSQL(",".join(f"{pk:d}" for pk in versions), []))
    present = dict(versions_of(drafts))
    if missing := versions.keys() - present.keys():
        raise Draft.DoesNotExist(_("There is no draft %(id)s.", id=min(missing)))
    for pk, version in versions.items():
        _hold(pk, present[pk], version)
    return drafts


def _refuse_state(transition: Transition, draft: Draft) -> None:
    if draft.state not in transition.sources:
        problem = _(
            "This cannot be done to %(draft)s in the state “%(state)s”.",
            draft=str(draft),
            state=str(State(draft.state).label),
        )
        raise NotEligibleError(problem)


@transaction.atomic
def change(member: Membership, pk: int, version: int, given: Mapping[str, object]) -> Draft:
    draft = member.drafts.locked().get(pk=pk)
    _hold(pk, draft.version, version)
    _refuse_state(EDIT, draft)
    notice = draft.notice
    apply_plain(notice, given, version + 1)
    if notice != draft.notice:
        store_draft(member, draft, notice, _("Edited through the API"))
    return draft


@transaction.atomic
def carry_out(
    member: Membership,
    transition: Transition,
    pk: int,
    version: int,
    operation: Callable[[Membership, DraftQuerySet, str], list[int]] | None = None,
) -> Draft:
    owned = member.administration.drafts.filter(is_deleted=transition.is_for_deleted)
    draft = owned.locked().get(pk=pk)
    _hold(pk, draft.version, version)
    _refuse_state(transition, draft)
    one = owned.filter(pk=pk)
    if not transition.eligible(member, one).exists():
        if draft.error_count:
            raise NotEligibleError(_("%(draft)s still has errors.", draft=str(draft)))
        problem = _("%(draft)s is approved already, or you are an author of it.", draft=str(draft))
        raise NotEligibleError(problem)
    (operation or transition.apply)(member, one, transition.seen(one))
    draft.refresh_from_db()
    return draft
