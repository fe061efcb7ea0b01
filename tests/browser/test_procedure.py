"""One assignment, from its first notice under Article 4 to its removal."""

from io import BytesIO
from zipfile import ZipFile

from playwright.sync_api import expect

from notices.ge06 import read_file
from tests.browser.steps import download_submission, enter, saved
from tests.browser.test_accessibility import overflows, violations
from tests.helpers import example, export, fresh

LIST, REGISTER = "#GE06L", "#NTFD_RR"
KEYS = ["t_action", "t_fragment", "t_trg_adm_ref_id", "t_adm_ref_id", "t_site_name", "t_d_expiry"]
PDF = b"%PDF-1.7 signed"


def fill_in(within, title, values):
    fold = within.locator("details", has=within.page.get_by_text(title, exact=True)).first
    if fold.get_attribute("open") is None:
        fold.locator("summary").click()
    for name, value in values.items():
        control = fold.locator(f'[name="{name}"]')
        if name == "symbols":
            for label in value:
                fold.get_by_label(label).check()
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)
    with within.page.expect_navigation():
        fold.get_by_role("button").click()
    expect(within.page.get_by_role("alert")).to_have_text("Saved.")


def report(page, outcome, day, **more):
    newest = page.locator(".timeline > li").first
    fill_in(newest, "Enter an outcome", {"outcome": outcome, "outcome_date": day, **more})


def answer(page, symbol, said, day, **more):
    values = {"symbol": symbol, "answer": said, "day": day, **more}
    fill_in(page.locator(".coordination"), "Enter an answer", values)


def start(page, place, step, **values):
    page.locator(f"{place} .fitting").get_by_role("button", name=step).click()
    expect(page.get_by_role("alert").first).to_contain_text("Follows")
    for path, text in values.items():
        enter(page, path, text)
        saved(page)


def send(page, day):
    """Export the open draft and mark it sent. Returns what the file says."""
    page.locator("#export").click()
    [notice], _findings = read_file(download_submission(page))
    page.get_by_role("link", name="Where it stands").click()
    page.get_by_label("Sent on").fill(day)
    page.get_by_role("button", name="Mark it sent").click()
    expect(page.get_by_role("alert")).to_have_text("Saved.")
    return [*map(notice.get, KEYS), notice.get("COORD.t_adm").split()], notice


def stands(page, place, standing):
    expect(page.locator(f"{place} .standing")).to_have_text(standing)


def is_well_made(page):
    page.evaluate("document.querySelectorAll('.fold').forEach(fold => fold.open = true)")
    assert violations(page) == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert not overflows(page)
    page.set_viewport_size({"width": 1400, "height": 900})


def coordinate(page):
    sent, _notice = send(page, "2025-01-10")
    assert sent == ["ADD", "GE06L", "", "A", "FIRST", "", []]
    report(page, "Published in Part A", "2025-02-04", circular="3040")
    named = {"symbols": ["France (F)", "Germany (D)", "Italy (I)"]}
    fill_in(page.locator(".coordination"), "Add administrations that the Bureau named", named)
    answer(page, "Germany (D)", "Agreed", "2025-03-01", until="2040-12-31")
    answer(page, "France (F)", "Objected", "2025-03-10")
    expect(page.locator(".coordination")).to_contain_text("2025-04-20: this counts as disagreement")
    expect(page.locator("#dates")).to_contain_text("2027-04-20")
    is_well_made(page)

    answer(page, "Italy (I)", "Reminded", "2025-05-01")
    start(page, LIST, "Send the final characteristics", t_adm_ref_id="B", t_site_name="MOVED")
    sent, _notice = send(page, "2025-07-01")
    assert sent == ["MODIFY", "GE06L", "A", "B", "MOVED", "2040-12-31", ["D", "I"]]
    report(page, "Recorded in the List (Part B)", "2025-07-22")
    stands(page, LIST, "Recorded")
    expect(page.locator(LIST)).to_contain_text("MOVED")
    expect(page.locator("#dates")).to_contain_text("2026-07-22")


def notify(page):
    added = ["ADD", "NTFD_RR", "", "B", "MOVED", "2040-12-31", ["D", "I"]]
    start(page, LIST, "Notify under Article 5")
    assert send(page, "2025-09-01")[0] == added
    report(page, "Returned", "2025-11-03", remark="No agreement of France")
    stands(page, REGISTER, "Returned")
    expect(page.locator("#dates")).to_contain_text("2026-05-03")
    is_well_made(page)

    start(page, REGISTER, "Resubmit with a commitment")
    sent, notice = send(page, "2025-12-01")
    assert (sent, notice.get("t_is_resub")) == (added, "TRUE")
    page.locator(REGISTER).get_by_role("link", name="ADD B").click()
    signed = {"name": "signed.pdf", "mimeType": "application/pdf", "buffer": PDF}
    page.locator("#commitment-file").set_input_files(signed)
    page.get_by_role("button", name="Attach").click()
    page.get_by_role("link", name="signed.pdf").wait_for()
    archive = ZipFile(BytesIO(page.request.get("/SUI/submissions/4/zip/").body()))
    assert archive.read(archive.namelist()[1]) == PDF
    page.get_by_role("link", name="Where the assignment stands").click()
    report(page, "Recorded in the Master Register", "2026-02-03")
    stands(page, REGISTER, "Recorded")


def change_and_remove(page):
    start(page, REGISTER, "Change it", t_adm_ref_id="C", t_site_name="RENAMED")
    sent, notice = send(page, "2026-03-02")
    assert sent == ["MODIFY", "NTFD_RR", "B", "C", "RENAMED", "2040-12-31", ["D", "I"]]
    assert notice.get("t_is_resub") != "TRUE"
    report(page, "Recorded in the Master Register", "2026-05-05")

    start(page, REGISTER, "Remove it")
    sent, notice = send(page, "2026-06-01")
    assert (sent[:3], notice.get("t_d_expiry")) == (["SUPPRESS", "NTFD_RR", "C"], "")
    report(page, "Recorded in the Master Register", "2026-08-04")


def test_an_assignment_goes_from_article_4_to_its_removal(page, owner):
    values = {"t_prov": "GE06-4.2", "t_plan_adm_ref_id": "", "t_d_expiry": "", "COORD.t_adm": ""}
    draft = example(owner, "G12", t_adm_ref_id="A", t_site_name="FIRST", **values)
    page.goto(draft.get_absolute_url())

    coordinate(page)
    notify(page)
    change_and_remove(page)

    stands(page, REGISTER, "Ended")
    stands(page, LIST, "Recorded")
    expect(page.locator(f"{REGISTER} .fitting")).to_have_text("Start again (ADD)")
    expect(page.locator(".timeline > li")).to_have_count(6)


def test_an_outcome_for_every_notice_spares_a_returned_one(page, owner):
    returned, other = example(owner, "G12"), example(owner, "G11")
    page.goto(export(owner, returned, other).get_absolute_url())
    page.get_by_role("button", name="Mark it sent").click()
    expect(page.locator("tbody .tag")).to_have_text(["Sent", "Sent"])

    for tick, outcome in [
        (f"Select {returned}", "Returned"),
        ("Select this page", "Published"),
        ("For every notice", "Recorded"),
    ]:
        page.get_by_label(tick).check()
        page.get_by_label("Outcome").select_option(label=outcome)
        page.get_by_label("Remark").fill("As the letter says")
        with page.expect_navigation():
            page.get_by_role("button", name="Record").click()
        assert fresh(returned).outcome == "returned"
    assert fresh(other).outcome == "recorded"
    assert violations(page) == []
