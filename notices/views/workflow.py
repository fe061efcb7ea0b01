"""Review and assignment, of one draft from its editor or of many from the list."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from notices.forms.drafts import selected_drafts
from notices.forms.team import AssignForm, CommentForm
from notices.models import Membership, Role
from notices.operations import workflow

from .access import member_view
from .responses import confirmation, posted, with_fresh_counts


def _done(request: HttpRequest, member: Membership, keys: list[int], text: str) -> HttpResponse:
    (messages.success if keys else messages.warning)(request, text % {"count": len(keys)})
    from_editor = "editor" in request.GET and keys
    return redirect(member.url("draft", keys[0]) if from_editor else member.url("drafts"))


@member_view(Role.DRAFTER)
@with_fresh_counts
def ask(request: HttpRequest, member: Membership) -> HttpResponse:
    drafts = workflow.askable(selected_drafts(member, request.GET))
    if request.method != "POST":
        return confirmation(request, drafts, _("Ask for review of complete drafts"), _("Ask"))
    return _done(request, member, workflow.ask(member, drafts), _("Now in review: %(count)s."))


@member_view(Role.APPROVER)
@with_fresh_counts
def approve(request: HttpRequest, member: Membership) -> HttpResponse:
    drafts = workflow.approvable(member, selected_drafts(member, request.GET))
    if request.method != "POST":
        return confirmation(request, drafts, _("Approve complete drafts"), _("Approve"))
    keys = workflow.approve(member, drafts, request.POST.get("seen", ""))
    return _done(request, member, keys, _("Approved: %(count)s."))


@member_view(Role.APPROVER)
def send_back(request: HttpRequest, member: Membership) -> HttpResponse:
    drafts = workflow.returnable(selected_drafts(member, request.GET))
    form = CommentForm(**posted(request))
    if not form.is_valid():
        return confirmation(request, drafts, _("Send back"), _("Send back"), form)
    keys = workflow.send_back(member, drafts, form.cleaned_data["text"])
    return _done(request, member, keys, _("Sent back: %(count)s."))


@member_view(Role.DRAFTER)
def assign(request: HttpRequest, member: Membership) -> HttpResponse:
    drafts = selected_drafts(member, request.GET).filter(is_deleted=False)
    form = AssignForm(member, **posted(request))
    if not form.is_valid():
        return confirmation(request, drafts, _("Assign drafts"), _("Assign"), form)
    keys = workflow.assign(member, drafts, form.cleaned_data["assignee"])
    return _done(request, member, keys, _("Assigned: %(count)s."))
