"""Start a follow-up for the drafts that are selected in the list."""

from collections import Counter

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext

from notices.content.follow_ups import FollowUp
from notices.forms.drafts import selected_drafts
from notices.ge06.progress import Progress
from notices.models import Membership, Role
from notices.operations.bulk_follow_ups import Fit, prospects_of, shown_by, start_all
from notices.operations.jobs import Done
from notices.operations.seen import fingerprint

from .access import member_view
from .responses import page_of, run_work, with_fresh_counts

#: What needs a decision stands first.
_ORDER = [Fit.DOUBT, Fit.CANNOT, Fit.BEGUN, Fit.FITS, Fit.SAME_ASSIGNMENT]


@member_view(Role.DRAFTER)
@with_fresh_counts
def follow_many(request: HttpRequest, member: Membership) -> HttpResponseBase:
    selection = selected_drafts(member, request.GET)
    kind = next((kind for kind in FollowUp if kind == request.GET.get("step")), None)
    if kind is None:
        return render(request, "drafts/follow_many.html", {"kinds": list(FollowUp)})

    def work(progress: Progress) -> Done:
        seen, with_doubts = request.POST.get("seen", ""), "with_doubts" in request.POST
        keys = start_all(member, selection, kind, seen, with_doubts=with_doubts, progress=progress)
        message = gettext("Drafts started: %(count)s.") % {"count": len(keys)}
        return Done(f"{member.url('drafts')}?started={keys[0]}-{keys[-1]}", message)

    if request.method == "POST":
        return run_work(request, member, gettext("Starting the drafts"), selection.count(), work)
    prospects = prospects_of(member, selection, kind)
    context = {
        "kind": kind,
        "counts": dict(Counter(one.fit.name.lower() for one in prospects)),
        "seen": fingerprint(shown_by(prospects)),
        "page": page_of(request, sorted(prospects, key=lambda one: _ORDER.index(one.fit))),
    }
    return render(request, "drafts/follow_many.html", context)
