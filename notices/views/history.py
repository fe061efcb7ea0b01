"""A draft's record: its history, and its page for the paper file."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.editor.layout import EditorLayout
from notices.models import Membership, Role
from notices.operations import readiness
from notices.operations.edits import restore_version
from notices.operations.findings import assess
from notices.operations.history import runs, steps
from notices.operations.workflow import EDIT

from .access import member_view
from .responses import page_of
from .team import Team


@member_view(Role.VIEWER)
@require_safe
def history(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.get(pk=pk)
    page = page_of(request, runs(draft))
    context = {
        "draft": draft,
        "page": page,
        "steps": steps(draft, list(page)),
        "comments": draft.comments.select_related("author"),
        "may_edit": EDIT.is_offered(member, draft),
    }
    return render(request, "drafts/history.html", context)


@member_view(Role.DRAFTER)
@require_POST
def restore(request: HttpRequest, member: Membership, pk: int, version: int) -> HttpResponse:
    restore_version(member, pk, version, seen=request.POST.get("seen", ""))
    messages.success(request, _("Version %(number)s is restored.") % {"number": version})
    return redirect(member.url("draft", pk))


@member_view(Role.VIEWER)
@require_safe
def printable(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.get(pk=pk)
    readiness.refresh(member, draft)
    ((notice, checked),) = assess(member, [draft])
    context = {
        "draft": draft,
        "notice": notice,
        "checked": checked,
        "panels": EditorLayout(notice, checked, member.symbol).panels,
        "team": Team(member, draft),
    }
    return render(request, "drafts/print.html", context)
