from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from notices.forms.team import CommitmentForm
from notices.models import Membership, Role
from notices.operations import outcomes
from notices.operations.follow_ups import attach_commitment, start_follow_up

from .access import member_view
from .responses import download, posted


@member_view(Role.DRAFTER)
@require_POST
def follow(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    return redirect(start_follow_up(member, member.drafts.get(pk=pk), request.POST.get("as", "")))


@member_view(Role.DRAFTER)
@require_POST
def attach(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft, form = member.drafts.get(pk=pk), CommitmentForm(**posted(request))
    if form.is_valid():
        name, content = form.cleaned_data["file"]
        attach_commitment(member, pk, name, content, request.POST.get("seen"))
    else:
        messages.error(request, str(form.errors["file"][0]))
    return redirect(draft)


@member_view(Role.VIEWER)
@require_safe
def commitment(request: HttpRequest, member: Membership, pk: int) -> FileResponse:
    draft = member.drafts.get(pk=pk)
    found = get_object_or_404(draft.attachments, is_current=True)
    name = outcomes.commitment_name(draft.reference, found)
    return download(bytes(found.content), name, "application/octet-stream")
