"""Pages that work values out for drafts."""

from collections import Counter
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext

from notices.content import grids
from notices.content.edits import Batch, Edit
from notices.content.labels import label_of
from notices.forms.drafts import list_url, selected_drafts, ticked_keys
from notices.forms.radio import EmissionForm, FillForm, OffersForm, PatternForm
from notices.ge06.messages import Message
from notices.ge06.progress import Progress
from notices.ge06.schema import AZIMUTHS
from notices.models import Membership, Role
from notices.operations import library
from notices.operations.drafts import checker
from notices.operations.edits import save_edits
from notices.operations.jobs import Done
from notices.operations.offers import accept_offers, fill_from_terrain
from notices.operations.seen import ChangedMeanwhileError
from notices.operations.workflow import EDIT, refuse_unless_editable
from notices.radio import pattern_offers

from .access import member_view
from .library import missing_tiles_context, uploaded_pattern
from .responses import confirmation, form_page, posted, run_work

CAUSES_SHOWN = 8
#: A site's terrain takes about as long as checking this many notices.
NOTICES_PER_SITE = 20


@member_view(Role.DRAFTER)
def heights(request: HttpRequest, member: Membership) -> HttpResponseBase:
    drafts = EDIT.eligible(member, selected_drafts(member, request.GET))
    form, title = FillForm(**posted(request)), gettext("Work out heights from terrain")
    if not form.is_valid():
        missing = missing_tiles_context(
            member, drafts, request.GET.urlencode(), request.get_full_path()
        )
        return confirmation(
            request,
            drafts,
            title,
            gettext("Work out"),
            form,
            template="radio/heights.html",
            extra=missing,
        )

    def work(progress: Progress) -> Done:
        seen, replaces = request.POST.get("seen", ""), form.cleaned_data["replaces"]
        count, causes = fill_from_terrain(member, drafts, seen, progress, replaces=replaces)
        return Done(list_url(member, request.GET), report_of(count, causes))

    return run_work(request, member, title, drafts.count() * NOTICES_PER_SITE, work)


def report_of(count: int, causes: Counter[Message]) -> str:
    """How many drafts changed, and why the terrain gave others no heights."""
    lines = [gettext("Drafts changed: %(count)s.") % {"count": count}]
    line = gettext("Left as they were: %(count)s. %(cause)s")
    lines += [line % {"count": n, "cause": c} for c, n in causes.most_common(CAUSES_SHOWN)]
    if others := sum(n for _cause, n in causes.most_common()[CAUSES_SHOWN:]):
        lines.append(line % {"count": others, "cause": gettext("For other causes.")})
    return "\n".join(lines)


@member_view(Role.DRAFTER)
def pattern(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft, path = member.drafts.get(pk=pk), request.GET.get("antenna", "")
    refuse_unless_editable(member, draft)
    checked = checker(member)(notice := draft.notice)
    antenna = (
        next((s for s in checked.root.walk() if s.path == path), None) if checked.root else None
    )
    if antenna is None:
        raise Http404
    upload = PatternForm(**(posted(request) if "uploading" in request.POST else {}))
    if added := uploaded_pattern(member, upload):
        return redirect(f"{request.path}?{urlencode({'antenna': path, 'id': str(added.pk)})}")
    kept = member.administration.patterns.defer("content")
    chosen = kept.filter(pk__in=ticked_keys(request.GET)).first()
    context: dict[str, Any] = {"draft": draft, "antenna": path, "label": label_of(notice, path)}
    context |= {"upload": upload, "kept": kept, "chosen": chosen}
    if chosen:
        read = library.pattern_in(chosen)
        advice = pattern_offers.offers(read, antenna, checked)
        form = OffersForm(advice.offers, notice, **({} if upload.is_bound else posted(request)))
        if form.is_valid():
            accept_offers(member, draft, form.cleaned_data["taken"])
            return redirect(f"{draft.get_absolute_url()}#{path}")
        cut = read.attenuations(float(antenna.values.get("t_azm_max_e", 0)))
        by_azimuth = {f"{azimuth:03}": value for azimuth, value in zip(AZIMUTHS, cut, strict=True)}
        plot = grids.outline(by_azimuth, is_attenuation=True)
        context |= {"pattern": read, "advice": advice, "form": form, "plot": plot}
    return render(request, "radio/pattern.html", context)


@member_view(Role.DRAFTER)
def emission(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft, key = member.drafts.get(pk=pk), "t_emi_cls"
    was = draft.notice.get(key)
    form = EmissionForm(was.upper(), **posted(request))
    if not form.is_valid():
        return form_page(request, form, gettext("Class of emission"), gettext("Use this class"))
    edit = Edit(key, request.GET.get("was", was), form.symbols())
    if save_edits(member, pk, Batch(draft.version, [edit]))[1].conflicts:
        raise ChangedMeanwhileError
    return redirect(f"{draft.get_absolute_url()}#{key}")
