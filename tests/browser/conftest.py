import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers import PASSWORD

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def chromium_path():
    names = ["chromium", "chromium-browser", "google-chrome"]
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
    return stop("browser tests need Chromium on the PATH")


@pytest.fixture(scope="module")
def browser(chromium_path):
    # Playwright keeps an event loop running, which Django takes for an async view.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        expect.set_options(timeout=15_000)
        yield playwright.chromium.launch(executable_path=chromium_path, args=QUIET)


@pytest.fixture
def window(browser, live_server, transactional_db):
    """Opens a window, logged in as a member. Script errors and outside requests fail the test."""
    contexts, faults = [], []

    def window(member=None, stays_on_today=False, also_visits=None, **options):
        options.setdefault("viewport", {"width": 1400, "height": 900})
        contexts.append(browser.new_context(base_url=live_server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        sites = (live_server.url, also_visits or live_server.url)
        page.on("request", lambda r: r.url.startswith(sites) or faults.append(r.url))
        if member:
            page.goto("/login/")
            page.get_by_label("E-mail address").fill(member.user.email)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Log in").click()
            page.wait_for_url(lambda url: "/login/" not in url)
            if page.url.endswith("/today/") and not stays_on_today:
                page.goto(member.url("drafts"))
        return page

    yield window
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(window, owner):
    return window(owner)
