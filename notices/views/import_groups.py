"""The first step of a register's import: what its rows are."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from notices.forms.row_groups import RowGroupsForm
from notices.models import Membership, Role
from notices.operations.imports import mappings, previews
from notices.operations.profiles import profiles_of
from notices.operations.seen import ChangedMeanwhileError, fingerprint
from notices.sheets.registers.linked_sheets import table_of

from .access import member_view
from .import_columns import columns
from .imports import import_of


@member_view(Role.DRAFTER)
def groups(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    if "filter_operator" in request.POST:
        # Older programs post the columns' form to wherever their upload led.
        return columns(request, symbol=member.symbol, pk=pk)
    batch = import_of(member, pk)
    if not (batch.is_open and batch.is_spreadsheet):
        return redirect(batch)
    workbook, mapping = mappings.to_decide(batch, request.GET.get("sheet"))
    columns_url = member.url("import-columns", batch.pk)
    if batch.mapping is None and mapping.gives_the_type and not request.GET:
        return redirect(columns_url)  # its rows are notices already
    form = RowGroupsForm(
        table_of(workbook, mapping.sheet),
        mapping,
        profiles_of(member.administration),
        request.POST if request.method == "POST" else None,
    )
    seen = request.POST.get("seen")
    if form.is_valid():
        try:
            previews.pause(batch, seen, form.mapping())
            return redirect(columns_url)
        except ChangedMeanwhileError as refusal:
            advice = _("They are kept below. Go on to replace the newer choices.")
            form.add_error(None, [str(refusal.message), advice])
            seen = None
    context = {
        "batch": batch,
        "form": form,
        "sheets": [sheet.name for sheet in workbook.sheets],
        "seen": seen or fingerprint(previews.attempt_of(batch)),
    }
    return render(request, "imports/groups.html", context)
