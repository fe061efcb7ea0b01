from playwright.sync_api import expect

from tests.past_notices import ARTICLE_5, days_ago, with_outcome

from .test_accessibility import overflows, violations


def holds_up(page):
    page.set_viewport_size({"width": 390, "height": 800})
    assert not overflows(page)
    page.set_viewport_size({"width": 1400, "height": 900})
    assert violations(page) == []


def test_login_leads_to_today_and_a_line_to_its_drafts(window, owner):
    with_outcome(owner, "LAPSED", "recorded", 400)
    with_outcome(owner, "LAPSING", "recorded", 340)
    with_outcome(owner, "BACK", "returned", 170, ARTICLE_5)
    with_outcome(owner, "SILENT", "sent", 50)
    page = window(owner, stays_on_today=True)
    holds_up(page)
    page.get_by_role("link", name="or the assignment lapses").click()
    expect(page.get_by_role("rowheader")).to_have_text(["LAPSING", "LAPSED"])
    page.get_by_text("Standing and outcome").click()
    page.get_by_label("Outcome until").fill(str(days_ago(350)))
    expect(page.get_by_role("rowheader")).to_have_text(["LAPSED"])
    holds_up(page)
