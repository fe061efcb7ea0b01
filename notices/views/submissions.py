"""Exported files, and their outcomes."""

from collections import defaultdict
from pathlib import PurePath

from django.contrib import messages
from django.db.models import Count, Q
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.forms.drafts import ticked_keys
from notices.forms.team import OutcomeForm
from notices.ge06.messages import ExplainedError
from notices.models import Entry, Membership, Outcome, Role, Submission
from notices.operations import outcomes
from notices.operations.seen import fingerprint

from .access import member_view
from .responses import download, page_of, warn_of_days_ahead


def _submission(member: Membership, number: int) -> Submission:
    return get_object_or_404(member.administration.submissions, number=number)


@member_view(Role.VIEWER)
@require_safe
def submission_list(request: HttpRequest, member: Membership) -> HttpResponse:
    page = page_of(request, member.administration.submissions.select_related("created_by"))
    entries = Entry.objects.filter(submission__in=list(page)).order_by("outcome")
    tally = defaultdict(list)
    for pk, outcome, count in entries.values_list("submission", "outcome").annotate(Count("pk")):
        tally[pk].append((outcome, Outcome(outcome).label, count))
    rows = [(found, tally[found.pk]) for found in page]
    return render(request, "submissions/list.html", {"page": page, "rows": rows})


@member_view(Role.VIEWER)
@require_safe
def submission(request: HttpRequest, member: Membership, number: int) -> HttpResponse:
    return _detail(request, member, _submission(member, number), OutcomeForm())


def _detail(
    request: HttpRequest, member: Membership, found: Submission, form: OutcomeForm
) -> HttpResponse:
    context = {
        "submission": found,
        "page": page_of(request, found.entries.select_related("draft").defer("draft__document")),
        "form": form,
        "may_record": member.may_draft and not found.cancelled_at,
        "ticked": ticked_keys(request.POST),
        "seen": fingerprint(outcomes.outcomes_of(found)),
        "was_sent": outcomes.was_sent(found),
        "has_commitments": found.entries.exclude(commitment=None).exists(),
    }
    return render(request, "submissions/detail.html", context)


@member_view(Role.DRAFTER)
@require_POST
def outcome(request: HttpRequest, member: Membership, number: int) -> HttpResponse:
    found, form = _submission(member, number), OutcomeForm(data=request.POST)
    entries = found.entries.all()
    left_out = 0
    if "all" not in request.POST:
        entries = entries.filter(pk__in=ticked_keys(request.POST))
    else:
        is_spared = Q(outcome=Outcome.RETURNED) & ~Q(pk__in=ticked_keys(request.POST))
        left_out, entries = entries.filter(is_spared).count(), entries.exclude(is_spared)
    if left_out:
        said = _("Returned notices are left out unless you tick them: %(count)s.")
        messages.warning(request, said % {"count": left_out})
    if not entries.exists():
        form.add_error(None, _("Tick the notices that have this outcome."))
    if not form.is_valid():
        return _detail(request, member, found, form)
    try:
        entered = outcomes.Entered(**form.cleaned_data)
        count = outcomes.record(member, found, entries, entered, request.POST.get("seen"))
    except ExplainedError as refusal:
        messages.error(request, str(refusal.message))
        return _detail(request, member, found, form)
    messages.success(request, _("Outcomes recorded: %(count)s.") % {"count": count})
    warn_of_days_ahead(request, form)
    query = request.GET.urlencode()  # the page of the table
    return redirect(found.get_absolute_url() + (query and f"?{query}"))


@member_view(Role.DRAFTER)
@require_POST
def cancel(request: HttpRequest, member: Membership, number: int) -> HttpResponse:
    found = _submission(member, number)
    outcomes.cancel(member, found)
    messages.success(request, _("The submission is cancelled, and its drafts can be edited again."))
    return redirect(found)


@member_view(Role.VIEWER)
@require_safe
def notice_file(request: HttpRequest, member: Membership, number: int) -> FileResponse:
    found = _submission(member, number)
    return download(bytes(found.content), found.file_name, "text/plain; charset=ISO-8859-1")


@member_view(Role.VIEWER)
@require_safe
def bundle(request: HttpRequest, member: Membership, number: int) -> FileResponse:
    found = _submission(member, number)
    name = f"{PurePath(found.file_name).stem}.zip"
    return download(outcomes.bundle(found), name, "application/zip")
