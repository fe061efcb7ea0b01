from dataclasses import replace
from datetime import date

import pytest

from notices.procedure.coordination import Neighbour, agreements
from notices.procedure.deadlines import deadlines_of
from notices.procedure.next_steps import next_steps
from notices.procedure.outcomes import Dated
from notices.procedure.standing import Assignment, Place, Step
from tests.procedure.histories import DAY, history


@pytest.mark.parametrize("place", Place)
@pytest.mark.parametrize(
    ("text", "standing", "recorded", "newest"),
    [
        ("ADD", "not-sent", None, 1),
        ("ADD sent", "with-bureau", None, 1),
        ("ADD sent published", "with-bureau", None, 1),
        ("ADD recorded", "recorded", 1, 1),
        ("ADD recorded sent", "with-bureau", None, 1),
        ("ADD sent returned", "returned", None, None),
        ("ADD returned, ADD<1 sent", "with-bureau", None, 2),
        ("ADD published, MODIFY recorded", "recorded", 2, 2),
        ("ADD recorded, MODIFY sent", "with-bureau", 1, 2),
        ("ADD recorded, MODIFY returned", "recorded", 1, 1),
        ("ADD recorded, MODIFY sent, WITHDRAW<2 sent", "recorded", 1, 1),
        ("ADD recorded, MODIFY sent, WITHDRAW<2 returned", "with-bureau", 1, 2),
        ("ADD recorded, MODIFY sent, WITHDRAW<2 sent, WITHDRAW<3 sent", "recorded", 1, 1),
        ("ADD recorded, SUPPRESS sent", "with-bureau", 1, 1),
        ("ADD recorded, SUPPRESS returned", "recorded", 1, 1),
        ("ADD recorded, SUPPRESS recorded", "ended", None, None),
        ("ADD recorded, SUPPRESS recorded, WITHDRAW<2 sent", "recorded", 1, 1),
        ("ADD recorded, SUPPRESS recorded, MODIFY returned", "ended", None, None),
        ("ADD recorded, SUPPRESS recorded, ADD<1 returned", "returned", None, None),
        ("ADD sent, WITHDRAW<1", "not-sent", None, 1),
        ("ADD sent, MODIFY sent, WITHDRAW<1 sent", "ended", None, None),
        ("MODIFY sent, WITHDRAW<1 sent", None, None, None),
        ("ADD recorded, SUPPRESS recorded, MODIFY sent, WITHDRAW<3 sent", "ended", None, None),
        ("ADD recorded, MODIFY returned, WITHDRAW sent", "recorded", 1, 1),
        ("ADD recorded, SUPPRESS sent, WITHDRAW sent", "recorded", 1, 1),
        ("SUPPRESS recorded, ADD recorded", "recorded", 2, 2),
        ("MODIFY recorded, ADD recorded", "recorded", 1, 1),
        ("MODIFY recorded, SUPPRESS recorded, ADD<1 sent", "with-bureau", None, 3),
    ],
)
def test_the_standing_follows_from_the_history(place, text, standing, recorded, newest):
    position = history(text, place).positions[place]
    keys = [step and step.key for step in (position.recorded, position.newest)]
    assert [position.standing, *keys] == [standing, recorded, newest]


def test_a_confirmed_lapse_ends_the_assignment_and_its_dates():
    assignment = history("ADD recorded", lapsed_on=DAY)
    assert assignment.positions[Place.LIST].standing == "ended"
    assert deadlines_of(assignment) == []


NOTIFY, FINAL = {"notify": "2027-01-15"}, {"final": "2028-03-31"}
RETURNED = {"returned": "2026-01-15"}
AGREED = Neighbour("F", DAY, "agreed", DAY, date(2030, 1, 1))
REMINDED = Neighbour("D", DAY, "reminded", date(2026, 4, 1))


@pytest.mark.parametrize(
    ("text", "last", "dates"),
    [
        ("ADD", {}, {"unsent": "2026-01-15"}),
        ("ADD sent", {}, {"no-word": "2026-02-24"}),
        ("5:ADD sent", {}, {"no-word": "2026-03-15"}),
        ("ADD published", {}, {"answers": "2026-03-31", **FINAL}),
        ("ADD published", {"neighbours": (AGREED,)}, FINAL),
        ("ADD published", {"neighbours": (AGREED, REMINDED)}, {"answers": "2026-05-11", **FINAL}),
        ("ADD published", {"final_letter_on": DAY}, {"no-word": "2026-02-14"}),
        ("ADD published, MODIFY sent", {"is_final": True}, {"no-word": "2026-02-14"}),
        ("ADD published, WITHDRAW<1 sent", {}, {}),
        ("ADD recorded", {}, NOTIFY),
        ("ADD recorded, 5:ADD published", {}, {}),
        ("ADD recorded, 5:ADD", {}, {"unsent": "2026-01-16", **NOTIFY}),
        ("ADD recorded, 5:ADD sent, 5:WITHDRAW<2 sent", {}, NOTIFY),
        ("ADD recorded, 5:ADD recorded, MODIFY recorded", {}, NOTIFY),
        ("ADD recorded, 5:ADD recorded, SUPPRESS recorded, ADD<1 recorded", {}, NOTIFY),
        ("ADD recorded, MODIFY recorded, 5:ADD<1 recorded", {}, NOTIFY),
        ("ADD recorded, MODIFY recorded, 5:ADD<1 returned, 5:ADD<3 recorded", {}, NOTIFY),
        ("ADD recorded, MODIFY recorded, 5:ADD<1 recorded, 5:MODIFY<2 recorded", {}, {}),
        ("ADD returned", {}, RETURNED),
        ("ADD returned, MODIFY sent", {}, {"no-word": "2026-02-24", **RETURNED}),
        ("5:ADD returned, 5:MODIFY recorded", {}, {}),
        ("5:ADD returned", {}, {"resubmit": "2026-07-15", **RETURNED}),
        ("5:ADD returned, 5:ADD<1", {}, {"resubmit": "2026-07-15", "unsent": "2026-01-16"}),
        ("5:ADD returned, 5:ADD<1 published", {}, {}),
        ("5:ADD recorded", {"expiry": date(2030, 1, 1)}, {"expiry": "2030-01-01"}),
    ],
)
def test_the_dates_follow_from_the_history(text, last, dates):
    assert {str(d.matter): str(d.day) for d in deadlines_of(history(text, **last))} == dates


