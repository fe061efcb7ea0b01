import pytest
from playwright.sync_api import expect

from tests.browser.steps import field, saved
from tests.browser.test_accessibility import violations
from tests.helpers import PATTERN, example, fresh, level_tile


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_click_and_a_drag_on_the_map_set_the_coordinates(page, owner):
    draft = example(owner, "G12", t_lat="", t_long="")
    page.goto(draft.get_absolute_url())
    expect(page.locator("#map[data-drawn] .circle")).to_have_count(1)
    x, y = centre(page.locator("#map"))

    page.mouse.click(x + 60, y)
    expect(page.locator("#map .place.notice")).to_be_visible()
    saved(page)
    clicked = fresh(draft)
    assert clicked.latitude == pytest.approx(46.675, abs=0.01)
    assert 6.97 < clicked.longitude < 7.2
    expect(page.locator("#map .beam")).to_have_count(2)

    page.mouse.move(*centre(page.locator("#map .place.notice")))
    page.mouse.down()
    page.mouse.move(x + 60, y - 80, steps=5)
    page.mouse.up()
    saved(page)
    assert fresh(draft).latitude > clicked.latitude + 0.03


def test_clicks_go_to_one_empty_place_after_another(page, owner):
    receiver = "ANTENNA-1.RX_STATION-1."
    empty = {place + key: "" for place in ("", receiver) for key in ("t_lat", "t_long")}
    draft = example(owner, "G11", **empty)
    page.goto(draft.get_absolute_url())
    x, y = centre(page.locator("#map[data-drawn]"))
    for offset, next_target in [(0, f"{receiver}t_lat"), (80, "")]:
        page.mouse.click(x + offset, y)
        expect(page.locator("#map-target")).to_have_value(next_target)
        x, y = centre(page.locator("#map"))
    assert float(fresh(draft).notice.get(f"{receiver}t_long")) > fresh(draft).longitude


def test_one_offer_after_another_is_taken_after_typing(page, draft):
    page.goto(draft.get_absolute_url())
    field(page, "ANTENNA-1.t_pwr_ant").fill("100 W")
    page.get_by_role("button", name="Use +35.0 dBW").click()
    page.get_by_role("button", name="Use -32.0 dBW/Hz").click()
    expect(field(page, "ANTENNA-1.t_pwr_dens")).to_have_value("-32.0")
    expect(field(page, "ANTENNA-1.t_pwr_dens")).to_be_focused()


def test_the_lists_map_leads_to_a_draft(page, owner):
    draft = example(owner, "G12", t_site_name="<b>HILL</b>")
    page.reload()
    page.get_by_role("link", name="Map").click()
    page.locator("#map[data-drawn]").click()
    page.get_by_role("link", name="<b>HILL</b>").click()
    page.wait_for_url(f"**{draft.get_absolute_url()}")


def test_uploaded_terrain_gives_the_heights_in_one_click(page, owner):
    draft = example(owner, "G12", t_lat="46.5", t_long="7.5")
    page.get_by_role("link", name="Terrain").click()
    page.get_by_label("Terrain files").set_input_files(file("N46E007.hgt", level_tile(500)))
    page.get_by_role("button", name="Add").click()
    page.goto(draft.get_absolute_url())

    field(page, "ANTENNA-1.t_hgt_agl").fill("42")
    page.get_by_role("button", name="Work out from terrain").click()

    expect(field(page, "ANTENNA-1.ANT_HGT.t_eff_hgt@azm350")).to_have_value("+42")
    expect(field(page, "ANTENNA-1.t_eff_hgtmax")).to_have_value("+42")
    expect(field(page, "t_site_alt")).to_have_value("+500")


def test_an_uploaded_pattern_is_turned_to_the_azimuth(page, draft):
    page.goto(draft.get_absolute_url())
    field(page, "ANTENNA-1.t_azm_max_e").fill("200")
    page.get_by_role("link", name="Use a pattern file").click()
    page.get_by_label("MSI or Planet file").set_input_files(file("panel.msi", PATTERN))
    page.get_by_role("button", name="Upload and keep").click()
    expect(page.get_by_role("button", name="Put into the notice")).to_be_visible()
    assert violations(page) == []
    page.get_by_role("button", name="Put into the notice").click()

    for azimuth, attenuation in [("200", "0.0"), ("230", "3.0"), ("020", "18.0")]:
        cell = field(page, f"ANTENNA-1.ANT_DIAGR_V.t_attn@azm{azimuth}")
        expect(cell).to_have_value(attenuation)
    expect(field(page, "ANTENNA-1.t_bmwdth")).to_have_value("60.0")
