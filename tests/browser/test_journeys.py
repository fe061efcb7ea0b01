"""The user guide's journeys, with what they cost."""

import pytest
from playwright.sync_api import expect

from notices.ge06 import read_file, validate
from notices.models import Draft
from notices.operations import library
from tests.browser.engineer import Engineer
from tests.browser.steps import field, saved
from tests.browser.test_accessibility import overflows, violations
from tests.helpers import fresh, level_tile
from tests.strategies import TODAY


@pytest.fixture
def engineer(window, owner):
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(500))
    return Engineer(window(owner, viewport={"width": 1366, "height": 768}))


def add_sectors(engineer, *azimuths):
    for azimuth in azimuths:
        engineer.click("Add a sector")
        engineer.type("Azimuth", azimuth, engineer.page.locator(".antennas .part").last)


def type_a_base_station(engineer):
    engineer.click("New notice", "link")
    engineer.click("LTE or 5G base station")
    engineer.type("Latitude", "46.755, 7.63")
    engineer.choose("Band and block", "Band 20: 801–811")
    engineer.type("In use from", "2026-11-01")
    engineer.type("Radiated power", "600 W")
    engineer.choose("Directivity", "Directional")
    engineer.choose("Polarization", "Mixed")
    engineer.type("Azimuth", "20")
    engineer.type("Maximum gain", "17 dBi")
    engineer.type("Height above ground", "31")
    engineer.type("Radius", "3")
    add_sectors(engineer, "140", "260")


def draft_a_base_station(engineer):
    type_a_base_station(engineer)
    engineer.click("Fill these in")


def export_with_its_mobiles(engineer):
    engineer.click("Add its G13 (mobiles)")
    engineer.type("Radiated power", "200 mW")
    engineer.click("Fill these in")
    engineer.click("Export with its twin", "link")
    engineer.click("Export 2 notices")
    content = engineer.download()
    assert validate(content, on=TODAY).findings == []
    return read_file(content)[0]


def test_an_lte_station_and_its_mobiles_take_few_values_and_no_code(engineer):
    page = engineer.page
    draft_a_base_station(engineer)
    expect(page.get_by_text("The notice is complete")).to_be_visible()
    height = page.evaluate("document.documentElement.scrollHeight")
    assert height <= 2500
    assert violations(page) == []

    g12, g13 = export_with_its_mobiles(engineer)

    print(f"{len(engineer.typed)} typed values, {engineer.clicks} clicks, {height} px")
    assert len(engineer.typed) <= 15
    assert engineer.clicks <= 20
    keys = ["t_freq_assgn", "t_stn_cls", "t_system_type", "t_site_name", "t_lat", "t_long"]
    assert [g12.get(key) for key in keys] == ["806", "FB", "ND", "THUN", "+464518", "+0073748"]
    assert [g13.get(key) for key in keys] == ["847", "ML", "ND", "THUN", "+464518", "+0073748"]
    keys = ["t_azm_max_e", "t_pwr_dens", "t_eff_hgtmax", "RX_STATION-1.t_lat"]
    assert [[antenna.get(key) for key in keys] for antenna in g12.named("ANTENNA")] == [
        [azimuth, "-42.2", "+31", "+464518"] for azimuth in ("20.0", "140.0", "260.0")
    ]


def test_on_a_phone_the_button_at_the_top_leads_to_what_can_be_worked_out(engineer):
    engineer.page.set_viewport_size({"width": 390, "height": 800})
    type_a_base_station(engineer)
    expect(engineer.page.locator("#next-field")).to_be_in_viewport()
    engineer.click("Next: fill in the rest", "link")
    expect(engineer.page.get_by_role("button", name="Fill these in")).to_be_in_viewport()


def test_the_next_station_takes_fewer_from_an_own_profile(engineer):
    draft_a_base_station(engineer)
    engineer.page.get_by_text("More", exact=True).click()
    engineer.click("Save as a profile", "link")
    engineer.type("Name", "Our macro site")
    engineer.click("Save")
    engineer.page.goto("/SUI/new/")
    engineer.typed = []

    engineer.click("Our macro site")
    engineer.type("Latitude", "46.5 7.5")
    engineer.type("In use from", "2026-11-01")
    engineer.type("Azimuth", "0")
    engineer.type("Height above ground", "25")
    add_sectors(engineer, "120", "240")
    engineer.click("Fill these in")
    g12, _g13 = export_with_its_mobiles(engineer)

    assert len(engineer.typed) <= 8
    assert (g12.get("t_freq_assgn"), g12.get("ANTENNA-3.t_pwr_dbw")) == ("806", "+27.8")


