"""The first page after login."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from notices.models import Membership, Role
from notices.operations import readiness
from notices.operations.today import needs_of

from .access import member_view


@member_view(Role.VIEWER)
@require_safe
def today(request: HttpRequest, member: Membership) -> HttpResponse:
    is_catching_up = readiness.catch_up_soon(member)
    needs = needs_of(member)
    context = {
        "is_catching_up": is_catching_up,
        "needs": needs,
        "has_drafts": bool(needs) or member.drafts.exists(),
    }
    return render(request, "today.html", context)
