"""Single sign-on in a browser, which holds the pages to their content security policy."""

import pytest
from playwright.sync_api import expect

from notices.models import Role
from notices.operations.login_links import make_login_link
from notices.operations.members import invite_member


@pytest.fixture
def page(window, provider, settings, live_server):
    provider.register(settings, live_server.url)
    return window(also_visits=provider.address)


def sign_on(page, subject):
    page.get_by_role("link", name="Use single sign-on").click()
    page.get_by_placeholder("sub").fill(subject)
    page.get_by_role("button", name="Authorize").click()


def test_a_member_signs_on_and_arrives_at_the_page_they_wanted(page, provider, owner):
    provider.know("first", owner.user.email)
    page.goto("/SUI/people/?a=1&b=2")
    sign_on(page, "first")
    expect(page).to_have_url("/SUI/people/?a=1&b=2")


def test_a_newcomer_joins_leaves_and_returns_without_a_password(page, provider, owner, settings):
    settings.GE06_PASSWORDS = False
    provider.know("new", "new@example.org", name="Newcomer")
    page.goto(invite_member(owner.administration, "new@example.org", Role.DRAFTER, owner.user))
    sign_on(page, "new")
    page.get_by_text("Newcomer · SUI").click()
    page.get_by_role("button", name="Log out").click()
    expect(page).to_have_url("/login/")
    expect(page.get_by_label("Password")).to_have_count(0)
    sign_on(page, "new")
    expect(page).to_have_url("/SUI/today/")


def test_a_login_link_lets_someone_in_while_the_provider_is_down(page, provider, owner):
    provider.stop()
    page.goto("/login/")
    page.get_by_role("link", name="Use single sign-on").click()
    expect(page.get_by_text("cannot be reached")).to_be_visible()
    page.goto(make_login_link(owner.user))
    page.get_by_role("button", name="Log in").click()
    expect(page).to_have_url("/SUI/today/")
