"""Registers of four shapes, each from the upload to the file, with what that costs."""

import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from notices.ge06 import read_file, validate
from notices.models import Role
from tests import registers
from tests.browser.engineer import Engineer
from tests.browser.test_accessibility import overflows, violations
from tests.strategies import TODAY

IN_USE = {"“In use from”": "1 June 2024"}
LTE = IN_USE | {"“Radius”": "3", "e.r.p.)” G13": "23 dBm"}
LTE_WITHOUT_POWERS = LTE | {"e.r.p.)” G12": "60 dBm e.i.r.p.", "“Maximum gain": "17 dBi"}
MIXED = {"“Polarization”": "Mixed"}


@pytest.fixture
def engineer(window, enrol, terrain_source):
    return Engineer(window(enrol("Engineer", Role.MANAGER, "F")))


def upload(engineer, name, content):
    engineer.click("Import", "link")
    engineer.upload(name, content)


def take_in(engineer, name, content):
    upload(engineer, name, content)
    for button in ("Go on to the columns", "Show the stations", re.compile(r"Import \d")):
        engineer.click(button)
    engineer.click("Fetch the terrain")
    expect(engineer.page.get_by_text("Terrain tiles fetched")).to_have_count(1)


def answer(engineer, typed, chosen):
    for group, text in typed.items():
        engineer.type("For all", text, engineer.page.get_by_role("region", name=group))
    for group, meaning in chosen.items():
        engineer.choose("For all", meaning, engineer.page.get_by_role("region", name=group))
    engineer.click("Apply")


def export(engineer):
    engineer.click(re.compile(r"Export \d"))
    content = engineer.download()
    print(f"{len(engineer.typed)} typed values, {engineer.clicks} clicks")
    assert len(engineer.typed) <= 10
    assert engineer.clicks <= 30
    assert [f for f in validate(content, on=TODAY).findings if f.is_error] == []
    return {notice.get("t_adm_ref_id"): notice for notice in read_file(content)[0]}


def azimuths(notice):
    return [antenna.get("t_azm_max_e") for antenna in notice.named("ANTENNA")]


def test_a_workbook_of_linked_sheets_and_the_same_workbook_again(engineer):
    content = registers.french_workbook(registers.masts(12))
    take_in(engineer, "supports.xlsx", content)
    answer(engineer, LTE_WITHOUT_POWERS, MIXED)
    notices = export(engineer)

    kinds = Counter((n.get("t_notice_type"), n.get("t_system_type")) for n in notices.values())
    assert kinds == {("G12", "ND"): 12, ("G13", "ND"): 12}
    assert azimuths(notices["100000-806"]) == ["20.0", "140.0", "260.0"]
    assert azimuths(notices["100000-806-RX"]) == [""]

    engineer.clicks = 0
    engineer.click("Drafts", "link")
    upload(engineer, "supports.xlsx", content)
    expect(engineer.page.get_by_text("The file holds nothing new")).to_be_visible()
    expect(engineer.page.get_by_role("link", name="Unchanged: 24")).to_be_visible()
    assert engineer.clicks <= 4


def test_answers_outlast_the_fetching_of_terrain(engineer):
    upload(engineer, "sites.csv", registers.one_row_per_site())
    for button in ("Go on to the columns", "Show the stations", re.compile(r"Import \d")):
        engineer.click(button)
    page = engineer.page
    radius = page.get_by_role("region", name="“Radius”").get_by_label("For all")
    polarization = page.get_by_role("region", name="“Polarization”").get_by_label("For all")
    radius.fill("3")
    polarization.select_option("M")
    page.get_by_label("Work them out from terrain").uncheck()
    engineer.click("Fetch the terrain")

    expect(page.get_by_text("Terrain tiles fetched")).to_have_count(1)
    expect(radius).to_have_value("3")
    expect(polarization).to_have_value("M")
    expect(page.get_by_label("Work them out from terrain")).not_to_be_checked()


def test_one_row_for_each_site(engineer):
    take_in(engineer, "sites.csv", registers.one_row_per_site())
    answer(engineer, LTE, MIXED)
    notices = export(engineer)

    assert len(notices) == 10
    assert azimuths(notices["S000-816"]) == ["10.0", "130.0"]
    assert azimuths(notices["S001-816"]) == ["10.0", "130.0", "250.0"]
    assert notices["S001-816"].get("ANTENNA-3.t_pwr_dbw") == "+27.9"
    assert notices["S001-816-RX"].get("t_freq_assgn") == "857"


def test_one_row_for_each_link_with_both_ends(engineer):
    take_in(engineer, "links.csv", registers.fixed_links())
    chosen = {
        "“Directivity”": "Directional",
        "“Type of power”": "Mean power",
        "“Nature of service”": "private agency",
        "“System type”": "Any other fixed system",
    }
    answer(engineer, {}, chosen)
    if engineer.page.get_by_role("button", name="Apply").count():
        engineer.click("Apply")  # a directional antenna needs the azimuth, which is on offer
    out, back, *others = export(engineer).values()

    assert len(others) == 6
    keys = ["t_site_name", "t_freq_assgn", "ANTENNA-1.t_hgt_agl"]
    assert [out.get(key) for key in keys] == ["NORTH 0", "823", "+30"]
    assert [back.get(key) for key in keys] == ["SOUTH 0", "853", "+18"]
    assert back.get("ANTENNA-1.RX_STATION-1.t_lat") == out.get("t_lat")
    assert abs(abs(float(*azimuths(out)) - float(*azimuths(back))) - 180) < 1


def test_private_radio_with_cyrillic_headers_and_names(engineer):
    take_in(engineer, "реестр.csv", registers.cyrillic_private_radio())
    page, system_types = engineer.page, engineer.page.get_by_role("region", name="“System type”")
    system_types.get_by_role("combobox").nth(1).select_option(label="Private mobile radio (XA)")
    engineer.clicks += 1
    expect(page.get_by_label("Put them into Latin letters")).to_be_checked()
    chosen = {"“Type of power”": "Mean power", "“System type”": "Analogue private mobile radio"}
    answer(engineer, IN_USE | {"“Radius”": "15"}, chosen)
    notices = export(engineer)

    assert [n.get("t_site_name") for n in notices.values()][::3] == ["Vodozabor", "Depo"]
    assert notices["P0-200.0125"].get("t_bdwdth_cde") == "12K5"


def test_the_first_step_filters_by_ticks_and_suits_a_narrow_screen(engineer):
    page = engineer.page
    upload(engineer, "supports.xlsx", registers.french_workbook(registers.masts(3)))
    page.get_by_text("Filter the rows").click()
    engineer.choose("Take only some rows", "Système")
    engineer.click("Count the rows again")
    page.get_by_label("GSM 900").uncheck()
    engineer.click("Count the rows again")

    expect(page.get_by_text("Rows of LTE or 5G in Band 20")).to_be_visible()
    expect(page.get_by_text("Rows outside the bands")).to_have_count(0)
    page.set_viewport_size({"width": 390, "height": 700})
    assert (violations(page), overflows(page)) == ([], False)
