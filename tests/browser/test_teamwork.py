from playwright.sync_api import expect

from tests.browser.steps import download_submission, enter, field, saved
from tests.helpers import fresh


def test_two_people_merge_and_settle_a_conflict(window, owner, teammate, draft):
    first, second = window(owner), window(teammate)
    for page in (first, second):
        page.goto(draft.get_absolute_url())
    expect(first.get_by_text("Also here: Teammate")).to_be_visible()

    enter(second, "t_remarks", "half a sen")
    second.get_by_label("Comment").fill("not sent yet")
    field(second, "t_remarks").focus()
    first.get_by_role("button", name="Add a sector").click()
    enter(first, "t_station_id", "FROM OWNER")
    expect(field(second, "t_station_id")).to_have_value("FROM OWNER")
    expect(second.get_by_role("heading", name="Antenna 2")).to_be_visible()
    expect(second.get_by_label("Comment")).to_have_value("not sent yet")
    second.keyboard.type("tence")
    expect(field(first, "t_remarks")).to_have_value("half a sentence")

    second.route("**/presence/", lambda route: route.abort())
    for choice, outcome in [("Keep theirs", "FIRST 0"), ("Keep mine", "SECOND 1")]:
        enter(first, "t_site_name", f"FIRST {outcome[-1]}")
        saved(first)
        enter(second, "t_site_name", f"SECOND {outcome[-1]}")
        expect(second.locator("#conflicts")).to_contain_text("Owner changed this too")
        expect(field(second, "t_site_name")).to_have_value(f"SECOND {outcome[-1]}")
        second.get_by_role("button", name=choice).click()
        saved(second)
        for page in (first, second):
            expect(field(page, "t_site_name")).to_have_value(outcome)
    assert fresh(draft).site == "SECOND 1"


def test_a_notice_goes_through_review_export_and_on_to_its_modification(
    window, owner, teammate, draft
):
    drafter, approver = window(teammate), window(owner)
    drafter.goto(draft.get_absolute_url())
    enter(drafter, "t_site_name", "JUST TYPED")
    drafter.get_by_role("button", name="Ask for review").click()
    drafter.get_by_text("Now in review").wait_for()
    approver.goto(draft.get_absolute_url())
    approver.get_by_role("button", name="Approve").click()
    expect(drafter.get_by_text("Approved by Owner")).to_be_visible()

    drafter.get_by_role("link", name="Export").click()
    assert b"JUST TYPED" in download_submission(drafter)
    expect(field(approver, "t_site_name")).to_be_disabled()
    approver.get_by_text("Next notice").click()
    approver.get_by_role("button", name="MODIFY").click()

    expect(field(approver, "t_trg_adm_ref_id")).to_have_value("EXAMPLE-G12")
    expect(approver.locator("#chain li")).to_have_count(2)


def test_a_busy_person_polls_seldom_and_an_idle_one_at_every_turn(page, draft):
    polls = []
    page.on("request", lambda request: "/presence/" in request.url and polls.append(request))
    page.clock.install()
    with page.expect_response("**/presence/"):
        page.goto(draft.get_absolute_url())
    for number in range(3):
        enter(page, "t_site_name", f"BUSY {number}")
        saved(page)
        page.clock.run_for(1500)
    assert len(polls) == 1
    with page.expect_request("**/presence/"):
        page.clock.run_for(8000)