def test_silence_is_agreement_only_once_the_days_after_a_reminder_are_over():
    neighbours = [AGREED, REMINDED, Neighbour("I", DAY), Neighbour("AUT", DAY, "objected")]
    assert agreements(neighbours, date(2026, 5, 11)) == (["F"], date(2030, 1, 1))
    assert agreements(neighbours, date(2026, 5, 12))[0] == ["D", "F"]


@pytest.mark.parametrize(
    ("text", "start", "fitting"),
    [
        ("ADD", 1, ""),
        ("ADD sent", 1, "modify withdraw"),
        ("ADD published", 1, "final modify withdraw"),
        ("ADD recorded", 1, "notify modify suppress"),
        ("5:ADD recorded", 1, "modify suppress"),
        ("ADD returned", 1, "resend"),
        ("ADD returned, SUPPRESS sent", 2, "withdraw"),
        ("ADD returned, MODIFY returned", 1, "resend"),
        ("ADD returned, MODIFY returned", 2, ""),
        ("5:ADD returned", 1, "resend resubmit"),
        ("5:ADD recorded, 5:MODIFY returned", 2, "resend resubmit modify suppress"),
        ("ADD recorded, SUPPRESS recorded", 2, "restart"),
    ],
)
def test_the_steps_that_fit_come_first(text, start, fitting):
    assignment = history(text, is_primary=True)
    steps, wanted = next_steps(assignment, assignment.step(start)), fitting.split()
    assert [step.follow_up for step in steps[: len(wanted)]] == wanted
    assert [step.follow_up for step in steps if not step.doubt] == wanted


@pytest.mark.parametrize(
    ("text", "start", "follow_up", "source", "target"),
    [
        ("ADD recorded, MODIFY sent", 1, "modify", 2, 2),
        ("ADD recorded, MODIFY returned", 2, "suppress", 1, 1),
        ("ADD recorded, MODIFY returned", 2, "resend", 2, 1),
        ("ADD recorded, MODIFY returned", 2, "withdraw", 2, 1),
        ("ADD recorded, MODIFY sent", 1, "withdraw", 2, 2),
        ("MODIFY returned", 1, "suppress", 1, None),
        ("MODIFY sent, WITHDRAW<1 sent", 1, "modify", 1, None),
        ("ADD recorded", 1, "notify", 1, None),
        ("ADD recorded, 5:ADD sent", 1, "notify", 1, 2),
        ("ADD recorded, 5:ADD returned", 1, "notify", 1, None),
        ("ADD recorded, MODIFY published", 2, "notify", 1, None),
        ("ADD recorded, MODIFY recorded, SUPPRESS recorded", 3, "restart", 2, None),
    ],
)
def test_the_next_notice_has_its_source_and_target(text, start, follow_up, source, target):
    assignment = history(text)
    step = {s.follow_up: s for s in next_steps(assignment, assignment.step(start))}[follow_up]
    assert (step.source.key, step.target and step.target.key) == (source, target)


def test_the_lapse_of_a_proposed_change_leaves_what_was_recorded():
    entered = Step(1, Place.LIST, "ADD", DAY, (Dated("recorded", DAY),))
    change = Step(2, Place.LIST, "MODIFY", DAY, (Dated("published", DAY),), lapsed_on=DAY)
    position = Assignment.of([entered, change]).positions[Place.LIST]
    assert (position.standing, position.newest) == ("recorded", entered)


@pytest.mark.parametrize("later", ["5:MODIFY returned", "5:MODIFY sent, 5:WITHDRAW<2 sent"])
def test_a_lapse_outlasts_a_change_that_came_to_nothing(later):
    first, *rest = history(f"5:ADD recorded, {later}").steps
    assignment = Assignment.of([replace(first, lapsed_on=DAY), *rest])
    assert assignment.positions[Place.REGISTER].standing == "ended"
    assert deadlines_of(assignment) == []


def test_a_change_during_coordination_adds_no_time():
    later = (Dated("published", date(2027, 6, 1)),)
    first, change = history("ADD published, MODIFY").steps
    dates = deadlines_of(Assignment.of([first, replace(change, outcomes=later)]))
    assert {str(d.matter): str(d.day) for d in dates} == {"answers": "2027-08-15", **FINAL}


def test_an_old_add_without_a_date_comes_before_its_removal():
    assignment = history("SUPPRESS recorded, ADD recorded", is_undated=True)
    assert assignment.positions[Place.LIST].standing == "ended"
