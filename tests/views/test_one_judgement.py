"""Every door gives the same findings, and stored counts follow the rules of the release."""

import json

import pytest

from notices.commandline.runner import run
from notices.ge06 import convert, rules, validate
from notices.ge06.messages import Message
from notices.models import Draft, Revision, Submission
from notices.operations import jobs, readiness
from tests.helpers import example, example_bytes, fresh, imported, text_of, upload
from tests.strategies import TODAY

UNLIKELY = (
    example_bytes("G12")
    .replace(b"t_lat=+464200", b"t_lat=+484200")
    .replace(b"t_system_type=ND", b"t_system_type=NB")
    .replace(b"t_pwr_ant=+13.0", b"t_pwr_ant=+3.0")
)


def test_every_page_and_command_shows_the_same_findings(web, owner, tmp_path, capsys):
    findings = validate(UNLIKELY, on=TODAY).findings
    assert [f.code for f in findings] == ["outside-area", "imt-as-generic", "power-disagrees"]
    said = [str(finding.message) for finding in findings]
    assert convert(UNLIKELY, on=TODAY)[1].findings == findings

    (tmp_path / "a.txt").write_bytes(UNLIKELY)
    run("validate", [str(tmp_path / "a.txt"), "--format", "json", "--on", str(TODAY)])
    assert [
        f["message"] for f in json.loads(capsys.readouterr().out)["files"][0]["findings"]
    ] == said

    batch = imported(owner, "a.txt", UNLIKELY)
    draft = Draft.objects.get()
    for page in [
        web.get(batch.get_absolute_url()),
        web.get(draft.get_absolute_url()),
        web.get("/SUI/export/?all=1"),
        web.post("/SUI/check/", {"file": upload("a.txt", UNLIKELY)}),
    ]:
        assert [sentence for sentence in said if sentence not in text_of(page)] == []
    assert draft.warning_count == 3
    assert "3 warnings" in text_of(web.get("/SUI/"))


def refusing_bad_sites(result, notice):
    if notice.values.get("t_site_name") == "BAD":
        result.report(rules.ERROR, "other-rule", notice, "t_lat", Message("A rule of its own."))


def upgrade():
    Draft.objects.update(judged_by="an older release")


@pytest.mark.parametrize("url", ["/SUI/", "/SUI/export/?all=1", "/SUI/approve/?all=1", "editor"])
def test_a_relaxed_rule_frees_a_draft_without_a_revision(web, owner, monkeypatch, url):
    with monkeypatch.context() as older:
        older.setattr(rules, "_procedure", refusing_bad_sites)
        draft = example(owner, "G12", t_site_name="BAD")
    assert draft.error_count == 1
    upgrade()
    page = text_of(web.get(draft.get_absolute_url() if url == "editor" else url))
    assert "1 to do" not in page
    assert "blocked" not in page
    assert (fresh(draft).error_count, fresh(draft).version, Revision.objects.count()) == (0, 1, 1)


def test_a_tightened_rule_blocks_its_drafts_at_once_and_withdraws_no_approval(
    web, owner, monkeypatch
):
    for number in range(5):
        example(owner, "G12", t_adm_ref_id=f"A{number}", t_site_name="BAD")
    example(owner, "G11")
    Draft.objects.update(state="approved", approved_by=owner.user)
    monkeypatch.setattr(rules, "_procedure", refusing_bad_sites)
    upgrade()
    page = web.get("/SUI/export/?all=1")
    assert "5 drafts are blocked" in text_of(page)
    assert "A rule of its own." in text_of(page)
    web.post("/SUI/export/?all=1", {"seen": page.context["seen"]})
    assert Submission.objects.get().notice_count == 1
    assert Draft.objects.filter(state="approved").count() == 5


def test_export_checks_each_notice_even_if_its_count_looks_fresh(web, owner, monkeypatch):
    for number in range(3):
        example(owner, "G12", t_adm_ref_id=f"A{number}", t_site_name="BAD")
    seen = web.get("/SUI/export/?all=1").context["seen"]
    monkeypatch.setattr(rules, "_procedure", refusing_bad_sites)
    page = web.post("/SUI/export/?all=1", {"seen": seen}, follow=True)
    assert "errors that the page did not show: 3" in text_of(page)
    assert not Submission.objects.exists()
    assert "3 drafts are blocked" in text_of(web.get("/SUI/export/?all=1"))


def test_the_list_leaves_many_stale_drafts_to_the_background(web, owner, draft, monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "QUICK_WORK", 0)
    monkeypatch.setattr(jobs, "start_unwatched", lambda _name, work: started.append(work))
    upgrade()
    assert "some counts in the list may be out of date" in text_of(web.get("/SUI/"))
    assert readiness.stale_keys(owner) == [draft.pk]
    started[0](lambda _share: None)
    assert "out of date" not in text_of(web.get("/SUI/"))
