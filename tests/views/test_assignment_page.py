from io import BytesIO
from zipfile import ZipFile

import pytest

from notices.models import Consultation, Entry, Role
from notices.operations import workflow
from notices.operations.follow_ups import start_follow_up
from tests.helpers import downloaded, example, export, fresh, text_of, upload

ARTICLE_4 = {"t_prov": "GE06-4.2", "t_plan_adm_ref_id": ""}


def post(web, draft, form, **values):
    return web.post(f"/SUI/assignments/{draft.pk}/", {"form": form, **values}, follow=True)


def report(web, draft, outcome, **values):
    return post(web, draft, "outcome", outcome=outcome, outcome_date="2025-02-04", **values)


def last_event(draft):
    return str(draft.revisions.latest("pk"))


@pytest.fixture
def proposal(web, owner):
    draft = example(owner, "G12", **ARTICLE_4)
    export(owner, draft)
    report(web, draft, "published")
    post(web, draft, "neighbours", symbols=["F"])
    return fresh(draft)


def test_a_draft_that_was_never_exported_has_a_page_and_takes_no_outcome(web, draft):
    page = report(web, draft, "sent")
    assert "is not exported" in text_of(page)
    assert f'href="{draft.get_absolute_url()}"' in page.text


def test_marking_it_sent_holds_for_its_file_but_spares_other_outcomes(web, owner, draft):
    returned = example(owner, "G13")
    export(owner, draft, example(owner, "G11"), returned)
    report(web, returned, "returned")
    post(web, draft, "sent", day="2025-01-10")
    assert sorted(Entry.objects.values_list("outcome", flat=True)) == ["returned", "sent", "sent"]


def test_an_addendum_and_a_reminder_set_the_day_of_silence(web, proposal):
    page = post(web, proposal, "neighbours", symbols=["I"], addendum_on="2025-03-04")
    assert "No answer by 2025-05-18: this counts as disagreement" in text_of(page)
    page = post(web, proposal, "answer", symbol="F", answer="reminded", day="2999-01-01")
    assert "Silence after 2999-02-10 means agreement" in text_of(page)
    assert last_event(proposal) == "France was reminded on 2999-01-01"


def test_a_wrong_answer_or_name_can_be_corrected(web, proposal):
    for answer in ("objected", "none"):
        post(web, proposal, "answer", symbol="F", answer=answer, day="2025-03-01")
    assert Consultation.objects.values_list("answer", "answered_on").get() == ("", None)
    post(web, proposal, "answer", symbol="F", answer="not-named", day="2025-03-01")
    assert not Consultation.objects.exists()


