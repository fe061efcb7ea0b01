"""Notices and outcomes that do not come in the tidy order."""

import re
from datetime import date

import pytest

from notices.ge06.messages import ExplainedError
from notices.ge06.rulebook import IDENTIFYING
from notices.ge06.rulebook.targets import target_key
from notices.models import Draft, Submission
from notices.operations import coordination, outcomes, today
from notices.operations.assignments import assignment_of
from notices.operations.bulk_outcomes import lines_of
from notices.operations.submissions import exportable
from notices.procedure.standing import Place
from notices.sheets.outcome_rows import read_outcomes
from tests.helpers import change, example, fresh, imported
from tests.views.test_next_notices import DAY, codes, enter, filed, follow, modify_file, typed

ARTICLE_5 = {"t_d_inuse": "2026-01-01", "ANTENNA-1.t_pwr_dens": "-30"}


def in_register(member, draft):
    return assignment_of(member, fresh(draft)).positions[Place.REGISTER]


def answer(member, draft, symbol, said, until=None):
    coordination.enter_answer(member, draft.pk, None, symbol, said, DAY, until)


@pytest.fixture
def proposal(owner):
    draft = filed(owner, example(owner, "G14"), "published")
    coordination.name_neighbours(owner, draft.pk, None, ["F", "D"], None)
    answer(owner, draft, "F", "agreed")
    return draft


def test_notifying_takes_no_answers_to_a_change_that_is_not_in_the_list(owner, proposal):
    listed = filed(owner, follow(owner, proposal, "final"))
    moved = filed(owner, follow(owner, listed, "modify", t_freq_assgn="204"), "published")
    coordination.name_neighbours(owner, moved.pk, None, ["F", "D"], None)
    answer(owner, moved, "F", "objected")
    answer(owner, moved, "D", "agreed", date(2028, 1, 1))
    notified = follow(owner, listed, "notify", **ARTICLE_5)
    assert notified.notice.get("COORD.t_adm") == listed.notice.get("COORD.t_adm")
    assert notified.expiry is None
    assert "answers-differ" not in codes(owner, notified)


@pytest.mark.parametrize(
    ("symbol", "said", "until", "mend"),
    [
        ("F", "objected", None, {"COORD.t_adm": "I"}),
        ("D", "agreed", None, {"COORD.t_adm": "D\nF"}),
        ("F", "agreed", date(2030, 1, 1), {"t_d_expiry": "2030-01-01"}),
    ],
)
def test_an_answer_after_the_next_notice_was_begun_is_pointed_out(
    owner, proposal, symbol, said, until, mend
):
    final = follow(owner, proposal, "final")
    assert "answers-differ" not in codes(owner, final)
    answer(owner, proposal, symbol, said, until)
    assert "answers-differ" in codes(owner, final)
    change(owner, final, mend)
    assert "answers-differ" not in codes(owner, final)


@pytest.mark.parametrize(("listed", "year"), [("F", 2035), ("F\nI", 2027)])
def test_an_extension_moves_the_expiry_if_all_agreements_are_known(owner, proposal, listed, year):
    answer(owner, proposal, "F", "agreed", date(2027, 3, 1))
    final = filed(owner, follow(owner, proposal, "final", **{"COORD.t_adm": listed}))
    answer(owner, proposal, "F", "agreed", date(2035, 3, 1))
    assert follow(owner, final, "modify").expiry == date(year, 3, 1)


@pytest.mark.parametrize(("target", "standing"), [("B", "with-bureau"), ("EXAMPLE-G12", "ended")])
def test_a_typed_withdraw_takes_back_the_notice_that_it_names(owner, draft, target, standing):
    filed(owner, draft, "sent")
    filed(owner, follow(owner, draft, "modify", t_adm_ref_id="B"), "sent")
    filed(owner, typed(owner, "WITHDRAW", target), "sent")
    assert in_register(owner, draft).standing == standing


def test_a_removal_after_the_only_known_modify_was_returned_keeps_its_target(owner):
    returned = filed(owner, typed(owner, "MODIFY", "OLD", t_adm_ref_id="NEW"), "returned")
    assert follow(owner, returned, "suppress").target == "OLD"


def test_two_changes_of_one_assignment_are_blocked_however_they_name_it(owner, draft):
    filed(owner, draft)
    modify = follow(owner, draft, "modify", t_site_name="OTHER")
    assert list(exportable(owner, owner.drafts)) == [modify]
    named = {target_key(key): draft.notice.get(key) for key in IDENTIFYING["G12"]}
    assert example(owner, "G12", t_action="SUPPRESS", **named).error_count == 0
    assert list(exportable(owner, owner.drafts)) == []


def test_an_old_file_without_a_date_takes_that_of_its_outcome(owner, draft):
    filed(owner, draft)
    newest = filed(owner, follow(owner, draft, "modify", t_adm_ref_id="C"))
    undated = re.sub(rb"t_d_sent=.*\n", b"", modify_file("EXAMPLE-G12", "B"))
    imported(owner, "old.txt", undated, was_sent=True)
    enter(owner, Draft.objects.get(reference="B"), "recorded")
    assert follow(owner, newest, "modify").target == "C"


def test_only_a_draft_in_its_own_place_follows_up_a_returned_notice(owner):
    def lines():
        return {need.line.key for need in today.needs_of(owner)}

    listed = filed(owner, example(owner, "G14"))
    returned = filed(owner, follow(owner, listed, "notify", **ARTICLE_5), "returned")
    follow(owner, listed, "modify")
    assert "returned" in lines()
    follow(owner, returned, "resend")
    assert "returned" not in lines()


def test_cancelling_does_not_undo_a_lapse(owner, teammate, draft):
    filed(owner, draft, "sent")
    coordination.confirm_lapse(owner, draft.pk, None, DAY)
    enter(teammate, draft, "not-sent")
    with pytest.raises(ExplainedError, match="has lapsed"):
        outcomes.cancel(teammate, Submission.objects.get())


def test_a_change_to_a_g12_makes_no_second_g13(owner, draft):
    twin = follow(owner, filed(owner, draft), "receive")
    assert follow(owner, follow(owner, draft, "modify"), "receive") == twin


def meant_by(member, row):
    (line,) = lines_of(member, read_outcomes(row)[0])
    return str(line.problem) if line.problem else line.notice.draft


def test_a_pasted_row_from_an_earlier_notices_time_does_not_pass_to_the_next(owner, draft):
    filed(owner, draft)
    modify = filed(owner, follow(owner, draft, "modify", t_site_name="OTHER"), "sent")
    assert meant_by(owner, "EXAMPLE-G12; Recorded; 2026-01-15; 3061") == draft.pk
    assert "Several notices" in meant_by(owner, "EXAMPLE-G12; Recorded; 2026-01-14")
    assert meant_by(owner, "EXAMPLE-G12; Recorded; 2026-06-01") == modify.pk


def test_pasted_rows_follow_the_usual_way_through_article_4(owner, proposal):
    final = filed(owner, follow(owner, proposal, "final"), "sent")
    assert meant_by(owner, "EXAMPLE-G14; Part B; 2026-06-01") == final.pk
    enter(owner, final, "recorded")
    removal = filed(owner, follow(owner, final, "suppress"), "sent")
    assert meant_by(owner, "EXAMPLE-G14; Part B; 2026-09-01") == removal.pk
