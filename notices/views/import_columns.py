"""The second step of a register's import: which column gives which item."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from notices.forms.mapping import MappingForm
from notices.models import Membership, Role
from notices.operations.imports import mappings, previews
from notices.operations.seen import ChangedMeanwhileError, fingerprint

from .access import member_view
from .imports import import_of, read
from .responses import posted


@member_view(Role.DRAFTER)
def columns(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)
    if not (batch.is_open and batch.is_spreadsheet):
        return redirect(batch)
    workbook, mapping = mappings.to_decide(batch, request.GET.get("sheet"))
    form, seen = MappingForm(workbook, mapping, **posted(request)), request.POST.get("seen")
    if form.is_valid():
        try:
            batch = previews.begin(batch, seen, mapping=form.mapping().to_json())
            mappings.remember(batch, workbook, form.mapping())
            return read(request, member, batch)
        except ChangedMeanwhileError as refusal:
            advice = _("They are kept below. Choose “Preview” to replace the newer preview.")
            form.add_error(None, [str(refusal.message), advice])
            seen = None
    seen = seen or fingerprint(previews.attempt_of(batch))
    names = [sheet.name for sheet in workbook.sheets]
    context = {"batch": batch, "form": form, "sheets": names, "seen": seen}
    return render(request, "imports/columns.html", context)
