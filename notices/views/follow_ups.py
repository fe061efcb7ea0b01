from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from notices.content.follow_ups import FollowUp
from notices.forms.team import CommitmentForm
from notices.models import Membership, Role
from notices.operations import outcomes
from notices.operations.follow_ups import attach_commitment, bands_to_choose, start_follow_up

from .access import member_view
from .responses import download, posted


@member_view(Role.DRAFTER)
@require_POST
def follow(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft, wanted = member.drafts.get(pk=pk), request.POST.get("as", "")
    # Only a form that sends `ask` expects a question. Any other is answered with a draft.
    may_ask = wanted == FollowUp.RECEIVE and request.POST.get("ask")
    if may_ask and (uplinks := bands_to_choose(member, draft)):
        context = {"draft": draft, "uplinks": uplinks.items()}
        return render(request, "drafts/which_band.html", context)
    started = start_follow_up(member, draft, wanted, request.POST.get("band", ""))
    messages.info(request, str(started.revisions.earliest("pk")))
    return redirect(started)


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
