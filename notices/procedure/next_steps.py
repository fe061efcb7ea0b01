"""Which notices may come next, which of them fit, and whose values they take."""

from dataclasses import dataclass

from notices.content.follow_ups import FollowUp
from notices.ge06.messages import Message, _

from .deadlines import open_proposal
from .outcomes import RETURNED
from .standing import Assignment, Place, Position, Standing, Step

_FITTING = {
    Standing.WITH_BUREAU: [FollowUp.MODIFY, FollowUp.WITHDRAW],
    Standing.RECORDED: [FollowUp.NOTIFY, FollowUp.MODIFY, FollowUp.SUPPRESS],
    Standing.ENDED: [FollowUp.RESTART],
}
_REASONS = {
    FollowUp.RESEND: _("That is meant for a notice that the Bureau has returned."),
    FollowUp.RESUBMIT: _("That is meant for a notice that the Bureau has returned."),
    FollowUp.MODIFY: _("A MODIFY needs an assignment that the Bureau has received or recorded."),
    FollowUp.SUPPRESS: _("A SUPPRESS needs an assignment that the Bureau has recorded."),
    FollowUp.WITHDRAW: _("A WITHDRAW needs a notice that is still with the Bureau."),
    FollowUp.NOTIFY: _("Article 5 comes after the assignment has entered the List."),
    FollowUp.FINAL: _("The final characteristics follow a publication in Part A, once."),
    FollowUp.RESTART: _("A new ADD is meant for an assignment that has ended."),
}


@dataclass(frozen=True)
class NextStep:
    follow_up: FollowUp
    #: The notice whose values it takes, and the one that it names as its target.
    source: Step
    target: Step | None
    #: Why it may not fit.
    doubt: Message | None


def next_steps(assignment: Assignment, start: Step) -> list[NextStep]:
    """All that can be started from a notice. Those that fit come first."""
    position = assignment.positions[start.place]
    fitting, found = _fitting(position, start), []
    for follow_up in dict.fromkeys([*fitting, *_REASONS]):
        if source := _source(follow_up, position, start):
            doubt = None if follow_up in fitting else _doubt(follow_up, position)
            found.append(NextStep(follow_up, source, _target(follow_up, assignment, source), doubt))
    return found


def _fitting(position: Position, start: Step) -> list[FollowUp]:
    fitting = [FollowUp.RESEND, FollowUp.RESUBMIT] if start is position.returned else []
    if open_proposal(position) and not position.unsent:
        fitting.append(FollowUp.FINAL)
    fitting += _FITTING.get(position.standing, []) if position.standing else []
    # With only a SUPPRESS at the Bureau, there is nothing that a MODIFY could aim at.
    return [step for step in fitting if position.newest or step is not FollowUp.MODIFY]


def _doubt(follow_up: FollowUp, position: Position) -> Message:
    return _(
        "%(reason)s Its standing is “%(standing)s”. Has an outcome not been entered?",
        reason=_REASONS[follow_up],
        standing=position.standing.label if position.standing else _("Not known"),
    )


def _source(follow_up: FollowUp, position: Position, start: Step) -> Step | None:
    described = [step for step in position.steps if step.describes]
    newest = position.newest or (described[-1] if described else None)
    match follow_up:
        case FollowUp.RESEND:
            return start
        case FollowUp.RESUBMIT:
            may = start.place is Place.REGISTER and start.describes and start.is_primary
            return start if may else None
        case FollowUp.WITHDRAW:
            is_overtaken = position.pending and start not in [*position.pending, *position.unsent]
            source = position.pending[-1] if is_overtaken else start
            return None if source.action == "WITHDRAW" else source
        case FollowUp.NOTIFY:
            # A change that is still being coordinated is not in the List yet.
            return (position.recorded or newest) if start.place is Place.LIST else None
        case FollowUp.FINAL:
            return newest if start.place is Place.LIST else None
    return newest


def _target(follow_up: FollowUp, assignment: Assignment, source: Step) -> Step | None:
    """None leaves the source's own target, or makes an ADD."""
    position = assignment.positions[source.place]
    match follow_up:
        case FollowUp.NOTIFY:
            return assignment.positions[Place.REGISTER].newest
        case FollowUp.RESTART:
            return None
        case FollowUp.RESEND | FollowUp.RESUBMIT:
            newest = position.newest
            is_aimed = source.action in {"MODIFY", "SUPPRESS"}
            return newest if is_aimed and newest is not source else None
        case FollowUp.WITHDRAW:
            if source not in [*position.held, *position.unsent] and position.newest:
                return position.newest  # the Bureau does not know the source's reference
    if source.action == "MODIFY" and (source.outcome == RETURNED or source in position.withdrawn):
        return None  # the assignment still has the reference that the source aimed at
    return source if source.describes else None
