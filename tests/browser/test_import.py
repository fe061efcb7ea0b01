from playwright.sync_api import expect

from notices.models import Role
from notices.operations import jobs
from tests.browser.steps import download_submission
from tests.browser.test_accessibility import violations
from tests.helpers import ROOT

REGISTER = ROOT / "tests/data/registers/register-as-saved.csv"


def test_a_register_goes_from_upload_to_download(window, enrol, monkeypatch):
    monkeypatch.setattr(jobs, "QUICK_WORK", 0)  # so that each step passes its progress page
    page = window(enrol("Engineer", Role.DRAFTER, "F"))
    page.get_by_role("link", name="Import").click()
    page.get_by_label("Notice file or spreadsheet").set_input_files(REGISTER)
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.get_by_role("link", name="New: 3")).to_be_visible()
    page.get_by_role("button", name="Import 3 notices").click()
    page.get_by_role("link", name="Show its drafts").click()

    page.get_by_label("All 3 that match").check()
    page.get_by_role("button", name="Set an item").click()
    page.get_by_label("Item").select_option("t_op_agcy")
    page.get_by_label("New value").fill("12")
    page.get_by_role("button", name="Preview").click()
    assert violations(page) == []
    page.get_by_role("button", name="Set it to “12”").click()

    page.get_by_label("All 3 that match").check()
    page.get_by_role("button", name="Export").click()
    lines = download_submission(page).decode("latin-1").splitlines()

    assert {"t_long=-0003015", "t_bdwdth_cde=12K5", "t_site_name=CÔTE DES PRÉS"} <= set(lines)
    assert (lines.count("t_op_agcy=012"), lines.count("<ANTENNA>")) == (3, 5)
