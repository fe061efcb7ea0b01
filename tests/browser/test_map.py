from itertools import combinations

import pytest
from playwright.sync_api import expect

from tests.browser.steps import field, saved
from tests.helpers import example, fresh

MONTPELLIER = {
    place + key: degrees
    for place in ("", "ANTENNA-1.RX_STATION-1.")
    for key, degrees in [("t_lat", "43.62"), ("t_long", "3.87")]
}


def test_the_map_names_the_town_of_the_site_and_has_a_scale(page, owner):
    page.goto(example(owner, "G12", **MONTPELLIER).get_absolute_url())
    expect(page.locator("#map").get_by_text("Montpellier")).to_be_visible()
    expect(page.locator("#map .leaflet-control-scale")).to_contain_text("km")


@pytest.mark.parametrize("corner", [("51.4", "7.2"), ("44", "12"), ("24.7", "46.7")])
def test_no_name_on_the_map_covers_another(page, owner, corner):
    for latitude, longitude in [("51.2", "6.8"), corner]:
        example(owner, "G12", t_lat=latitude, t_long=longitude, t_adm_ref_id=latitude)
    page.goto(owner.url("map"))
    page.locator("#map[data-drawn]").wait_for()
    boxes = page.locator("#map :is(.town, .area-label) span").evaluate_all(
        "names => names.map(name => name.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 20
    for a, b in combinations(boxes, 2):
        sides = [("right", "left"), ("bottom", "top")]
        assert any(a[end] <= b[start] or b[end] <= a[start] for end, start in sides)


def test_typing_is_saved_while_the_map_is_still_loading(page, draft):
    held = []
    page.route("**/leaflet.js", lambda route: held.append(route))
    with page.expect_request("**/leaflet.js"):
        page.goto(draft.get_absolute_url())
    field(page, "t_site_name").fill("EARLY")
    saved(page)
    assert fresh(draft).site == "EARLY"
    held[0].continue_()
    expect(page.locator("#map[data-drawn] .place.notice")).to_be_visible()
