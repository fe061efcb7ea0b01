import pytest
from playwright.sync_api import expect

FAULTS = {
    "error": lambda page: page.route("**/SUI/**", lambda r: r.fulfill(status=500, body="Broken")),
    "network": lambda page: page.route("**/SUI/**", lambda route: route.abort()),
    "login": lambda page: page.context.clear_cookies(name="sessionid"),
}


def mend(page, cookies):
    page.unroute("**/SUI/**")
    page.context.add_cookies(cookies)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_filter_that_fails_keeps_the_table_and_says_so(page, draft, fault):
    page.goto("/SUI/")
    address, cookies, search = page.url, page.context.cookies(), page.locator(".filters [name=q]")
    FAULTS[fault](page)

    search.fill("nowhere")

    expect(page.get_by_role("alert")).to_contain_text("The filter failed")
    expect(page.locator("#results")).to_contain_text("MONT CLAIR")
    assert page.url == address
    mend(page, cookies)
    search.fill("elsewhere")
    expect(page.get_by_text("No draft matches.")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)
    assert "q=elsewhere" in page.url


@pytest.mark.parametrize("fault", FAULTS)
def test_a_job_poll_that_fails_keeps_the_progress_and_says_so(page, owner, fault):
    page.goto(owner.url("job", owner.administration.jobs.create(title="Working").pk))
    cookies = page.context.cookies()

    FAULTS[fault](page)

    expect(page.get_by_role("alert")).to_contain_text("could not be updated")
    expect(page.get_by_role("progressbar")).to_be_visible()
    mend(page, cookies)
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_poll_after_the_login_has_ended_leaves_the_cookies_alone(page, draft):
    page.goto(draft.get_absolute_url())
    with page.expect_response(lambda r: "/presence/" in r.url and r.status == 401) as poll:
        page.context.clear_cookies(name="sessionid")
    assert poll.value.header_value("set-cookie") is None
    expect(page.locator("#presence")).to_have_text("")