def test_a_link_in_both_directions_asks_for_no_place_twice(engineer):
    engineer.click("New notice", "link")
    engineer.click("Fixed link")
    engineer.type("Latitude", "46.755, 7.63")
    engineer.type("Assigned frequency", "825.625-827.375")
    engineer.type("Class of emission", "G7W")
    engineer.choose("System type", "Any other fixed")
    engineer.type("In use from", "2026-11-01")
    engineer.page.get_by_label("Official correspondence").check()
    engineer.choose("Type of power", "Mean")
    engineer.type("Radiated power", "19")
    engineer.choose("Directivity", "Directional")
    engineer.type("Maximum gain", "16")
    engineer.choose("Polarization", "Horizontal")
    engineer.type("Height above ground", "25")
    engineer.type("Latitude", "46.69, 7.68", engineer.page.locator(".antennas"))
    engineer.click("Fill these in")
    engineer.click("Add the reverse link")
    engineer.typed = []
    engineer.type("Assigned frequency", "856.5")
    engineer.type("Height above ground", "12")
    engineer.click("Fill these in")
    engineer.click("Export with its twin", "link")
    engineer.click("Export 2 notices")

    content = engineer.download()
    assert validate(content, on=TODAY).findings == []
    there, back = read_file(content)[0]
    for key in ("t_site_name", "t_lat", "t_long"):
        assert back.get(key) == there.get(f"ANTENNA-1.RX_STATION-1.{key}")
        assert there.get(key) == back.get(f"ANTENNA-1.RX_STATION-1.{key}")
    assert [n.get("ANTENNA-1.t_azm_max_e") for n in (there, back)] == ["152.1", "332.1"]


def test_the_editor_fits_a_phone(engineer):
    draft_a_base_station(engineer)
    engineer.page.set_viewport_size({"width": 390, "height": 800})
    assert not overflows(engineer.page)
    assert violations(engineer.page) == []


def test_a_code_is_found_by_a_word_or_typed_as_it_is(page, draft):
    page.goto(draft.get_absolute_url())
    for typed, code in [("coast", "FC"), ("fl", "FL")]:
        field(page, "t_stn_cls").click()
        page.keyboard.type(typed)
        assert violations(page) == []
        page.keyboard.press("Enter")
        saved(page)
        assert fresh(draft).notice.get("t_stn_cls") == code
    expect(field(page, "t_stn_cls")).to_be_focused()


def test_a_folded_field_is_reached_by_a_link_or_by_the_search(page, draft):
    page.goto(draft.get_absolute_url())
    expect(field(page, "t_d_expiry")).to_be_hidden()
    page.keyboard.press("/")
    page.keyboard.type("expiry")
    page.keyboard.press("Enter")
    expect(field(page, "t_d_expiry")).to_be_focused()

    cell = "ANTENNA-1.ANT_HGT.t_eff_hgt@azm120"
    expect(field(page, cell)).to_be_hidden()
    page.goto("/SUI/")
    page.goto(f"{draft.get_absolute_url()}#{cell}")
    expect(field(page, cell)).to_be_focused()


def test_a_new_draft_opens_on_its_first_empty_field(page):
    page.goto("/SUI/new/")
    page.get_by_role("button", name="LTE or 5G base station").click()
    expect(field(page, "t_lat")).to_be_focused()
    page.keyboard.type("46.75, 7", delay=250)
    saved(page)
    page.keyboard.type(".63")
    page.keyboard.press("Enter")
    saved(page)
    assert [Draft.objects.get().notice.get(key) for key in ("t_lat", "t_long")] == ["46.75", "7.63"]


def test_one_action_gives_all_antennas_a_value_and_a_removal_is_undone(page, draft):
    page.goto(draft.get_absolute_url())
    page.get_by_role("button", name="Add a sector").click()
    field(page, "ANTENNA-v2.t_hgt_agl").fill("44")
    field(page, "ANTENNA-v2.t_hgt_agl-field").get_by_role("button", name="Use for all").click()
    expect(field(page, "ANTENNA-1.t_hgt_agl")).to_have_value("44")
    saved(page)
    before = fresh(draft).notice

    page.get_by_role("button", name="Remove: Antenna 1").click()
    page.get_by_role("button", name="Undo").click()
    saved(page)
    assert fresh(draft).notice == before


def test_a_g13_says_whose_power_it_asks_for(engineer):
    engineer.click("New notice", "link")
    engineer.click("LTE or 5G mobiles")

    expect(engineer.page.get_by_text("The power of the mobile stations")).to_be_visible()


def test_a_new_sector_asks_for_its_azimuth_before_any_worked_out_value(engineer):
    engineer.click("New notice", "link")
    engineer.click("LTE or 5G base station")
    engineer.type("Radiated power", "600 W")
    engineer.choose("Directivity", "Directional")
    engineer.click("Add a sector")

    expect(engineer.page.locator("[name$='.t_azm_max_e']").last).to_be_focused()
