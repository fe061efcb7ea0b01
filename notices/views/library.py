"""An administration's terrain and antenna patterns."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from notices.forms.drafts import selected_drafts
from notices.forms.radio import PatternForm, TilesForm
from notices.forms.uploads import UploadField
from notices.ge06.messages import ExplainedError
from notices.ge06.progress import Progress
from notices.models import AntennaPattern, FetchedTile, Membership, Role
from notices.models.drafts import DraftQuerySet
from notices.operations import jobs, library
from notices.operations.seen import fingerprint
from notices.operations.terrain import fetch_tiles, missing_tiles, sites_of, source_host
from notices.operations.workflow import EDIT
from notices.radio.patterns import read_pattern
from notices.radio.terrain import copernicus

from .access import member_view, require
from .responses import page_of, posted


@member_view(Role.VIEWER)
def terrain(request: HttpRequest, member: Membership) -> HttpResponse:
    administration, form = member.administration, TilesForm(**posted(request))
    if form.is_bound:
        require(member, Role.MANAGER)
    if form.is_valid():
        for file in request.FILES.getlist("tiles"):
            _report(request, str(file), partial(_add_tile, member, file))
        for name in form.cleaned_data["sea"].replace(",", " ").split():
            _report(request, name, partial(library.declare_sea, administration, name))
        return redirect(member.url("terrain"))
    shared, passed_over = library.operators_sources()
    page = page_of(request, administration.tiles.defer("content"))
    context = {
        "form": form if member.may_manage else None,
        "page": page,
        "rows": [(tile, fingerprint(library.version_of(tile))) for tile in page],
        "host": source_host(),
        "fetched": FetchedTile.objects.defer("content"),
        "credit": f"{copernicus.CREDIT} {copernicus.DISCLAIMER}",
        "shared": len(shared),
        "passed_over": passed_over[:20],
    }
    return render(request, "radio/terrain.html", context)


def _add_tile(member: Membership, file: "UploadedFile[bytes]") -> None:
    library.add_tile(member.administration, *UploadField().clean(file))


def _report(request: HttpRequest, name: str, add: Callable[[], None]) -> None:
    """One bad file does not hold up the others."""
    try:
        add()
        messages.success(request, _("%(name)s is added.") % {"name": name})
    except (ExplainedError, ValidationError) as refusal:
        cause = refusal.messages[0] if isinstance(refusal, ValidationError) else refusal.message
        problem = _("%(name)s is not added. %(cause)s")
        messages.error(request, problem % {"name": name, "cause": cause})


@member_view(Role.MANAGER)
@require_POST
def remove_tile(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    tile = get_object_or_404(member.administration.tiles.defer("content"), pk=pk)
    library.remove_tile(tile, request.POST.get("seen"))
    return redirect(member.url("terrain"))


def missing_tiles_context(
    member: Membership, drafts: DraftQuerySet, selection: str, next_url: str
) -> dict[str, Any]:
    """For radio/missing_tiles.html. `selection` is the query string that selects the drafts."""
    return {
        "tiles": missing_tiles(member, sites_of(drafts)),
        "fetch_url": f"{member.url('fetch-terrain')}?{selection}",
        "next": next_url,
    }


@member_view(Role.DRAFTER)
@require_POST
def fetch_terrain(request: HttpRequest, member: Membership) -> HttpResponse:
    next_url = request.POST.get("next") or request.GET.get("next", "")
    is_path = next_url.startswith("/") and next_url.isprintable()
    if not (is_path and url_has_allowed_host_and_scheme(next_url, None)):
        next_url = member.url("drafts")
    drafts = EDIT.eligible(member, selected_drafts(member, request.GET))
    if not (tiles := missing_tiles(member, sites_of(drafts))):
        messages.success(request, _("No terrain tile is missing."))
        return redirect(next_url)

    def work(progress: Progress) -> jobs.Done:
        return jobs.Done(next_url, str(fetch_tiles(tiles.names, progress)))

    job = jobs.start(member, _("Fetching terrain"), work, next_url)
    return redirect(member.url("job", job.pk))


def uploaded_pattern(member: Membership, form: PatternForm) -> AntennaPattern | None:
    """Keeps the pattern, or leaves the cause on the form."""
    if form.is_valid():
        try:
            return library.add_pattern(member.administration, *form.cleaned_data["file"])
        except ExplainedError as refusal:
            form.add_error("file", str(refusal.message))
    return None


@member_view(Role.VIEWER)
def patterns(request: HttpRequest, member: Membership) -> HttpResponse:
    form = PatternForm(**posted(request))
    if form.is_bound:
        require(member, Role.DRAFTER)
    if uploaded_pattern(member, form):
        return redirect(member.url("patterns"))
    page = page_of(request, member.administration.patterns.all())
    rows = [(kept, read_pattern(bytes(kept.content))) for kept in page]
    context = {"form": form if member.may_draft else None, "page": page, "rows": rows}
    return render(request, "radio/patterns.html", context)


@member_view(Role.DRAFTER)
@require_POST
def remove_pattern(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    library.remove_pattern(get_object_or_404(member.administration.patterns, pk=pk))
    return redirect(member.url("patterns"))
