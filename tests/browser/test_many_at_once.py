from playwright.sync_api import expect

from tests.browser.test_accessibility import overflows, violations
from tests.helpers import example
from tests.views.test_editions_after_export import HEADER, first_edition, renamed
from tests.views.test_many_follow_ups import exported


def assert_usable(page):
    assert violations(page) == []
    page.set_viewport_size({"width": 390, "height": 700})
    assert not overflows(page)
    page.set_viewport_size({"width": 1400, "height": 900})


def test_pasted_outcomes_lead_to_follow_ups_for_many(window, owner):
    exported(owner, 1, "sent"), exported(owner, 2, "sent"), example(owner, "G12")
    page = window(owner)
    page.goto("/SUI/submissions/")
    page.get_by_role("link", name="Enter many outcomes").click()
    page.get_by_label("Rows", exact=True).fill("A-1\tPart B\t2026-06-30\t3074\nA-9\tSent\t1/2/2026")
    page.get_by_role("button", name="Preview").click()
    assert_usable(page)
    page.get_by_label("Leave out the rows").check()
    page.get_by_role("button", name="Enter 1 outcome").click()

    page.goto("/SUI/?sort=reference")
    page.get_by_label("All 3 that match").check()
    page.get_by_text("Next notice").click()
    page.get_by_role("button", name="Notify under Article 5").click()
    assert_usable(page)
    page.get_by_role("button", name="Start the drafts").click()
    expect(page.get_by_text("Drafts started: 1.")).to_be_visible()
    expect(page.get_by_role("link", name="A-2")).to_have_count(0)


def test_a_row_of_the_next_edition_is_ticked(window, owner):
    first_edition(owner)
    page = window(owner)
    page.goto("/SUI/imports/")
    file = {"name": "b.csv", "mimeType": "text/csv", "buffer": (HEADER + renamed("NEW")).encode()}
    page.get_by_label("Notice file or spreadsheet").set_input_files(file)
    page.get_by_role("button", name="Upload and preview").click()
    page.get_by_label("MODIFY 1-816", exact=True).check()
    assert_usable(page)
    page.get_by_role("button", name="Make the ticked notices").click()
    expect(page.get_by_text("The file is imported.")).to_be_visible()
    assert owner.drafts.editable().get().action == "MODIFY"
