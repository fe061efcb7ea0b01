"""Upload a file, map its columns, preview it, confirm it, undo it."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db.models import Case, Count, F, Q, When
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.content.differences import differences
from notices.content.document import storable
from notices.forms.drafts import ticked_keys
from notices.forms.uploads import ImportForm, NoticeFileOptions
from notices.ge06.progress import Progress
from notices.ge06.rulebook import NOTICES
from notices.models import Import, ImportRow, Membership, Role
from notices.models.imports import CLOSED, OFFERED, Offer, Stage, Verdict
from notices.operations.imports import confirmation, mappings, previews
from notices.operations.jobs import Done
from notices.operations.seen import fingerprint
from notices.sheets.registers.mapping import DATE_ORDERS, Mapping
from notices.sheets.template import template

from .access import member_view
from .responses import download, page_of, posted, run_work

_URGENCY = Case(When(OFFERED, then=0), When(verdict=Verdict.UNCHANGED, then=2), default=1)
_KIND = Case(When(OFFERED, then=F("action")), default=F("verdict"))


def import_of(member: Membership, pk: int) -> Import:
    return get_object_or_404(member.administration.imports, pk=pk)


def read(request: HttpRequest, member: Membership, batch: Import) -> HttpResponseBase:
    url = batch.get_absolute_url()

    def work(progress: Progress) -> Done:
        previews.preview(member, batch, progress)
        return Done(member.url("import-groups", batch.pk) if batch.stage == Stage.UNMAPPED else url)

    size = len(batch.content) // previews.BYTES_PER_NOTICE
    return run_work(request, member, _("Reading the file"), size, work, back=url)


@member_view(Role.DRAFTER)
def upload(request: HttpRequest, member: Membership) -> HttpResponseBase:
    form = ImportForm(**posted(request))
    if form.is_valid():
        batch = previews.upload(member, *form.cleaned_data["file"])
        return read(request, member, previews.begin(batch))
    earlier = member.administration.imports.select_related("created_by").defer("findings")
    context = {"form": form, "page": page_of(request, earlier), "types": NOTICES}
    context["mappings"] = member.administration.mappings.defer("mapping")
    return render(request, "imports/upload.html", context)


@member_view(Role.VIEWER)
@require_safe
def blank_template(request: HttpRequest, member: Membership, notice_type: str) -> HttpResponseBase:
    if notice_type not in NOTICES:
        raise Http404
    return download(template(notice_type), f"{notice_type}.xlsx")


@member_view(Role.DRAFTER)
def preview(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)
    form = NoticeFileOptions(instance=batch, **posted(request))
    if form.is_valid():
        options = {} if batch.is_spreadsheet else form.cleaned_data
        return read(request, member, previews.begin(batch, request.POST.get("seen"), **options))
    rows = batch.rows if batch.stage in {Stage.PREVIEWED, *CLOSED} else ImportRow.objects.none()
    rows = rows.annotate(kind=_KIND)
    counts = dict(rows.values_list("kind").annotate(Count("pk")))
    writes = Q(verdict__in=[Verdict.NEW, Verdict.UPDATE])
    unfinished = rows.filter(writes, error_count__gt=0)
    only = storable(request.GET.get("only", ""))
    shown = unfinished if only == "unfinished" else rows.filter(kind=only) if only else rows
    page = page_of(request, shown.select_related("draft").order_by(_URGENCY, "pk"))
    context = {
        "batch": batch,
        "form": form,
        "seen": fingerprint(previews.attempt_of(batch)),
        "only": only,
        "other_mappings": mappings.others_than(batch.saved_mapping),
        "date_orders": DATE_ORDERS,
        "counts": [(kind, counts[kind]) for kind in [*Verdict, *Offer] if kind in counts],
        "offers": {kind.value: counts[kind] for kind in Offer if kind in counts},
        "writes": counts.get(Verdict.NEW, 0) + counts.get(Verdict.UPDATE, 0),
        "types": rows.filter(writes)
        .values_list("notice_type")
        .annotate(Count("pk"))
        .order_by("notice_type"),
        "is_of_stations": bool(batch.mapping and batch.mapping.get("choices")),
        "unfinished": unfinished.count(),
        "is_stale": batch.stage == Stage.PREVIEWED and confirmation.is_stale(member, batch),
        "page": page,
        "rows": [(row, _changes(batch, row)) for row in page],
    }
    return render(request, "imports/preview.html", context)


def _changes(batch: Import, row: ImportRow) -> list[Any]:
    if (
        batch.is_open
        and row.draft
        and not (row.is_offered and row.action == Offer.SUPPRESS)
        and (row.verdict == Verdict.UPDATE or row.is_changed_since_export)
    ):
        return differences(row.draft.notice, row.notice)
    return []


@member_view(Role.DRAFTER)
@require_POST
def answer(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    """Settle the order of dates, and leave the columns as they are."""
    batch, order = import_of(member, pk), request.POST.get("date_order")
    if order not in DATE_ORDERS:
        return redirect(batch)
    mapping = Mapping.from_json(batch.mapping) if batch.mapping else Mapping()
    answered = replace(mapping, date_order=order).to_json()
    return read(request, member, previews.begin(batch, request.POST.get("seen"), mapping=answered))


@member_view(Role.DRAFTER)
@require_POST
def use_mapping(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)
    others = {str(saved.pk): saved for saved in mappings.others_than(batch.saved_mapping)}
    if not (saved := others.get(request.POST.get("mapping", ""))):
        messages.error(request, _("This mapping has been removed. Choose another."))
        return redirect(batch)
    options = {"mapping": saved.mapping, "saved_mapping": saved}
    return read(request, member, previews.begin(batch, request.POST.get("seen"), **options))


@member_view(Role.DRAFTER)
@require_POST
def confirm(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)
    if batch.may_lose_something and "accepted" not in request.POST:
        messages.error(request, _("Read the errors about the file, and tick the box to go on."))
        return redirect(batch)

    def work(progress: Progress) -> Done:
        attempt, ticked = request.POST.get("attempt", ""), ticked_keys(request.POST)
        all_of = request.POST.getlist("all_of")
        confirmation.confirm(member, batch, attempt, progress, ticked=ticked, all_of=all_of)
        url = batch.get_absolute_url()
        if batch.mapping and batch.mapping.get("choices"):
            url = f"{member.url('missing')}?all=1&imported={batch.pk}"
        return Done(url, _("The file is imported."))

    return run_work(request, member, _("Importing"), batch.rows.count(), work)


@member_view(Role.DRAFTER)
@require_POST
def undo(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)

    def work(_progress: Progress) -> Done:
        message = _("The import is undone.")
        if left := confirmation.undo(member, batch):
            message = _("Undone, but for drafts worked on since: %(count)s.")
            message %= {"count": left}
        return Done(batch.get_absolute_url(), message)

    return run_work(request, member, _("Undoing the import"), batch.rows.count(), work)