@pytest.mark.parametrize(
    ("form", "values", "cause"),
    [
        ("neighbours", {"symbols": ["D", "F"], "addendum_on": "2025-03-01"}, "named already"),
        ("neighbours", {"symbols": ["D"], "addendum_on": "2025-01-01"}, "earlier than Part A"),
        ("neighbours", {"addendum_on": "2025-03-01"}, "Tick at least one"),
        ("answer", {"answer": "objected", "until": "2030-01-01"}, "Only an agreement"),
        ("answer", {"answer": "agreed", "until": "2020-01-01"}, "cannot end before"),
        ("answer", {"answer": "reminded", "day": "2025-03-26"}, "ends on 2025-04-20"),
        ("letter", {"day": "soon"}, "valid date"),
        ("no-lapse", {"reason": "A slip"}, "has not lapsed"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_the_typing(web, proposal, form, values, cause):
    events = proposal.revisions.count()
    page = post(web, proposal, form, **{"symbol": "F", "day": "2025-03-01"} | values)
    assert cause in text_of(page)
    assert f'value="{list(values.values())[-1]}"' in page.text
    assert (proposal.revisions.count(), Consultation.objects.count()) == (events, 1)


@pytest.mark.parametrize("form", ["sent", "outcome", "neighbours", "answer", "letter", "lapse"])
def test_each_form_is_held_to_what_its_page_showed(web, owner, proposal, form):
    seen = web.get(owner.url("assignment", proposal.pk)).context["seen"]
    post(web, proposal, "answer", symbol="F", answer="objected", day="2025-03-01")
    values = {"symbol": "F", "answer": "agreed", "symbols": ["D"], "outcome": "recorded"}
    days = dict.fromkeys(["day", "outcome_date", "addendum_on"], "2025-06-06")
    page = post(web, proposal, form, seen=seen, **values, **days)
    assert "in the meantime" in text_of(page)
    assert 'value="2025-06-06"' in page.text
    assert last_event(proposal) == "France objected on 2025-03-01"


def test_only_a_published_article_4_notice_has_neighbours(web, owner):
    export(owner, draft := example(owner, "G11"))
    report(web, draft, "published")
    assert "not published under Article 4" in text_of(post(web, draft, "neighbours", symbols="F"))


def test_a_letter_stops_the_24_months_until_it_is_taken_back(web, proposal):
    assert "proposal lapses" not in text_of(post(web, proposal, "letter", day="2025-06-01"))
    assert last_event(proposal).endswith("a letter of 2025-06-01")
    assert "proposal lapses" in text_of(post(web, proposal, "letter", day=""))


def test_a_lapse_ends_it_and_only_an_approver_takes_it_back(web, visit, teammate, proposal):
    drafter = visit(teammate)
    post(drafter, proposal, "lapse", day="2027-04-21")
    assert "Only an approver" in text_of(post(drafter, proposal, "no-lapse", reason="A slip"))
    assert fresh(proposal).standing == "ended"
    post(web, proposal, "no-lapse", reason="A slip")
    assert fresh(proposal).standing == "with-bureau"
    assert last_event(proposal).endswith("A slip")


def test_a_correction_is_marked_and_the_old_report_stays(web, proposal):
    text = text_of(report(web, proposal, "sent", remark="Wrong notice"))
    assert (
        "Published in Part A · Entered by Owner 2025-02-04 Correction Sent · Wrong notice" in text
    )


def test_a_returned_change_stands_beside_what_is_recorded(web, owner, proposal):
    report(web, proposal, "recorded")
    export(owner, change := start_follow_up(owner, proposal, "modify"))
    in_list = report(web, change, "returned").context["places"][0]
    start, first = in_list["fitting"][0]
    assert in_list["recorded"].draft == proposal
    assert (start.key, first.follow_up) == (change.pk, "resend")
    editor = text_of(web.get(change.get_absolute_url()))
    assert "The Bureau returned this notice" in editor
    assert "The notice is complete" not in editor


def test_the_editor_offers_the_fitting_steps_first(web, proposal):
    text = text_of(web.get(proposal.get_absolute_url()))
    assert text.index("(WITHDRAW)") < text.index("may not fit") < text.index("(SUPPRESS)")


def test_a_viewer_is_offered_no_form(visit, enrol, proposal):
    viewer = enrol("Viewer", Role.VIEWER)
    page = visit(viewer).get(viewer.url("assignment", proposal.pk))
    assert "France" in page.text
    assert "<form" not in page.text.partition("<main")[2]


def test_a_commitment_attached_after_export_changes_neither_version_nor_file(web, owner):
    export(owner, first := example(owner, "G11"))
    again = start_follow_up(owner, first, "resubmit")
    content = bytes(export(owner, again).content)
    web.post(owner.url("attach", again.pk), {"file": upload("signed.pdf", b"%PDF-1.7")})
    archive = ZipFile(BytesIO(downloaded(web.get("/SUI/submissions/2/zip/"))))
    assert [archive.read(name) for name in archive.namelist()] == [content, b"%PDF-1.7"]
    assert (fresh(again).version, fresh(again).is_frozen) == (1, True)


def test_an_approval_does_not_cover_a_commitment_attached_after_export(web, owner, enrol):
    export(owner, first := example(owner, "G11"))
    again = start_follow_up(owner, first, "resubmit")
    approver, chosen = enrol("Approver", Role.APPROVER), owner.drafts.filter(pk=again.pk)
    owner.administration.needs_approval = True
    owner.administration.save()
    workflow.approve(approver, chosen, workflow.APPROVE.seen(chosen))
    export(owner, again)
    web.post(owner.url("attach", again.pk), {"file": upload("signed.pdf", b"%PDF-1.7")})
    web.post(owner.url("cancel", 2))
    assert not fresh(again).is_frozen
    assert not chosen.filter(workflow.is_cleared(owner))
