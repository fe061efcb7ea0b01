"""Warnings about a draft as a step in the life of its assignment. Nothing here makes a query."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from notices.content.differences import Difference
from notices.content.follow_ups import FollowUp
from notices.content.modifications import changes_the_station, modifications
from notices.ge06 import CheckedNotice, Finding
from notices.ge06.findings import WARNING
from notices.ge06.messages import Message, _
from notices.models import Draft
from notices.procedure.coordination import OBJECTED, agreements

from .backgrounds import Background, followed_by


class Modification(NamedTuple):
    target: Draft
    changes: list[Difference]


def modification_of(checked: CheckedNotice, background: Background | None) -> Modification | None:
    """What a MODIFY changes, if its target is known here."""
    if not (background and background.target and checked.values.get("t_action") == "MODIFY"):
        return None
    before, after = background.target.checked.root, checked.root
    if before is None or after is None:
        return None
    return Modification(background.target.draft, modifications(before, after))


def step_findings(draft: Draft, checked: CheckedNotice, background: Background) -> list[Finding]:
    return [
        *_of_the_step(draft, background),
        *_of_an_empty_change(draft, checked, background),
        *_of_the_agreements(draft, checked, background),
        *_of_the_answers(draft, checked, background),
    ]


def _warning(code: str, message: Message) -> Finding:
    return Finding(WARNING, code, message, "t_action", path="t_action")


def _of_the_step(draft: Draft, background: Background) -> Iterator[Finding]:
    if background.cancelled:
        message = _(
            "This notice builds on %(other)s, whose submission was cancelled. "
            "The Bureau does not have that notice.",
            other=str(background.cancelled),
        )
        yield _warning("cancelled-target", message)
    elif newer := _newer(draft, background):
        message = _(
            "This notice does not start from %(other)s, which has the newest values. "
            "It may undo a change, or name a reference that the Bureau does not hold.",
            other=str(newer),
        )
        yield _warning("outdated-source", message)
    if background.step and background.step.doubt:
        yield _warning("may-not-fit", background.step.doubt)


def _newer(draft: Draft, background: Background) -> Draft | None:
    """The notice that the draft should have started from, if that is another."""
    source, target, followed = background.source, background.target, followed_by(draft)
    if draft.action == "WITHDRAW":
        return None  # it may take back an older notice
    if followed and source and draft.action != "SUPPRESS" and source.draft.pk != followed:
        return source.draft
    if not (target and draft.target):
        return None
    if draft.follows_as in {FollowUp.RESEND, FollowUp.RESUBMIT}:
        if target.draft.pk == followed:
            return None
        keys = [step.key for step in background.assignment.steps]
        if followed in keys[: keys.index(target.draft.pk)]:
            return target.draft
    is_named = draft.target in {target.draft.reference, target.draft.identity}
    return None if is_named else target.draft


def _of_an_empty_change(
    draft: Draft, checked: CheckedNotice, background: Background
) -> Iterator[Finding]:
    # These two say something even when they repeat every value.
    if draft.follows_as == FollowUp.FINAL or checked.values.get("t_is_resub") == "TRUE":
        return
    modification = modification_of(checked, background)
    if modification and not modification.changes:
        message = _("This MODIFY changes nothing in %(other)s.", other=str(modification.target))
        yield _warning("changes-nothing", message)


def _of_the_agreements(
    draft: Draft, checked: CheckedNotice, background: Background
) -> Iterator[Finding]:
    # A notification carries the agreements that were given for the List's values.
    agreed_to = background.source if draft.follows_as == FollowUp.NOTIFY else background.target
    if draft.action != "MODIFY" or not (agreed_to and (listed := _agreements_in(checked))):
        return
    asked = {neighbour.symbol for neighbour in background.neighbours}
    kept = listed & (_agreements_in(agreed_to.checked) | asked)
    before, after = agreed_to.checked.root, checked.root
    if kept and before and after and changes_the_station(before, after):
        message = _(
            "The frequency, site, power or antennas change, but the agreements of %(names)s "
            "were given for other values. Check that they still hold.",
            names=", ".join(sorted(kept)),
        )
        yield Finding(WARNING, "outdated-agreements", message, "t_adm", path="COORD.t_adm")


def _of_the_answers(
    draft: Draft, checked: CheckedNotice, background: Background
) -> Iterator[Finding]:
    """Answers may come in after the draft was begun."""
    if draft.follows_as not in {FollowUp.FINAL, FollowUp.NOTIFY} or not checked.root:
        return
    listed, neighbours = _agreements_in(checked), background.neighbours
    agreeing, end = agreements(neighbours, timezone.localdate())
    if objecting := sorted(listed & {one.symbol for one in neighbours if one.answer == OBJECTED}):
        message = _(
            "Listed as agreeing, but an objection was entered: %(names)s.",
            names=", ".join(objecting),
        )
        yield Finding(WARNING, "answers-differ", message, "t_adm", path="COORD.t_adm")
    if (lacking := sorted(set(agreeing) - listed)) and checked.root.applies("COORD"):
        message = _(
            "An agreement was entered, but is not listed: %(names)s.", names=", ".join(lacking)
        )
        yield Finding(WARNING, "answers-differ", message, "t_adm", path="COORD.t_adm")
    if end and end < (draft.expiry or date.max) and checked.root.applies(key := "t_d_expiry"):
        message = _("An agreement ends on %(day)s. Give that as the date of expiry.", day=str(end))
        yield Finding(WARNING, "answers-differ", message, key, path=key)


def _agreements_in(checked: CheckedNotice) -> set[str]:
    sections = checked.root.named("COORD") if checked.root else []
    return {symbol for section in sections for symbol in section.values.get("t_adm", "").split()}
