import pytest

from notices.models import Administration, Role
from tests.helpers import change, example, fresh, text_of


@pytest.fixture
def approver(visit, enrol):
    return visit(enrol("Approver", Role.APPROVER))


def approve(client, query="all=1"):
    url = f"/SUI/approve/?{query}"
    return client.post(url, {"seen": client.get(url).context["seen"]})


def test_a_run_of_saves_by_one_person_is_one_entry(web, owner, teammate, draft):
    for member, name in [(owner, "P"), (owner, "PI"), (owner, "PIZ"), (teammate, "ALP")]:
        draft = change(member, draft, {"t_site_name": name}).draft
    change(teammate, draft, {"ANTENNA-1.RX_STATION-1.t_radius": ""})

    theirs, mine, created = web.get(owner.url("history", draft.pk)).context["steps"]

    assert [(str(label), *texts) for label, *texts in theirs.changes + mine.changes] == [
        ("Site name", "PIZ", "ALP"),
        ("Antenna 1 › Receiving area 1 › Radius", "8", ""),
        ("Site name", "MONT CLAIR", "PIZ"),
    ]
    assert [str(step.last) for step in (theirs, mine, created)] == ["Edited", "Edited", "Created"]


def test_a_version_is_restored_as_a_new_one_unless_the_page_was_stale(web, owner, draft):
    change(owner, draft, {"t_site_name": "LATER"}, do="add:ANTENNA")
    web.post(owner.url("restore", draft.pk, 1), {"seen": 1})
    assert fresh(draft).site == "LATER"
    web.post(owner.url("restore", draft.pk, 1), {"seen": 2})
    assert (fresh(draft).version, fresh(draft).notice) == (3, draft.notice)


def test_mine_lists_what_is_assigned_to_me(web, visit, owner, teammate, outsider, draft):
    example(owner, "G11")
    for assignee in (teammate, outsider):
        web.post(f"/SUI/assign/?id={draft.pk}", {"assignee": assignee.user_id})
    assert visit(teammate).get("/SUI/?mine=on").context["drafts"] == [draft]
    assert web.get("/SUI/?mine=on").context["drafts"] == []


def test_many_drafts_go_to_review_and_back_with_a_comment(web, approver, owner, draft):
    drafts = [draft, example(owner, "G11"), example(owner, "G13", t_lat="")]
    web.post("/SUI/ask-for-review/?all=1")
    approver.post("/SUI/send-back/?all=1", {"text": " "})
    assert [fresh(d).state for d in drafts] == ["review", "review", "draft"]

    approver.post("/SUI/send-back/?all=1", {"text": "Check the <gain>"})

    assert {fresh(d).state for d in drafts} == {"draft"}
    assert "Check the &lt;gain&gt;" in web.get(draft.get_absolute_url()).text


def test_an_edit_withdraws_the_approval(approver, owner, draft):
    approve(approver)
    assert fresh(draft).state == "approved"
    edited = change(owner, draft, {"t_site_name": "LATER"}).draft
    assert (edited.state, fresh(draft).approved_by) == ("draft", None)


def test_an_approval_of_a_version_that_has_changed_is_refused(approver, owner, draft):
    seen = approver.get(draft.get_absolute_url()).context["seen"]
    change(owner, draft, {"t_site_name": "UNSEEN"})
    page = approver.post(f"/SUI/approve/?id={draft.pk}", {"seen": seen}, follow=True)
    assert "Someone changed a draft" in text_of(page)
    assert fresh(draft).state == "draft"


def test_the_setting_asks_for_a_second_pair_of_eyes(web, approver, draft):
    approve(web)
    assert "Export 1 notice" in text_of(web.get("/SUI/export/?all=1"))
    Administration.objects.update(needs_approval=True)
    assert "someone who did not write it" in text_of(web.get("/SUI/export/?all=1"))
    approve(approver)
    assert "Export 1 notice" in text_of(web.get("/SUI/export/?all=1"))
