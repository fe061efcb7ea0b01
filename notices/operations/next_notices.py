"""Start the next notice of an assignment from what stands with the Bureau."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from notices.content.follow_ups import FollowUp, without_unused
from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.models import Draft, Membership
from notices.procedure.coordination import OBJECTED, Neighbour, agreements
from notices.procedure.next_steps import NextStep, next_steps
from notices.procedure.standing import Assignment

from . import readiness
from .assignments import assignment_of
from .drafts import checker, create_draft
from .plumbing.locks import lock

_WITH_AGREEMENTS = {FollowUp.MODIFY, FollowUp.FINAL, FollowUp.NOTIFY}
_WITH_OTHER_ITEMS = {FollowUp.SUPPRESS, FollowUp.WITHDRAW, FollowUp.NOTIFY}


def cannot_follow(earlier: Draft) -> ExplainedError:
    return ExplainedError(_("That cannot follow from %(draft)s.", draft=str(earlier)))


def steps_from(assignment: Assignment, earlier: Draft) -> list[NextStep]:
    start = assignment.step(earlier.pk)
    return next_steps(assignment, start) if start else []


@transaction.atomic
def start_next_notice(member: Membership, earlier: Draft, wanted: str) -> Draft:
    lock(member.administration)
    readiness.refresh(member, earlier)
    earlier.refresh_from_db(fields=["origin", "state"])
    assignment = assignment_of(member, earlier)
    step = next((s for s in steps_from(assignment, earlier) if s.follow_up == wanted), None)
    if step is None:
        raise cannot_follow(earlier)
    follow_up, source = step.follow_up, member.drafts.get(pk=step.source.key)
    # A second click leads to the draft that the first one made.
    if begun := member.drafts.editable().filter(follows=source, follows_as=follow_up).first():
        return begun
    notice, notes = next_notice(member, assignment, step)
    note = _("Follows %(draft)s: %(how)s", draft=source.designation, how=follow_up.label)
    links = {"follows": source, "follows_as": follow_up, "origin_id": earlier.chain_key}
    return create_draft(member, notice, joined([note, *notes], ". "), **links)


def next_notice(
    member: Membership, assignment: Assignment, step: NextStep
) -> tuple[Section, list[Message]]:
    """The notice, and what it holds that its source did not."""
    check, source = checker(member), member.drafts.get(pk=step.source.key)
    target = check(member.drafts.get(pk=step.target.key).notice).values if step.target else {}
    notice = step.follow_up.of(source.notice, source.notice_type, target)
    notes = []
    if step.follow_up in _WITH_AGREEMENTS:
        notes = _add_agreements(notice, assignment.neighbours_for(step.source), source)
    if step.follow_up in _WITH_OTHER_ITEMS:
        notice = without_unused(notice, check(notice))
    return notice, notes


def _add_agreements(notice: Section, neighbours: list[Neighbour], source: Draft) -> list[Message]:
    agreeing, end = agreements(neighbours, timezone.localdate())
    objecting = {one.symbol for one in neighbours if one.answer == OBJECTED}
    listed, notes = notice.get("COORD.t_adm").upper().split(), []
    symbols = [symbol for symbol in dict.fromkeys([*listed, *agreeing]) if symbol not in objecting]
    if symbols != listed:
        notice.set("COORD.t_adm", "\n".join(symbols))
        names = ", ".join(symbols) or "–"
        notes.append(
            _("The agreements follow the answers that were entered: %(names)s", names=names)
        )
    # An earlier expiry may be the end of an agreement that was not entered here.
    are_all_known = set(symbols) <= set(agreeing)
    if end and end != source.expiry and (are_all_known or end < (source.expiry or date.max)):
        notice.set("t_d_expiry", end.isoformat())
        notes.append(_("It expires with the first agreement to end, on %(day)s", day=str(end)))
    return notes
