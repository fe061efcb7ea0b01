"""Paste or upload outcomes, preview them, and enter them."""

from django.core.paginator import Paginator
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from notices.forms.outcome_rows import OutcomeRowsForm
from notices.ge06.progress import Progress
from notices.models import Membership, Role
from notices.operations.bulk_outcomes import enter_all, lines_of, shown_by
from notices.operations.jobs import Done
from notices.operations.seen import fingerprint

from .access import member_view
from .responses import posted, run_work

_PAGE_SIZE = 200
_TEMPLATE = "submissions/outcome_rows.html"


@member_view(Role.DRAFTER)
def outcome_rows(request: HttpRequest, member: Membership) -> HttpResponseBase:
    form = OutcomeRowsForm(**posted(request))
    if not form.is_valid():
        return render(request, _TEMPLATE, {"form": form})
    rows, fragment = form.cleaned_data["read"], form.cleaned_data["procedure"]
    lines = lines_of(member, rows, fragment)
    seen, problems = fingerprint(shown_by(lines)), sum(bool(line.problem) for line in lines)

    def work(progress: Progress) -> Done:
        count = enter_all(member, rows, fragment, seen, progress)
        return Done(member.url("submissions"), _("Outcomes entered: %(count)s.") % {"count": count})

    # A refusal shows the page again, so that the pasted rows are not lost.
    if "confirm" in request.POST:
        if request.POST.get("seen") != seen:
            refusal = _("The rows or the notices have changed since the preview. Check it again.")
            form.add_error(None, refusal)
        elif problems and "accepted" not in request.POST:
            form.add_error(None, _("Correct the rows with a problem, or tick to leave them out."))
        else:
            return run_work(request, member, _("Entering the outcomes"), len(rows), work)
    lines.sort(key=lambda line: (not line.problem, not line.is_correction))
    new = sum(bool(line.follows) for line in lines)
    context = {
        "form": form,
        "seen": seen,
        "notes": form.cleaned_data["notes"],
        "new": new,
        "problems": problems,
        "known": len(lines) - new - problems,
        "page": Paginator(lines, _PAGE_SIZE).get_page(request.POST.get("page")),
    }
    return render(request, _TEMPLATE, context)
