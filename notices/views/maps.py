"""The map of the drafts that match the list's filter."""

from collections import defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from notices.forms.drafts import DraftFilter
from notices.models import Membership, Role

from .access import member_view

#: A browser draws this many without a pause.
DRAFTS_SHOWN = 10_000


@member_view(Role.VIEWER)
@require_safe
def draft_map(request: HttpRequest, member: Membership) -> HttpResponse:
    matching = DraftFilter(request.GET).matching(member)
    placed = matching.exclude(latitude=None)[:DRAFTS_SHOWN]
    sites, columns = defaultdict(list), ["pk", "reference", "notice_type", "site", "error_count"]
    for latitude, longitude, *draft in placed.values_list("latitude", "longitude", *columns):
        sites[latitude, longitude].append(draft)
    context = {
        "sites": [{"position": position, "drafts": drafts} for position, drafts in sites.items()],
        "shown": sum(map(len, sites.values())),
        "matching": matching.count(),
        "limit": DRAFTS_SHOWN,
    }
    return render(request, "radio/drafts_map.html", context)
