"""The page of one assignment."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from notices.models import Membership, Role
from notices.operations.assignments import assignment_of

from .access import member_view


@member_view(Role.VIEWER)
@require_safe
def assignment(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.get(pk=pk)
    context = {"draft": draft, "positions": assignment_of(member, draft).positions.items()}
    return render(request, "assignments/page.html", context)
