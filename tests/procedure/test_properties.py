from dataclasses import replace
from datetime import timedelta

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from notices.procedure.deadlines import deadlines_of
from notices.procedure.next_steps import next_steps
from notices.procedure.outcomes import Dated
from notices.procedure.standing import Assignment, Place, Step
from tests.procedure.histories import DAY

seeded = settings(
    derandomize=True,
    max_examples=100,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
places = st.sampled_from(Place)
outcomes = st.sampled_from(["recorded", "sent", "published", "returned", "not-sent"])
series = st.lists(st.builds(Dated, outcomes, st.sampled_from([DAY, None])), max_size=3).map(tuple)


@st.composite
def histories(draw):
    steps = []
    for key in range(1, draw(st.integers(1, 8)) + 1):
        place = draw(places)
        action = draw(st.sampled_from(["ADD", "MODIFY", "SUPPRESS", "WITHDRAW"]))
        follows = draw(st.sampled_from([None, *(s.key for s in steps if s.place is place)]))
        steps.append(Step(key, place, action, DAY + timedelta(key), draw(series), follows, True))
    return steps


def later(key, place, action, outcome, follows=None):
    return Step(key, place, action, DAY + timedelta(key), (Dated(outcome, DAY),), follows)


def summary(steps, place):
    position = Assignment.of(steps).positions[place]
    notices = position.recorded, position.newest, position.leading
    return position.standing, *(step and step.key for step in notices)


@seeded
@given(histories(), places, st.sampled_from(["MODIFY", "SUPPRESS"]), outcomes)
def test_a_returned_or_withdrawn_change_leaves_what_is_recorded(steps, place, action, outcome):
    before = Assignment.of(steps).positions[place]
    for more in (
        [later(20, place, action, "returned")],
        [later(20, place, action, outcome), later(21, place, "WITHDRAW", "sent", 20)],
    ):
        after = Assignment.of(steps + more).positions[place]
        assert (after.recorded, after.held) == (before.recorded, before.held)


@seeded
@given(histories(), places)
def test_the_two_places_are_independent(steps, place):
    assert summary(steps, place) == summary([s for s in steps if s.place is place], place)


@seeded
@given(histories(), places)
def test_only_the_last_outcome_of_a_notice_decides_the_standing(steps, place):
    shortened = [replace(step, outcomes=step.outcomes[-1:]) for step in steps]
    assert summary(steps, place) == summary(shortened, place)


@seeded
@given(histories())
def test_a_next_notice_aims_at_no_returned_or_withdrawn_one_while_another_stands(steps):
    assignment = Assignment.of(steps)
    for start in steps:
        for step in next_steps(assignment, start):
            assert step.source.place is start.place
            if target := step.target:
                position = assignment.positions[target.place]
                if target.outcome == "returned" or target in position.withdrawn:
                    assert position.newest is None
                    assert step.doubt


@seeded
@given(histories(), st.data())
def test_the_order_in_which_notices_are_given_does_not_matter(steps, data):
    shuffled = data.draw(st.permutations(steps))
    assert deadlines_of(Assignment.of(shuffled)) == deadlines_of(Assignment.of(steps))
    assert [summary(shuffled, p) for p in Place] == [summary(steps, p) for p in Place]
