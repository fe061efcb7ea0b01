"""The first visit to a large G12's editor, at 1 Mbit/s with 200 ms of latency."""

import shutil
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from tests.browser.conftest import QUIET
from tests.browser.first_load import MOST_BYTES, FirstVisit, add_large_draft
from tests.browser.steps import field, saved
from tests.faults.service import Service

from .measuring import finish, tell

SLOW_LINK = {
    "offline": False,
    "latency": 200,
    "downloadThroughput": 125_000,
    "uploadThroughput": 125_000,
}
#: By then the form is drawn, and htmx and the editor's script have run.
READY = "performance.getEntriesByType('navigation')[0].domContentLoadedEventEnd / 1000"


def measure(visit, address, name):
    visit.tools.send("Network.emulateNetworkConditions", SLOW_LINK)
    with visit.page.context:
        visit.page.goto(address)
        visit.page.locator("#map[data-drawn]").wait_for(state="attached")
        map_drawn = visit.page.evaluate("performance.now() / 1000")
        visit.wait_for_map()
        figures = sum(visit.sizes) / 1000, visit.page.evaluate(READY), map_drawn
        field(visit.page, "t_site_name").fill(name)
        saved(visit.page)
    return figures


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Service(Path(folder)) as service,
        sync_playwright() as playwright,
    ):
        address = add_large_draft(service)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for encoding in ("gzip", "gzip, br"):
            visits = (FirstVisit(browser, service, encoding) for _ in range(3))
            rounds = [measure(visit, address, f"SITE {n}") for n, visit in enumerate(visits)]
            size, ready, map_drawn = map(median, zip(*rounds, strict=True))
            tell(f"first load of the editor with {encoding}", size, "kB", MOST_BYTES // 1000)
            tell("  until it takes typing, median", ready, "s", at_most=2)
            tell("  until the map is drawn, median", map_drawn, "s")


if __name__ == "__main__":
    main()
    finish()
