"""What is entered on an assignment's page: outcomes, the neighbours' answers, letters, lapses."""

from datetime import date

from django.db import transaction

from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.reference import ADMINISTRATION_NAMES
from notices.models import Entry, Membership, Outcome
from notices.procedure.coordination import AGREED, OBJECTED, REMINDED
from notices.procedure.standing import Assignment, Place, Position, Standing, Step
from notices.procedure.time_limits import LIMITS

from . import assignments, outcomes
from .plumbing.locks import lock
from .seen import Rows, hold_to
from .workflow import record_event

#: They correct a slip, and are entered like an answer.
NO_ANSWER, NOT_NAMED = "none", "not-named"


def shown_of(assignment: Assignment) -> Rows:
    return [(step.key, step) for step in assignment.steps]


def was_in_part_a(step: Step) -> bool:
    is_published = any(one.outcome == Outcome.PUBLISHED for one in step.outcomes)
    return step.place is Place.LIST and step.describes and is_published


def may_lapse(position: Position) -> bool:
    return position.standing in {Standing.WITH_BUREAU, Standing.RECORDED, Standing.RETURNED}


def name_of(symbol: str) -> Message | str:
    return ADMINISTRATION_NAMES.get(symbol, symbol)


def _open(member: Membership, key: int, seen: str | None) -> tuple[Entry, Step, Position]:
    """An exported notice, under the lock, if its assignment is still as the page showed it."""
    lock(member.administration)
    draft = member.drafts.get(pk=key)
    assignment = assignments.assignment_of(member, draft)
    changed = _("Someone changed this assignment in the meantime. Check it, then save again.")
    hold_to(seen, shown_of(assignment), changed)
    if not (step := assignment.step(key)):
        raise ExplainedError(_("%(draft)s is not exported.", draft=str(draft)))
    return draft.entries.get(submission__cancelled_at=None), step, assignment.positions[step.place]


def _open_proposal(member: Membership, key: int, seen: str | None) -> tuple[Entry, Step]:
    entry, step, _position = _open(member, key, seen)
    if not was_in_part_a(step):
        raise ExplainedError(_("%(draft)s was not published under Article 4.", draft=str(entry)))
    return entry, step


def _note(member: Membership, entry: Entry, event: Message) -> None:
    record_event(member, [(entry.draft_id, entry.draft.version)], event)
    assignments.refresh(member, [entry.draft_id])


@transaction.atomic
def enter_outcome(
    member: Membership, key: int, seen: str | None, entered: outcomes.Entered
) -> None:
    entry, _step, _position = _open(member, key, seen)
    outcomes.report(member, Entry.objects.filter(pk=entry.pk), entered)


@transaction.atomic
def mark_sent(member: Membership, key: int, seen: str | None, day: date) -> None:
    """A file goes to the Bureau whole, so this holds for each of its notices without an outcome."""
    entry, _step, _position = _open(member, key, seen)
    unsent = entry.submission.entries.filter(outcome=Outcome.NOT_SENT)
    outcomes.report(member, unsent, outcomes.Entered(Outcome.SENT, day))


@transaction.atomic
def name_neighbours(
    member: Membership, key: int, seen: str | None, symbols: list[str], addendum_on: date | None
) -> None:
    entry, step = _open_proposal(member, key, seen)
    published = step.day_of(Outcome.PUBLISHED)
    if not (day := addendum_on or published):
        raise ExplainedError(_("Part A has no date. Enter its publication with the date first."))
    if published and day < published:
        problem = _("An addendum cannot be earlier than Part A, of %(day)s.", day=str(published))
        raise ExplainedError(problem)
    for symbol in dict.fromkeys(symbols):
        if entry.consultations.filter(symbol=symbol).exists():
            raise ExplainedError(_("%(name)s is named already.", name=name_of(symbol)))
        entry.consultations.create(symbol=symbol, named_on=day)
    names = ", ".join(symbols)
    _note(member, entry, _("The Bureau named %(names)s on %(day)s", names=names, day=str(day)))


@transaction.atomic
def enter_answer(
    member: Membership,
    key: int,
    seen: str | None,
    symbol: str,
    answer: str,
    day: date,
    until: date | None = None,
) -> None:
    entry, _step = _open_proposal(member, key, seen)
    asked = entry.consultations.filter(symbol=symbol)
    if not (consultation := asked.first()):
        raise ExplainedError(_("%(name)s is not among those named.", name=name_of(symbol)))
    _check_dates(answer, day, until, LIMITS["answers"].after(consultation.named_on))
    if answer == NOT_NAMED:
        asked.delete()
    elif answer == NO_ANSWER:
        asked.update(answer="", answered_on=None, agreed_until=None)
    else:
        asked.update(answer=answer, answered_on=day, agreed_until=until)
    _note(member, entry, _answer_event(name_of(symbol), answer, str(day), until))


def _check_dates(answer: str, day: date, until: date | None, answers_end: date) -> None:
    if until and answer != AGREED:
        raise ExplainedError(_("Only an agreement can have an end. Clear “Agreed until”."))
    if until and until < day:
        raise ExplainedError(_("An agreement cannot end before the day on which it was given."))
    # The Bureau's earlier request for a decision does not turn silence into agreement.
    if answer == REMINDED and day < answers_end:
        raise ExplainedError(
            _("A reminder follows the time to answer, which ends on %(day)s.", day=str(answers_end))
        )


def _answer_event(name: Message | str, answer: str, day: str, until: date | None) -> Message:
    if until:
        return _("%(name)s agreed on %(day)s, until %(end)s", name=name, day=day, end=str(until))
    return {
        AGREED: _("%(name)s agreed on %(day)s", name=name, day=day),
        OBJECTED: _("%(name)s objected on %(day)s", name=name, day=day),
        REMINDED: _("%(name)s was reminded on %(day)s", name=name, day=day),
        NO_ANSWER: _("Corrected: %(name)s has not answered", name=name),
        NOT_NAMED: _("Corrected: the Bureau did not name %(name)s", name=name),
    }[answer]


@transaction.atomic
def enter_final_letter(member: Membership, key: int, seen: str | None, day: date | None) -> None:
    """No day takes the letter back."""
    entry, _step = _open_proposal(member, key, seen)
    if not (day or entry.final_letter_on):
        raise ExplainedError(_("Give the date of the letter."))
    entry.final_letter_on = day
    entry.save(update_fields=["final_letter_on"])
    sent = _("The final characteristics were sent by a letter of %(day)s", day=str(day))
    _note(member, entry, sent if day else _("Corrected: no letter gave the final characteristics"))


@transaction.atomic
def confirm_lapse(member: Membership, key: int, seen: str | None, day: date) -> None:
    entry, step, position = _open(member, key, seen)
    if position.leading is not step or not may_lapse(position):
        raise ExplainedError(_("Nothing that could lapse stands with %(draft)s.", draft=str(entry)))
    entry.lapsed_on = day
    entry.save(update_fields=["lapsed_on"])
    _note(member, entry, _("Lapsed on %(day)s", day=str(day)))


@transaction.atomic
def take_back_lapse(member: Membership, key: int, seen: str | None, reason: str) -> None:
    if not member.may_approve:
        raise ExplainedError(_("Only an approver can take back a lapse."))
    entry, _step, _position = _open(member, key, seen)
    if not entry.lapsed_on:
        raise ExplainedError(_("%(draft)s has not lapsed.", draft=str(entry)))
    entry.lapsed_on = None
    entry.save(update_fields=["lapsed_on"])
    _note(member, entry, _("Corrected: it has not lapsed. %(reason)s", reason=reason))
