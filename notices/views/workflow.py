"""Review, assign and delete: one draft from its editor, or many from the list."""

from collections.abc import Callable

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from notices.forms.drafts import list_url, selected_drafts
from notices.forms.team import AssignForm, CommentForm
from notices.models import Membership
from notices.operations import workflow
from notices.operations.workflow import APPROVE, ASK, ASSIGN, DELETE, SEND_BACK, UNDELETE

from .access import member_view
from .responses import confirmation, posted, with_fresh_counts


def _confirmed(
    request: HttpRequest,
    member: Membership,
    transition: workflow.Transition,
    *,
    title: str,
    button: str,
    done: str = "",
    form: Form | None = None,
    operation: Callable[..., list[int]] | None = None,
) -> HttpResponse:
    """Show which drafts a transition would touch; once that is confirmed, carry it out."""
    drafts, form = selected_drafts(member, request.GET), form or Form(**posted(request))
    if not form.is_valid():
        drafts = transition.eligible(member, drafts)
        return confirmation(request, drafts, title, button, form, transition.seen(drafts))
    # Nothing is ever approved unseen.
    seen = request.POST.get("seen", "" if transition is APPROVE else None)
    keys = (operation or transition.apply)(member, drafts, seen, **form.cleaned_data)
    if transition is DELETE:
        request.session[f"deleted in {member.symbol}"] = keys
        return redirect(list_url(member, request.GET, "deleted"))
    (messages.success if keys else messages.warning)(request, done % {"count": len(keys)})
    from_editor = "editor" in request.GET and keys
    return redirect(member.url("draft", keys[0]) if from_editor else list_url(member, request.GET))


@member_view(ASK.role)
@with_fresh_counts
def ask(request: HttpRequest, member: Membership) -> HttpResponse:
    title, done = _("Ask for review of complete drafts"), _("Now in review: %(count)s.")
    return _confirmed(request, member, ASK, title=title, button=_("Ask"), done=done)


@member_view(APPROVE.role)
@with_fresh_counts
def approve(request: HttpRequest, member: Membership) -> HttpResponse:
    return _confirmed(
        request,
        member,
        APPROVE,
        title=_("Approve complete drafts"),
        button=_("Approve"),
        done=_("Approved: %(count)s."),
        operation=workflow.approve,
    )


@member_view(SEND_BACK.role)
def send_back(request: HttpRequest, member: Membership) -> HttpResponse:
    return _confirmed(
        request,
        member,
        SEND_BACK,
        title=_("Send back"),
        button=_("Send back"),
        done=_("Sent back: %(count)s."),
        form=CommentForm(**posted(request)),
        operation=workflow.send_back,
    )


@member_view(ASSIGN.role)
def assign(request: HttpRequest, member: Membership) -> HttpResponse:
    return _confirmed(
        request,
        member,
        ASSIGN,
        title=_("Assign drafts"),
        button=_("Assign"),
        done=_("Assigned: %(count)s."),
        form=AssignForm(member, **posted(request)),
        operation=workflow.assign,
    )


@member_view(DELETE.role)
def delete(request: HttpRequest, member: Membership) -> HttpResponse:
    return _confirmed(request, member, DELETE, title=_("Delete drafts"), button=_("Delete"))


@member_view(UNDELETE.role)
def undelete(request: HttpRequest, member: Membership) -> HttpResponse:
    title, done = _("Bring deleted drafts back"), _("Brought back: %(count)s.")
    if "undo" not in request.POST:
        return _confirmed(request, member, UNDELETE, title=title, button=_("Bring back"), done=done)
    count = workflow.undo_deletion(member, request.session.pop(f"deleted in {member.symbol}", []))
    messages.success(request, done % {"count": count})
    return redirect(list_url(member, request.GET))
