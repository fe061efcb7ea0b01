"""The map of the drafts that match the list's filter, and the ground of every map."""

from collections import defaultdict

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from notices.forms.drafts import DraftFilter
from notices.ge06.geography import map_tiles
from notices.models import Membership, Role

from .access import member_view

#: A browser draws this many without a pause.
DRAFTS_SHOWN = 10_000
_kept_for_a_week = cache_control(private=True, max_age=7 * 24 * 3600)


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


@require_safe
@_kept_for_a_week
def areas(request: HttpRequest) -> JsonResponse:
    """Where to look for each area, while a draft has no coordinates."""
    return JsonResponse({symbol: place for symbol, *place in map_tiles.area_labels()})


@require_safe
@_kept_for_a_week
def tile(request: HttpRequest, zoom: int, column: int, row: int) -> JsonResponse:
    content = map_tiles.tile(zoom, column, row)
    if content is None:
        raise Http404
    return JsonResponse(content, json_dumps_params={"separators": (",", ":")})
