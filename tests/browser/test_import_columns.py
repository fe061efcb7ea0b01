from dataclasses import replace

import pytest
from playwright.sync_api import expect

from notices.content.profiles import BUILT_IN
from notices.operations.imports import mappings, previews
from notices.sheets.registers.mapping import Choice, Mapping
from tests.browser.test_accessibility import violations

SHEET = b"Site ID;Y;Lon;Frequency (MHz);Polarisation;ERP\nA;43.6;3.5;200;upright;5\n"


@pytest.fixture
def batch(transactional_db, owner):
    batch = previews.upload(owner, "a.csv", SHEET)
    choices = (Choice("vhf", BUILT_IN["pmr"]),)
    previews.pause(batch, None, replace(mappings.to_decide(batch)[1], choices=choices))
    return batch


def test_the_decisions_are_made_without_scripts_on_a_phone(window, owner, batch):
    page = window(owner, java_script_enabled=False, viewport={"width": 390, "height": 800})
    page.goto(owner.url("import-columns", batch.pk))
    assert page.locator("html").evaluate("html => html.scrollWidth") <= 390
    page.get_by_label("Latitude comes from").select_option(label="Y")
    page.get_by_label("Meaning of “upright”").select_option("V")
    page.get_by_label("Unit of ERP").select_option("W")
    page.get_by_role("button", name="Update the samples").click()
    expect(page.get_by_text("43.6 → 43°36′00″ N")).to_be_visible()
    expect(page.get_by_text("Needs your decision")).to_be_hidden()
    page.get_by_role("button", name="Show the stations").click()
    page.wait_for_url(lambda url: "/columns/" not in url)

    batch.refresh_from_db()
    _key, latitude, _lon, _mhz, polarization, power = Mapping.from_json(batch.mapping).matches
    assert (latitude.target, power.unit) == ("t_lat", "W")
    assert polarization.replacements == (("upright", "V"),)


def test_an_item_for_an_unused_column_is_found_by_search(page, owner, batch):
    page.goto(owner.url("import-columns", batch.pk))
    page.get_by_text("Columns that are not used").click()
    assert violations(page) == []
    page.get_by_label("Item in Site ID").click()
    page.keyboard.type("call sign")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Item in Site ID")).to_have_value("t_call_sign")
