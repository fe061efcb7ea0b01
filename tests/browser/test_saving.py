"""Saves whose request or answer is lost, and what an answer leaves as it is."""

import pytest
from playwright.sync_api import expect

from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from tests.browser.steps import enter, field, paste, saved
from tests.helpers import change, fresh, large_g12

CELL = "ANTENNA-1.ANT_HGT.t_eff_hgt@azm"


def lose_the_answer(route):
    route.fetch()
    route.abort()


@pytest.fixture
def editor(page, draft):
    page.route("**/presence/", lambda route: route.abort())
    page.goto(draft.get_absolute_url())
    return page


def test_the_old_value_typed_back_after_a_lost_answer_is_saved(editor, draft):
    editor.route(f"**{draft.get_absolute_url()}", lose_the_answer, times=1)
    enter(editor, "t_site_name", "WRONG")
    expect(editor.locator("#save-failure")).to_be_visible()
    enter(editor, "t_site_name", "MONT CLAIR")
    saved(editor)
    assert fresh(draft).site == "MONT CLAIR"
    expect(field(editor, "t_site_name")).to_have_value("MONT CLAIR")


@pytest.mark.parametrize(
    "lose", [lambda route: route.abort(), lose_the_answer], ids=["there", "back"]
)
def test_a_button_whose_request_fails_says_so_and_works_once(editor, draft, lose):
    editor.route(f"**{draft.get_absolute_url()}", lose, times=1)
    editor.get_by_role("button", name="Add a sector").click()
    expect(editor.locator("#save-failure")).to_be_visible()
    saved(editor)
    assert len(fresh(draft).notice.named("ANTENNA")) == 2


@pytest.mark.parametrize("azimuths", [("090", "100"), ("000", "100")])
def test_each_conflict_of_a_pasted_grid_is_settled_by_itself(editor, teammate, draft, azimuths):
    change(teammate, draft, {CELL + azimuth: "7" for azimuth in azimuths})
    paste(field(editor, CELL + "000"), "\t".join(["55"] * 36))
    for left in (2, 1):
        expect(editor.get_by_role("button", name="Keep mine")).to_have_count(left)
        editor.get_by_role("button", name="Keep mine").first.click()
    saved(editor)
    assert set(fresh(draft).notice.find("ANTENNA-1.ANT_HGT").values.values()) == {"55"}


def test_antennas_that_an_answer_leaves_out_stay_on_the_page(page, owner):
    draft = create_draft(owner, large_g12("LARGE"), Message("Created"))
    page.goto(draft.get_absolute_url())
    heights = page.locator('input[name$=".t_hgt_agl"]')
    for number, height in ((2, "42"), (1, "41"), (3, "43")):
        enter(page, f"ANTENNA-{number}.t_hgt_agl", height)
        saved(page)
    page.get_by_role("button", name="Remove: Antenna 2").click()
    expect(heights).to_have_count(2)
    assert [height.input_value() for height in heights.all()] == ["41", "43"]
    page.get_by_role("button", name="Undo").click()
    expect(heights).to_have_count(3)
    assert [height.input_value() for height in heights.all()] == ["41", "42", "43"]
