"""The list of drafts, and making them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.forms.drafts import DraftFilter, NewDraftForm, ProfileStartForm
from notices.models import Draft, Membership, Role
from notices.operations import readiness
from notices.operations.drafts import duplicate_draft, start_draft
from notices.operations.findings import list_rows
from notices.operations.profiles import profiles_of

from .access import member_view
from .responses import page_of, posted


@member_view(Role.VIEWER)
@require_safe
def draft_list(request: HttpRequest, member: Membership) -> HttpResponse:
    is_catching_up = readiness.catch_up_soon(member)
    form = DraftFilter(request.GET)
    matching = form.matching(member)
    # Sorting keys alone is quick however many drafts there are; the rows follow by key.
    page = page_of(request, matching.values_list("pk", flat=True))
    rows = Draft.objects.select_related("administration", "edited_by", "assignee")
    by_key = rows.by_key(member.administration, page).in_bulk()
    drafts = [by_key[pk] for pk in page if pk in by_key]
    context = {
        "form": form,
        "page": page,
        "drafts": drafts,
        "rows": list_rows(member, drafts),
        "is_catching_up": is_catching_up,
        "is_filtered": bool(set(form.changed_data) - {"sort"}),
        "deleted": "deleted" in request.GET and request.session.get(f"deleted in {member.symbol}"),
    }
    return render(request, "drafts/list.html", context)


@member_view(Role.DRAFTER)
def new(request: HttpRequest, member: Membership) -> HttpResponse:
    is_from_card = "profile" in request.POST
    profiles = profiles_of(member.administration)
    cards = ProfileStartForm(profiles, data=request.POST if is_from_card else None)
    form = NewDraftForm(**({} if is_from_card else posted(request)))
    if cards.is_valid():
        return redirect(start_draft(member, cards.answers, cards.cleaned_data["profile"]))
    if form.is_valid():
        return redirect(start_draft(member, form.cleaned_data))
    return render(request, "drafts/new.html", {"cards": cards, "form": form})


@member_view(Role.DRAFTER)
@require_POST
def duplicate(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    copy = duplicate_draft(member, member.drafts.get(pk=pk))
    messages.success(request, _("This is the copy, with the next free reference."))
    return redirect(copy)
