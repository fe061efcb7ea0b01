import time

import pytest

from notices.models import Job
from notices.operations import jobs
from notices.views import responses
from tests.helpers import change, downloaded, example, export, fresh, previewed, text_of


def set_item(web, query):
    url = f"/SUI/set-item/?{query}"
    return web.post(url, {"seen": web.get(url).context["seen"]}, follow=True)


def test_an_item_is_set_beyond_the_visible_page_as_one_change(web, owner, monkeypatch):
    monkeypatch.setattr(responses, "PAGE_SIZE", 1)
    chosen, other = [example(owner, "G11") for _ in range(3)], example(owner, "G12")
    export(owner, chosen[0])

    page = set_item(web, "all=1&notice_type=G11&item=t_op_agcy&value=77")

    assert "Drafts changed: 2." in text_of(page)
    assert [fresh(draft).version for draft in [*chosen, other]] == [1, 2, 2, 1]
    assert fresh(chosen[1]).notice.get("t_op_agcy") == "77"
    assert "Operating agencies" in str(chosen[1].revisions.get(version=2))


def test_an_item_is_set_in_each_section_where_it_applies(web, owner, draft):
    change(owner, draft, do="add:ANTENNA")
    receiver = example(owner, "G13")
    set_item(web, "all=1&item=ANTENNA.t_hgt_agl&value=44")
    set_item(web, "all=1&item=COORD.t_adm&value=D I")
    assert [a.get("t_hgt_agl") for a in fresh(draft).notice.named("ANTENNA")] == ["44", "44"]
    assert fresh(draft).notice.get("COORD.t_adm") == "D I"
    assert fresh(receiver).notice.get("ANTENNA-1.t_hgt_agl") == ""


def test_a_wrong_value_gets_no_preview(web, draft):
    page = web.get("/SUI/set-item/?all=1&item=t_lat&value=north")
    assert ("is refused" in text_of(page), "seen" in page.context) == (True, False)


def test_a_change_after_the_preview_stops_it(web, owner, draft):
    url = "/SUI/set-item/?all=1&item=t_site_name&value=ALL"
    seen = web.get(url).context["seen"]
    change(owner, draft, {"t_site_name": "MINE"})
    web.post(url, {"seen": seen})
    assert fresh(draft).site == "MINE"


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_drafts_go_out_as_a_sheet_and_come_back_unchanged(web, owner, extension):
    for notice_type in ("G11", "G12", "G13", "G14"):
        example(owner, notice_type, t_remarks="=1+1\n+two")
    example(owner, "G11", t_adm_ref_id="", t_lat="north", t_long="7.5", t_radius="5")
    content = downloaded(web.post("/SUI/spreadsheet/?all=1", {"extension": extension}))
    batch = previewed(owner, f"a.{extension}", content)
    assert [row.verdict for row in batch.rows] == ["unchanged"] * 5


@pytest.mark.django_db(transaction=True)
def test_long_work_shows_its_progress_and_then_its_file(web, draft, monkeypatch):
    monkeypatch.setattr(jobs, "QUICK_WORK", 0)
    url = web.post("/SUI/spreadsheet/?all=1", {"extension": "csv"}).url
    while "<progress" in (page := web.get(url)).text:
        assert "% done" in text_of(page)
        time.sleep(0.05)
    assert f"Download {Job.objects.get().file_name}" in text_of(page)
    assert b"EXAMPLE-G12" in downloaded(web.get(f"{url}file/"))
