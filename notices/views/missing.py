"""What a selection of drafts lacks, grouped by cause and answered on the spot."""

from typing import Any

from django.http import HttpRequest, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext

from notices.content.causes import HEIGHTS
from notices.forms.drafts import DraftFilter, list_url, selected_drafts
from notices.forms.missing import MissingForm
from notices.ge06.progress import Progress
from notices.models import Import, Membership, Role
from notices.models.drafts import DraftQuerySet
from notices.operations.drafts import versions_of
from notices.operations.follow_ups import with_twins
from notices.operations.imports.mappings import keep_answers
from notices.operations.jobs import Done
from notices.operations.missing import answer, unfinished
from notices.operations.seen import ChangedMeanwhileError, fingerprint
from notices.radio.completion import TERRAIN

from .access import member_view
from .library import missing_tiles_context
from .offers import NOTICES_PER_SITE, report_of
from .responses import run_work, with_fresh_counts


@member_view(Role.DRAFTER)
@with_fresh_counts
def missing(request: HttpRequest, member: Membership) -> HttpResponseBase:
    selection = selected_drafts(member, request.GET).filter(is_deleted=False)
    if request.GET.get("twins"):
        selection = with_twins(member, selection)
    drafts = unfinished(member, selection)
    versions = versions_of(drafts)
    seen = fingerprint(versions)
    form = MissingForm(member, drafts, request.POST if request.method == "POST" else None)
    if form.is_bound and request.POST.get("seen") != seen:
        # Shown on the form itself, so that the typing is not lost.
        form.errors.append(ChangedMeanwhileError().message)
    if not form.is_bound or form.errors or "turn" in request.POST:
        context = {"form": form, "seen": seen, "count": len(versions)}
        context |= {"is_empty": not selection.exists(), **_tiles(request, member, form, drafts)}
        return render(request, "missing/page.html", context)

    batch = _import_in(member, request.GET)
    is_part = batch is not None and len(versions) < _unfinished_in(member, batch).count()

    def work(progress: Progress) -> Done:
        outcome = answer(member, drafts, seen, form.reply, progress, is_part=is_part)
        if batch:
            keep_answers(batch, outcome.answers)
        url = request.get_full_path()
        if not selection.exists():
            url = list_url(member, request.GET)  # such as "Not ready", which now matches none
        elif batch and not drafts.exists():
            url = f"{member.url('export')}?{request.GET.urlencode()}"
        return Done(url, report_of(outcome.changed, outcome.obstacles))

    size = len(versions) * (NOTICES_PER_SITE if TERRAIN in form.reply.offers else 2)
    return run_work(request, member, gettext("Filling in what is missing"), size, work)


def _import_in(member: Membership, query: QueryDict) -> Import | None:
    chosen = DraftFilter(query)
    number = chosen.cleaned_data["imported"] if chosen.is_valid() else None
    return member.administration.imports.filter(pk=number).first() if number else None


def _unfinished_in(member: Membership, batch: Import) -> DraftQuerySet:
    return unfinished(member, DraftFilter({"imported": batch.pk}).matching(member))


def _tiles(
    request: HttpRequest, member: Membership, form: MissingForm, drafts: DraftQuerySet
) -> dict[str, Any]:
    group = next((group for group in form.groups if group.meaning == HEIGHTS), None)
    if group is None:
        return {}
    selection, back = request.GET.urlencode(), request.get_full_path()
    return missing_tiles_context(member, group.among(drafts), selection, back)
