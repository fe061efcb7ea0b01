from playwright.sync_api import expect

from notices.operations import library
from tests.browser.test_accessibility import overflows, violations
from tests.helpers import level_tile
from tests.missing import lacking, stored


def test_one_form_takes_unfinished_drafts_to_the_file(page, owner):
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(500))
    for number in range(11):
        name = {"t_site_name": "ВИТОША"} if number % 4 == 0 else {}
        for kind in ("G12", "G13"):
            stored(owner, lacking(kind, f"{kind}-{number}", **name))
    page.reload()
    page.get_by_label("All 22 that match").check()
    page.get_by_role("button", name="What is missing").click()

    page.get_by_role("textbox", name="e.r.p.)” G12").fill("1 kW")
    page.get_by_role("textbox", name="e.r.p.)” G13").fill("23 dBm")
    page.get_by_role("textbox", name="“Radius”").fill("12")
    page.get_by_role("combobox", name="“Polarization”").select_option(label="Mixed (M)")
    radii = page.get_by_role("region", name="“Radius”")
    radii.get_by_text("One by one").click()
    radii.get_by_role("button", name="Next").click()
    expect(radii).to_contain_text("21–22 of 22")
    assert violations(page) == []
    page.set_viewport_size({"width": 380, "height": 700})
    assert not overflows(page)
    page.get_by_role("textbox", name="“In use from”").fill("31.1.2020")
    page.keyboard.press("Enter")

    page.get_by_role("link", name="Go on to the export").click()
    page.get_by_role("button", name="Export 22 notices").click()
    expect(page.get_by_role("link", name="WISFAT")).to_be_visible()
