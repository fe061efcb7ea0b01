from hashlib import sha256
from random import Random

import pytest
from django.utils import timezone

from notices.content.typed_form import as_draft
from notices.ge06 import validate, write_file
from notices.ge06.messages import ExplainedError, Message
from notices.models import Draft, Submission
from notices.operations import submissions
from notices.operations.drafts import create_draft
from notices.operations.submissions import notice_text
from tests.helpers import change, downloaded, example, export, notices_part, text_of
from tests.strategies import CONTEXTS, build


def export_through_page(web, query):
    url = f"/SUI/export/?{query}"
    return web.post(url, {"seen": web.get(url).context["seen"]}, follow=True)


def test_the_page_links_to_what_blocks_each_draft(web, owner, draft):
    blocked = example(owner, "G11", **{"ANTENNA-1.t_polar": ""}, t_d_expiry="2001-01-01")
    page = web.get("/SUI/export/?all=1")
    assert f'href="{blocked.get_absolute_url()}#ANTENNA-1.t_polar"' in page.text
    assert "expires before it comes into use" in text_of(page)
    assert "Export 1 notice" in text_of(page)


def test_the_stored_bytes_download_unchanged_in_latin_1(web, owner):
    example(owner, "G11", t_site_name="ZÜRICH")
    export_through_page(web, "all=1")
    web.post("/SUI/settings/", {"email": "later@example.org", "spelling": "guidelines"})

    content, submission = downloaded(web.get("/SUI/submissions/1/file/")), Submission.objects.get()

    assert b"t_site_name=Z\xdcRICH\r\n" in content
    assert validate(content, on=timezone.localdate()).findings == []
    assert (submission.sha256, submission.created_by) == (sha256(content).hexdigest(), owner.user)


def test_the_settings_shape_the_file(web, draft):
    web.post("/SUI/settings/", {"email": "office@example.org", "spelling": "guidelines"})
    export_through_page(web, f"id={draft.pk}")
    content = bytes(Submission.objects.get().content)
    assert b"t_email_addr=office@example.org" in content
    assert b"t_bdwidth_cde=" in content


def test_every_kind_of_notice_comes_out_as_it_went_in(owner):
    notices = [build(context, Random(number)) for number, context in enumerate(CONTEXTS)]
    for number, notice in enumerate(notices):
        notice.values["t_adm_ref_id"] = f"{number:03}"
    drafts = [create_draft(owner, as_draft(notice), Message("Created")) for notice in notices]
    expected = write_file(notices, administration="SUI")
    assert notices_part(bytes(export(owner, *drafts).content)) == notices_part(expected)


def test_a_chosen_category_is_the_one_that_is_read_back(owner):
    draft = example(owner, "G11", category="SECONDARY", category_reason="A later footnote")
    assert b"ANT_HGT" not in export(owner, draft).content


def test_two_drafts_with_one_reference_block_each_other(web, owner, draft):
    example(owner, "G11", t_adm_ref_id=draft.reference)
    assert text_of(web.get("/SUI/export/?all=1")).count("adds the same reference") == 2


def test_a_draft_that_changed_after_the_page_was_drawn_is_not_exported(web, teammate, draft):
    seen = web.get("/SUI/export/?all=1").context["seen"]
    change(teammate, draft, {"t_site_name": "UNSEEN"})
    page = web.post("/SUI/export/?all=1", {"seen": seen}, follow=True)
    assert "Someone changed a draft in the meantime" in text_of(page)
    assert not Submission.objects.exists()


def test_export_checks_again_and_mends_a_stale_count(owner):
    draft = example(owner, "G11", t_lat="")
    Draft.objects.update(error_count=0)
    with pytest.raises(ExplainedError):
        export(owner, draft)
    assert Draft.objects.get().error_count == 1


def test_bytes_that_fail_the_read_back_are_not_handed_over(owner, draft, monkeypatch):
    write = notice_text
    monkeypatch.setattr(submissions, "notice_text", lambda *a: write(*a).replace("t_lat", "t_lad"))
    with pytest.raises(ExplainedError, match="failed its last check"):
        export(owner, draft)
    assert not Submission.objects.exists()
