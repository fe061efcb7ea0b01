import pytest
from playwright.sync_api import expect

from notices.ge06.notice import join_path
from notices.ge06.rulebook import KNOWN_SECTIONS
from tests.browser.steps import download_submission, enter, field, paste, saved
from tests.helpers import PASSWORD, example, example_bytes, example_notice, fresh, notices_part

ASKED_FIRST = {"t_notice_type", "t_prov", "t_action"}


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13", "G14"])
def test_an_empty_form_becomes_the_bytes_of_the_example(page, notice_type):
    notice = example_notice(notice_type)
    page.get_by_role("link", name="New notice").click()
    page.get_by_text("Something else").click()
    for key in ASKED_FIRST:
        answer = "RR" if notice.values[key].startswith("RR") else notice.values[key]
        page.locator(f'details [name="{key}"][value="{answer}"]').check()
    page.get_by_role("button", name="Start the draft").click()
    expect(page.locator(".wrong")).to_have_count(0)

    for path, section in notice.walk():
        if KNOWN_SECTIONS[section.name].is_grid:
            first = join_path(path, next(iter(section.values)))
            paste(field(page, first), "\r\n".join(section.values.values()) + "\r\n")
            continue
        for key, text in section.values.items():
            if key not in ASKED_FIRST:
                enter(page, join_path(path, key), text)
    page.get_by_role("link", name="Export").click()

    assert notices_part(download_submission(page)) == notices_part(example_bytes(notice_type))


def test_primary_to_secondary_and_back_loses_nothing(page, draft):
    page.goto(draft.get_absolute_url())
    height = field(page, "ANTENNA-1.ANT_HGT.t_eff_hgt@azm120")
    typed, frequency = height.input_value(), draft.notice.get("t_freq_assgn")

    enter(page, "t_freq_assgn", "600")
    expect(page.locator("#allocation h2")).to_contain_text("Secondary")
    expect(height).to_have_count(0)
    expect(page.locator("#kept")).to_contain_text("Effective heights")
    page.reload()
    enter(page, "t_freq_assgn", frequency)

    expect(height).to_have_value(typed)
    expect(page.locator("#kept")).to_have_count(0)
    assert fresh(draft).notice == draft.notice


def test_typing_while_a_response_is_held_back_loses_nothing(page, draft):
    page.goto(draft.get_absolute_url())
    held = []
    page.route(f"**{draft.get_absolute_url()}", lambda route: held.append(route), times=1)
    name, remarks = field(page, "t_site_name"), field(page, "t_remarks")
    with page.expect_request(f"**{draft.get_absolute_url()}"):
        name.fill("PIZ")
    name.press_sequentially(" CORVATSCH")
    enter(page, "t_stn_cls", "FL")
    remarks.fill("one two")
    remarks.press("Home")

    held[0].continue_()
    saved(page)
    page.keyboard.type("zero ")
    saved(page)

    expect(remarks).to_be_focused()
    expect(name).to_have_value("PIZ CORVATSCH")
    stored = fresh(draft).notice.values
    assert [stored[key] for key in ("t_site_name", "t_stn_cls", "t_remarks")] == [
        "PIZ CORVATSCH",
        "FL",
        "zero one two",
    ]


def test_a_failed_save_is_loud_and_is_made_up_for(page, draft):
    page.goto(draft.get_absolute_url())
    page.context.set_offline(True)
    enter(page, "t_site_name", "OFFLINE")
    expect(page.get_by_text("The service does not answer")).to_be_visible()

    page.context.set_offline(False)
    saved(page)
    expect(page.locator("#save-failure")).to_be_hidden()
    assert fresh(draft).site == "OFFLINE"


def test_typing_survives_an_expired_login(page, owner, draft):
    page.goto(draft.get_absolute_url())
    page.context.clear_cookies(name="sessionid")
    enter(page, "t_site_name", "STILL HERE")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="log in again").click()
    opened.value.get_by_label("E-mail address").fill(owner.user.email)
    opened.value.get_by_label("Password").fill(PASSWORD)
    opened.value.get_by_role("button", name="Log in").click()

    saved(page)
    assert fresh(draft).site == "STILL HERE"


def test_an_antenna_is_added_and_removed_in_place(page, draft):
    page.goto(draft.get_absolute_url())
    page.get_by_role("button", name="Add a sector").click()
    expect(field(page, "ANTENNA-v2.t_azm_max_e")).to_be_focused()
    enter(page, "ANTENNA-v2.t_pwr_dbw", "1,5 kW")
    expect(page.get_by_text("+31.8 dBW = 1.51 kW")).to_be_visible()

    page.get_by_role("button", name="Remove: Antenna 2").click()
    expect(page.get_by_role("heading", name="Antenna 2")).to_have_count(0)
    assert fresh(draft).notice == draft.notice


def test_buttons_do_the_same_work_without_javascript(window, owner):
    draft = example(owner, "G11")
    page = window(owner, java_script_enabled=False)
    page.goto(draft.get_absolute_url())
    page.get_by_role("button", name="Save and update the form").click()
    assert fresh(draft).version == 1

    field(page, "t_site_name").fill("NO SCRIPT")
    page.get_by_role("button", name="Add an antenna").click()
    expect(page.get_by_role("heading", name="Antenna 2")).to_be_visible()
    assert fresh(draft).site == "NO SCRIPT"


def test_the_list_filters_as_you_type_and_a_deletion_can_be_undone(page, owner, draft):
    example(owner, "G11")
    page.reload()
    page.get_by_label("Search").fill("example-g12")
    expect(page.locator("tbody tr")).to_have_count(1)
    assert "q=example-g12" in page.url

    page.get_by_role("link", name="EXAMPLE-G12").click()
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("tbody tr")).to_have_count(2)
