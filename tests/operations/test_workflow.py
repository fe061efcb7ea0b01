import pytest
from django.core.exceptions import PermissionDenied

from notices.ge06.messages import Message
from notices.models import Administration, Draft, Role
from notices.operations import bulk_changes, workflow
from notices.operations.drafts import versions_of
from notices.operations.follow_ups import attach_commitment, start_follow_up
from notices.operations.imports import confirmation
from notices.operations.seen import ChangedMeanwhileError, fingerprint
from notices.operations.submissions import exportable
from tests.helpers import change, example, example_bytes, fresh, imported, text_of, upload


@pytest.fixture
def approvers(enrol):
    members = [enrol(name, Role.APPROVER) for name in ("Author", "Second", "Third")]
    ask_for_approvals(members, True)
    return members


def ask_for_approvals(members, setting):
    Administration.objects.update(needs_approval=setting)
    for member in members:
        member.administration.refresh_from_db()


def approves(member):
    drafts = workflow.APPROVE.eligible(member, member.drafts)
    return bool(workflow.approve(member, member.drafts, workflow.APPROVE.seen(drafts)))


@pytest.mark.parametrize(
    ("action", "data"),
    [("delete", {}), ("ask-for-review", {}), ("send-back", {"text": "x"}), ("assign", {})],
)
def test_a_confirmation_touches_no_draft_that_it_did_not_show(web, teammate, draft, action, data):
    state = "review" if action == "send-back" else "draft"
    Draft.objects.update(state=state, assignee=teammate.user)
    seen = web.get(f"/SUI/{action}/?all=1").context["seen"]
    example(teammate, "G11")
    Draft.objects.update(state=state, assignee=teammate.user)
    before = list(Draft.objects.order_by("pk").values())

    page = web.post(f"/SUI/{action}/?all=1", {"seen": seen, **data}, follow=True)
    assert "Someone changed a draft" in text_of(page)
    assert list(Draft.objects.order_by("pk").values()) == before

    web.post(f"/SUI/{action}/?all=1", data)
    assert all(a != b for a, b in zip(Draft.objects.order_by("pk").values(), before, strict=True))


def test_an_assignment_or_a_commitment_does_not_replace_an_unseen_one(web, teammate, draft):
    team = web.get(draft.get_absolute_url()).context["team"]
    assignee, attachments = team.assign_seen(), team.attachments_seen()
    workflow.assign(teammate, teammate.drafts, None, teammate.user)
    attach_commitment(teammate, draft.pk, "theirs.pdf", b"%PDF-1")
    web.post(f"/SUI/assign/?id={draft.pk}", {"seen": assignee})
    mine = upload("mine.pdf", b"%PDF-2")
    web.post(f"{draft.get_absolute_url()}attach/", {"seen": attachments, "file": mine})
    assert (fresh(draft).assignee, draft.attachments.get().name) == (teammate.user, "theirs.pdf")


def test_the_operation_itself_asks_for_the_role(teammate, draft):
    with pytest.raises(PermissionDenied):
        workflow.approve(teammate, teammate.drafts, workflow.APPROVE.seen(draft))


def test_the_operation_itself_refuses_an_authors_approval(approvers):
    author = approvers[0]
    draft = example(author, "G12")
    with pytest.raises(ChangedMeanwhileError):
        workflow.approve(author, author.drafts, workflow.APPROVE.seen(draft))
    assert fresh(draft).state == "draft"


def test_a_colleagues_attachment_makes_nobody_an_author_and_frees_none(approvers):
    author, second, _third = approvers
    attach_commitment(second, example(author, "G12").pk, "a.pdf", b"%PDF-1")
    assert (approves(author), approves(second)) == (False, True)


def test_a_colleagues_undo_frees_no_author(approvers, teammate):
    author = approvers[0]
    example(author, "G12")
    batch = imported(author, "a.txt", example_bytes("G12").replace(b"MONT CLAIR", b"X"))
    confirmation.undo(teammate, batch)
    assert not approves(author)


def test_authors_are_all_who_changed_it_since_its_last_approval(approvers):
    author, second, third = approvers
    draft = change(second, example(author, "G12"), {"t_site_name": "B"}).draft
    assert [approves(member) for member in approvers] == [False, False, True]
    change(second, fresh(draft), {"t_site_name": "C"})
    assert (approves(second), approves(author)) == (False, True)
    assert exportable(third, third.drafts).exists()


def test_an_approval_that_was_taken_back_frees_no_author(approvers):
    author, second, _third = approvers
    example(author, "G12")
    approves(second)
    workflow.send_back(second, second.drafts, None, "On second thought, no.")
    assert not approves(author)


def test_an_authors_approval_from_before_the_setting_counts_for_nothing(approvers):
    author, second, _third = approvers
    draft = example(author, "G12")
    ask_for_approvals(approvers, False)
    assert approves(author)
    ask_for_approvals(approvers, True)
    assert not exportable(author, author.drafts).exists()
    attach_commitment(second, draft.pk, "a.pdf", b"%PDF-1")
    assert not approves(author)


def test_a_bulk_change_is_refused_if_a_draft_changes_while_it_is_worked_out(owner, teammate, draft):
    def overtaken(notice):
        change(teammate, draft, {"t_site_name": "THEIRS"})
        notice.set("t_addr_code", "B")
        return Message("Set")

    with pytest.raises(ChangedMeanwhileError):
        bulk_changes.revise(owner, owner.drafts, fingerprint(versions_of(owner.drafts)), overtaken)
    assert (fresh(draft).site, fresh(draft).notice.get("t_addr_code")) == ("THEIRS", "A")


@pytest.mark.parametrize("work", ["attachment", "follow-up", "edit"])
def test_undoing_an_import_keeps_a_draft_that_was_worked_on(owner, work):
    both = example_bytes("G12").replace(b"t_num_notices=1", b"t_num_notices=2")
    second = example_bytes("G11")
    second = second[second.index(b"<NOTICE>") : second.index(b"<TAIL>")]
    batch = imported(owner, "a.txt", both.replace(b"<TAIL>", second + b"<TAIL>"))
    draft = Draft.objects.get(notice_type="G12")
    if work == "attachment":
        attach_commitment(owner, draft.pk, "a.pdf", b"%PDF-1")
    elif work == "follow-up":
        start_follow_up(owner, draft, "receive")
    else:
        change(owner, draft, {"t_site_name": "LATER"})
    assert confirmation.undo(owner, batch) == 1
    assert [d.is_deleted for d in Draft.objects.filter(source__batch=batch).order_by("pk")] == [
        False,
        True,
    ]


def test_undoing_an_update_never_overwrites_a_later_edit(owner, teammate, draft):
    batch = imported(owner, "a.txt", example_bytes("G12").replace(b"MONT CLAIR", b"X"))
    change(teammate, fresh(draft), {"t_addr_code": "B"})
    with pytest.raises(Exception, match="worked on since"):
        confirmation.undo(owner, batch)
    assert (fresh(draft).site, fresh(draft).notice.get("t_addr_code")) == ("X", "B")
