"""A follow-up for a selection in the list."""

from datetime import date

import pytest

from notices.models import Entry
from notices.operations.follow_ups import start_follow_up
from notices.operations.outcomes import Entered, report
from tests.helpers import example, export, text_of

ALL = "/SUI/follow/?all=1&step="


def enter(member, draft, outcome):
    report(member, Entry.objects.filter(draft=draft), Entered(outcome, date(2026, 3, 2)))


def exported(member, number, outcome):
    values = {"t_adm_ref_id": f"A-{number}", "t_prov": "GE06-4.2", "t_long": f"+00700{number:02}"}
    export(member, draft := example(member, "G11", **values))
    enter(member, draft, outcome)
    return draft


def confirm(web, url, **ticks):
    return web.post(url, {"seen": web.get(url).context["seen"], **ticks}, follow=True)


@pytest.mark.parametrize(("ticks", "made"), [({}, ["A-1"]), ({"with_doubts": 1}, ["A-1", "A-2"])])
def test_a_doubt_is_taken_only_with_a_tick(web, owner, draft, ticks, made):
    exported(owner, 1, "recorded"), exported(owner, 2, "sent")
    shown = text_of(web.get(ALL + "suppress"))
    assert "fits 1 assignment. It cannot follow 1 notice." in shown
    assert "needs an assignment that the Bureau has recorded" in shown

    keys = confirm(web, ALL + "suppress", **ticks).context["page"]
    listed = owner.drafts.filter(pk__in=list(keys))

    assert sorted((d.reference, d.action) for d in listed) == [(r, "SUPPRESS") for r in made]


def test_an_assignment_gets_one_draft_from_its_newest_values(web, owner):
    first = exported(owner, 1, "recorded")
    export(owner, second := start_follow_up(owner, first, "notify"))
    enter(owner, second, "recorded")
    confirm(web, ALL + "modify")
    made = owner.drafts.editable().get()
    assert (made.follows, made.origin, made.follows_as) == (second, first, "modify")
    assert str(made.revisions.get()) == "Follows A-1: Change it (MODIFY)"
    assert "No draft was started" in text_of(confirm(web, ALL + "modify"))


def test_nothing_is_made_if_an_outcome_came_since_the_preview(web, owner):
    exported(owner, 1, "recorded")
    other = exported(owner, 2, "sent")
    seen = web.get(ALL + "suppress").context["seen"]
    enter(owner, other, "recorded")
    assert "meantime" in text_of(web.post(ALL + "suppress", {"seen": seen}, follow=True))
    assert not owner.drafts.editable().exists()


@pytest.mark.parametrize(("notice_type", "step"), [("G12", "receive"), ("G11", "reverse")])
def test_twins_are_those_that_the_editor_makes_and_are_made_once(web, owner, notice_type, step):
    single = start_follow_up(owner, example(owner, notice_type, t_adm_ref_id="A"), step)
    example(owner, notice_type, t_adm_ref_id="B")
    example(owner, notice_type, t_adm_ref_id="TWENTY-LETTERS-LONG!")
    for _again in range(2):
        confirm(web, ALL + step, with_doubts=1)
    _single, twin, numbered = owner.drafts.filter(follows_as=step).order_by("pk")
    assert (twin.reference, numbered.reference) == ("B" + single.reference[1:], "SUI-0001")
    assert twin.notice.flattened() == single.notice.flattened() | {"t_adm_ref_id": twin.reference}
