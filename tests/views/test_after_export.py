from io import BytesIO
from zipfile import ZipFile

import pytest

from notices.ge06.messages import ExplainedError
from notices.models import Attachment, Draft
from notices.operations.assignments import assignment_of
from notices.operations.follow_ups import start_follow_up
from notices.operations.next_notices import steps_from
from tests.helpers import change, downloaded, example, export, fresh, text_of, upload

PDF = b"%PDF-1.7 signed"
#: Article 5 asks for it, and the G14 example is under Article 4.
DENSITY = {"ANTENNA-1.t_pwr_dens": "-30"}
RETURNED = {
    "outcome": "returned",
    "outcome_date": "2027-01-12",
    "circular": "3087",
    "remark": "Why",
}


def sent(member, notice_type, **values):
    draft = example(member, notice_type, **values)
    export(member, draft)
    return fresh(draft)


def test_an_exported_notice_is_frozen_and_late_typing_is_shown(web, owner, draft):
    export(owner, draft)
    page = web.post(draft.get_absolute_url(), {"version": 1, "t_site_name": "LATE"})
    web.post(owner.url("restore", draft.pk, 1), {"seen": 1})
    web.post(f"/SUI/delete/?id={draft.pk}")
    assert "Not saved: Site name “LATE”" in text_of(page)
    assert (fresh(draft).version, fresh(draft).is_deleted) == (1, False)


def test_cancelling_frees_the_drafts_and_keeps_the_file(web, owner, draft):
    content = bytes(export(owner, draft).content)
    web.post("/SUI/submissions/1/cancel/")
    assert export(owner, change(owner, draft, {"t_site_name": "FREE"}).draft).number == 2
    web.post("/SUI/submissions/1/cancel/")
    assert fresh(draft).is_frozen
    assert downloaded(web.get("/SUI/submissions/1/file/")) == content


def test_an_outcome_is_recorded_for_one_notice_and_bars_cancelling(web, owner, draft):
    submission = export(owner, draft, example(owner, "G11"))
    web.post("/SUI/submissions/1/outcome/", RETURNED | {"id": draft.entries.get().pk})
    for url in (
        draft.get_absolute_url(),
        owner.url("history", draft.pk),
        owner.url("print", draft.pk),
    ):
        assert "Returned · 2027-01-12 · BR IFIC 3087 · Why" in text_of(web.get(url))
    assert "Not sent: 1 Returned: 1" in text_of(web.get("/SUI/submissions/"))
    page = web.post(owner.url("cancel", submission.number), follow=True)
    assert "cannot be cancelled" in text_of(page)


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13", "G14"])
def test_every_follow_up_is_ready_at_once_and_is_no_repeat(web, owner, notice_type):
    earlier = sent(owner, notice_type, **(DENSITY if notice_type == "G14" else {}))
    for step in steps_from(assignment_of(owner, earlier), earlier):
        follow_up = step.follow_up
        page = web.post(owner.url("follow", earlier.pk), {"as": follow_up}, follow=True)
        expected = {"no-commitment", "may-not-fit", "changes-nothing"}
        assert {f.code for f in page.context["checked"].findings} <= expected, follow_up
        assert f'href="{earlier.get_absolute_url()}"' in page.text


@pytest.mark.parametrize(
    ("how", "lines"),
    [
        ("resend", ["t_action=ADD", "t_fragment=GE06L"]),
        ("modify", ["t_action=MODIFY", "t_trg_adm_ref_id=EXAMPLE-G14", "<ANTENNA>"]),
        ("suppress", ["t_action=SUPPRESS", "t_trg_adm_ref_id=EXAMPLE-G14"]),
        ("withdraw", ["t_action=WITHDRAW", "t_trg_adm_ref_id=EXAMPLE-G14"]),
        ("notify", ["t_action=ADD", "t_fragment=NTFD_RR", "t_prov=RR11.17", "t_adm=LIE"]),
    ],
)
def test_a_follow_up_says_the_right_thing(owner, how, lines):
    following_draft = start_follow_up(owner, sent(owner, "G14", **DENSITY), how)
    assert set(lines) <= set(bytes(export(owner, following_draft).content).decode().splitlines())


def test_a_follow_up_is_made_once_and_only_where_it_can_follow(owner, draft):
    with pytest.raises(ExplainedError):
        start_follow_up(owner, draft, "modify")
    earlier = sent(owner, "G11")
    assert start_follow_up(owner, earlier, "modify") == start_follow_up(owner, earlier, "modify")


def test_a_resubmission_downloads_as_a_zip_with_its_commitment(web, owner):
    again = start_follow_up(owner, sent(owner, "G11"), "resubmit")
    for content in (b"%PDF- replaced", PDF):
        web.post(owner.url("attach", again.pk), {"file": upload("../signed.html", content)})
    response = web.get(owner.url("commitment", again.pk))
    assert (downloaded(response), response["Content-Type"]) == (PDF, "application/octet-stream")

    submission = export(owner, again)
    archive = ZipFile(BytesIO(downloaded(web.get("/SUI/submissions/2/zip/"))))

    assert [archive.read(name) for name in archive.namelist()] == [bytes(submission.content), PDF]
    assert archive.namelist()[1].endswith(".pdf")
    assert b"t_is_resub=TRUE" in bytes(submission.content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"<svg onload=alert(1)>", "is not a PDF"), (PDF + bytes(10**7), "limit of 10 MB")],
    ids=["kind", "size"],
)
def test_a_wrong_commitment_is_refused(web, owner, draft, content, cause):
    page = web.post(owner.url("attach", draft.pk), {"file": upload("a.pdf", content)}, follow=True)
    assert cause in text_of(page)
    assert not Attachment.objects.exists()


@pytest.mark.parametrize(
    ("values", "is_flagged"),
    [
        ({"t_freq_assgn": "830"}, True),
        ({"t_adm_ref_id": "OTHER"}, True),
        ({"t_adm_ref_id": "OTHER", "t_freq_assgn": "830"}, False),
        ({"t_prov": "GE06-4.2"}, False),
    ],
)
def test_a_repeated_reference_or_identity_links_to_the_other(web, owner, values, is_flagged):
    link = f'href="{sent(owner, "G11").get_absolute_url()}"'
    example(owner, "G11", **values)
    for url in (Draft.objects.latest("pk").get_absolute_url(), "/SUI/?state=draft"):
        assert (link in web.get(url).text) == is_flagged
