"""The editor of a complete G12 with three antennas, from a real server to an empty cache."""

from datetime import date

from notices.ge06 import write_file
from tests.helpers import large_g12

MOST_BYTES = 200_000


def add_large_draft(service):
    """Returns the address of its editor."""
    content = write_file([large_g12("LARGE")], administration="SUI", sent=date.today())
    preview = service.preview("large.txt", content)
    service.after_job(service.post(f"{preview.path}confirm/", attempt=preview.field("attempt")))
    [(key, errors)] = service.sql(
        "SELECT id, error_count FROM notices_draft WHERE reference = 'LARGE'"
    )
    assert errors == 0
    return f"{service.address}/SUI/drafts/{key}/"


class FirstVisit:
    """A logged-in window that counts the bytes of each answer, with its headers."""

    def __init__(self, browser, service, encodings):
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.add_cookies(
            [{"name": c.name, "value": c.value, "url": service.address} for c in service.cookies]
        )
        self.page, self.sizes = context.new_page(), []
        self.tools = context.new_cdp_session(self.page)
        self.tools.send("Network.enable")
        self.tools.send("Network.setExtraHTTPHeaders", {"headers": {"Accept-Encoding": encodings}})
        self.tools.on("Network.loadingFinished", self._count)

    def _count(self, event):
        self.sizes.append(int(event["encodedDataLength"]))

    def wait_for_map(self):
        self.page.locator("#map[data-drawn] .town").first.wait_for(state="attached")
        self.page.wait_for_load_state("networkidle")
