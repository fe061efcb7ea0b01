import pytest
from axe_playwright_python.sync_playwright import Axe

from notices.operations.first_account import setup_token
from tests.helpers import change, example, example_bytes
from tests.views.routes import ROUTES, furnish, url_of


def violations(page):
    found = Axe().run(page).response["violations"]
    return [(page.url, v["id"], [node["html"][:150] for node in v["nodes"]][:3]) for v in found]


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_every_page_passes_axe_and_fits_a_narrow_window(window, owner):
    objects = furnish(owner, t_lat="north", t_site_name="", t_d_expiry="2001-01-01")
    page = window(owner)
    pages = [url_of(name, owner, objects) for name, route in ROUTES.items() if route.get]
    for url in [*pages, "/password/", "/password/reset/", "/administrations/", "/login/"]:
        if "text/html" not in page.request.get(url).headers["content-type"] or "/jobs/" in url:
            continue
        page.set_viewport_size({"width": 1400, "height": 900})
        page.goto(url)
        assert violations(page) == []
        page.set_viewport_size({"width": 380, "height": 700})
        assert not overflows(page), url


@pytest.mark.parametrize("notice_type", ["G11", "G13", "G14"])
def test_each_editor_passes_axe(page, owner, notice_type):
    draft = example(owner, notice_type, t_action="MODIFY", t_is_pub_req="TRUE", t_call_sign="HB9")
    change(owner, draft, do="add:ANTENNA")
    page.goto(draft.get_absolute_url())
    assert violations(page) == []


def test_the_findings_of_a_file_pass_axe(page):
    page.get_by_role("link", name="Check a file").click()
    content = example_bytes("G14").replace(b"=FB", b"=XX").replace(b"t_prov", b" t_prov")
    file = {"name": "a.txt", "mimeType": "text/plain", "buffer": content}
    page.get_by_label("Notice file").set_input_files(file)
    page.get_by_role("button", name="Check").click()
    page.get_by_text("Has errors").wait_for()
    assert violations(page) == []


def test_the_first_page_passes_axe(window):
    page = window()
    page.goto(f"/setup/{setup_token()}/")
    assert violations(page) == []
