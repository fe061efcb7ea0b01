import pytest

from notices.models import Role
from notices.operations import today, workflow
from notices.operations.next_notices import start_next_notice
from notices.operations.outcomes import Entered, report
from notices.procedure.deadlines import Matter
from notices.procedure.time_limits import LIMITS
from tests.helpers import change, example, export, fresh, text_of
from tests.past_notices import ARTICLE_4, ARTICLE_5, days_ago, with_outcome


def needs(member):
    return {need.line.key: need for need in today.needs_of(member)}


def listed(web, query):
    return {draft.reference for draft in web.get(f"/SUI/?{query}").context["drafts"]}


def only(member, draft):
    return member.drafts.filter(pk=draft.pk)


def test_every_stored_matter_has_a_line():
    assert set(Matter) <= set(today.LINES)


def test_each_line_leads_to_just_its_drafts_and_the_most_urgent_comes_first(web, owner):
    with_outcome(owner, "FAR", "recorded", 10)
    with_outcome(owner, "LAPSING", "recorded", 340)
    with_outcome(owner, "PROPOSAL", "published", 760)
    with_outcome(owner, "BACK", "returned", 170, ARTICLE_5)
    with_outcome(owner, "ENDING", "recorded", 5, t_d_expiry=str(days_ago(-80)))
    with_outcome(owner, "UNSENT", "not-sent", 0)
    with_outcome(owner, "SILENT", "sent", 41)
    with_outcome(owner, "IN-TIME", "sent", 40)
    example(owner, "G11", t_adm_ref_id="BEGUN", t_d_inuse=str(days_ago(-30)), **ARTICLE_5)
    example(owner, "G11", t_adm_ref_id="EARLY", t_d_inuse=str(days_ago(-200)), **ARTICLE_5)
    mine, asked, refused = (
        only(owner, example(owner, "G11", t_adm_ref_id=name, **ARTICLE_4))
        for name in ("MINE", "ASKED", "REFUSED")
    )
    workflow.assign(owner, mine, None, owner.user)
    workflow.ASK.apply(owner, asked | refused)
    workflow.send_back(owner, refused, None, "Check the site.")
    shown = web.get("/SUI/today/").context["needs"]
    assert [(n.line.key, n.count, *listed(web, n.path.partition("?")[2])) for n in shown] == [
        ("answers", 1, "PROPOSAL"),
        ("resubmit", 1, "BACK"),
        ("notify", 1, "LAPSING"),
        ("final", 1, "PROPOSAL"),
        ("expiry", 1, "ENDING"),
        ("returned", 1, "BACK"),
        ("sent-back", 1, "REFUSED"),
        ("review", 1, "ASKED"),
        ("assigned", 1, "MINE"),
        ("begun", 1, "BEGUN"),
        ("unsent", 1, "UNSENT"),
        ("no-word", 1, "SILENT"),
    ]


def test_a_line_gives_its_earliest_date_and_provision_and_stops_counting(web, owner, monkeypatch):
    for age in (300, 400, 350):
        with_outcome(owner, f"A{age}", "recorded", age)
    day = LIMITS["notify"].after(days_ago(400))
    line = f"{Matter.NOTIFY.label} Earliest date: {day} · GE06 4.2.5.4 The date has passed"
    assert f"Import New notice 3 {line}" in text_of(web.get("/SUI/today/"))
    monkeypatch.setattr(today, "MOST_COUNTED", 2)
    assert f"over 2 {line}" in text_of(web.get("/SUI/today/"))


def test_the_lines_fit_the_role_and_the_administration(owner, teammate, enrol, outsider):
    with_outcome(owner, "LAPSING", "recorded", 340)
    with_outcome(owner, "UNSENT", "not-sent", 0)
    workflow.ASK.apply(owner, only(owner, example(teammate, "G11", **ARTICLE_4)))
    assert list(needs(owner)) == ["notify", "review", "unsent"]
    assert list(needs(teammate)) == ["notify", "unsent"]
    assert list(needs(enrol("Viewer", Role.VIEWER))) == ["notify"]
    assert needs(outsider) == {}


def test_nobody_is_asked_for_an_approval_that_they_may_not_give(owner):
    workflow.ASK.apply(owner, only(owner, example(owner, "G11", **ARTICLE_4)))
    owner.administration.needs_approval = True
    assert needs(owner) == {}


def test_a_returned_notice_waits_until_it_has_a_follow_up_that_is_not_deleted(owner):
    follow_up = start_next_notice(owner, with_outcome(owner, "BACK", "returned", 3), "resend")
    assert "returned" not in needs(owner)
    workflow.DELETE.apply(owner, only(owner, follow_up))
    assert needs(owner)["returned"].day == days_ago(3)


def test_a_returned_change_waits_no_longer_once_its_assignment_has_a_follow_up(owner):
    modify = start_next_notice(owner, with_outcome(owner, "FIRST", "recorded", 30), "modify")
    report(owner, export(owner, modify).entries.all(), Entered("returned", days_ago(1)))
    assert needs(owner)["returned"].count == 1
    start_next_notice(owner, fresh(modify), "resend")
    assert "returned" not in needs(owner)


def test_the_three_months_stay_begun_after_an_edit(owner):
    draft = example(owner, "G11", t_d_inuse=str(days_ago(-30)), **ARTICLE_5)
    change(owner, draft, {"t_site_name": "ELSEWHERE"})
    assert (needs(owner)["begun"].count, needs(owner)["begun"].provision) == (1, "RR 11.24")


def test_an_empty_page_says_how_to_begin_and_later_that_all_is_well(web, owner):
    assert "Begin with “New notice”" in text_of(web.get("/SUI/today/"))
    example(owner, "G11", **ARTICLE_4)
    assert "Nothing needs you today" in text_of(web.get("/SUI/today/"))


def test_the_list_filters_by_standing_outcome_and_date(web, owner):
    with_outcome(owner, "SENT", "sent", 10)
    with_outcome(owner, "PUBLISHED", "published", 20)
    with_outcome(owner, "BACK", "returned", 30)
    example(owner, "G12")
    assert listed(web, "standing=with-bureau") == {"SENT", "PUBLISHED"}
    assert listed(web, "outcome=returned") == {"BACK"}
    assert listed(web, f"since={days_ago(20)}") == {"SENT", "PUBLISHED"}
    assert listed(web, f"since={days_ago(30)}&until={days_ago(20)}") == {"BACK", "PUBLISHED"}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("since=soon", "Outcome from: Enter a valid date."),
        ("since=2026-02-01&until=2026-01-01", "Outcome until: The last day lies before the first."),
        ("line=other", "Line of today: Select a valid choice."),
    ],
)
def test_a_filter_that_cannot_be_understood_says_why_and_matches_nothing(web, draft, query, cause):
    assert f"No draft matches. {cause}" in text_of(web.get(f"/SUI/?{query}"))


def test_the_list_shows_outcome_and_standing_and_links_to_the_assignment(web, owner):
    back = with_outcome(owner, "BACK", "returned", 30)
    with_outcome(owner, "SENT", "sent", 10)
    page = web.get("/SUI/")
    link = f'href="{owner.url("assignment", back.pk)}">Returned {days_ago(30)}</a>'
    assert link in page.text
    assert f"Sent {days_ago(10)} With the Bureau" in text_of(page)
