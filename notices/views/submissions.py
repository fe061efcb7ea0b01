"""Exported files."""

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from notices.models import Membership, Role, Submission

from .access import member_view
from .responses import download, page_of


def _submission(member: Membership, number: int) -> Submission:
    return get_object_or_404(member.administration.submissions, number=number)


@member_view(Role.VIEWER)
@require_safe
def submission_list(request: HttpRequest, member: Membership) -> HttpResponse:
    page = page_of(request, member.administration.submissions.select_related("created_by"))
    return render(request, "submissions/list.html", {"page": page})


@member_view(Role.VIEWER)
@require_safe
def submission(request: HttpRequest, member: Membership, number: int) -> HttpResponse:
    found = _submission(member, number)
    page = page_of(request, found.entries.select_related("draft").defer("draft__document"))
    return render(request, "submissions/detail.html", {"submission": found, "page": page})


@member_view(Role.VIEWER)
@require_safe
def notice_file(request: HttpRequest, member: Membership, number: int) -> FileResponse:
    found = _submission(member, number)
    return download(bytes(found.content), found.file_name, "text/plain; charset=ISO-8859-1")
