"""The page of one assignment."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from notices.forms.assignments import FORMS, StepForm
from notices.ge06.messages import ExplainedError
from notices.models import Draft, Membership, Role
from notices.operations.assignments import assignment_of

from .access import member_view, require
from .assignment_parts import AssignmentPage
from .responses import warn_of_days_ahead, with_fresh_counts


@member_view(Role.VIEWER)
@with_fresh_counts
def assignment(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    """A form is posted to the address of the notice that it is about."""
    draft, form = member.drafts.get(pk=pk), None
    if request.method == "POST":
        require(member, Role.DRAFTER)
        form = _posted_form(request, member, draft)
        if form and _save(form, request.POST.get("seen")):
            messages.success(request, _("Saved."))
            warn_of_days_ahead(request, form)
            return redirect(member.url("assignment", pk))
    return render(request, "assignments/page.html", AssignmentPage(member, draft, form).context())


def _posted_form(request: HttpRequest, member: Membership, draft: Draft) -> StepForm | None:
    kind = FORMS.get(request.POST.get("form", ""))
    step = assignment_of(member, draft).step(draft.pk)
    if kind and step:
        return kind(member, step, data=request.POST)
    if kind:
        problem = _("Nothing was saved: %(draft)s is not exported, or its file was cancelled.")
    else:
        problem = _("Nothing was saved for %(draft)s: the form is not known.")
    messages.error(request, problem % {"draft": draft})
    return None


def _save(form: StepForm, seen: str | None) -> bool:
    if form.is_valid():
        try:
            form.save(seen)
        except ExplainedError as refusal:
            form.add_error(None, str(refusal.message))
    return not form.errors
