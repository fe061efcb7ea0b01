"""The second step of a register's import: which column gives which item."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from notices.forms.mapping import MappingForm
from notices.forms.mapping_page import MappingPage
from notices.models import Membership, Role
from notices.operations.imports import mappings, previews
from notices.operations.seen import ChangedMeanwhileError, fingerprint
from notices.sheets.registers.groups import OUTSIDE, groups_of
from notices.sheets.registers.layout import Layout
from notices.sheets.registers.linked_sheets import Table, table_of
from notices.sheets.registers.mapping import Mapping

from .access import member_view
from .imports import import_of, read


@member_view(Role.DRAFTER)
def columns(request: HttpRequest, member: Membership, pk: int) -> HttpResponseBase:
    batch = import_of(member, pk)
    if not (batch.is_open and batch.is_spreadsheet):
        return redirect(batch)
    workbook, mapping = mappings.to_decide(batch, request.GET.get("sheet"))
    table, seen = table_of(workbook, mapping.sheet), request.POST.get("seen")
    sent = request.POST if request.method == "POST" else None
    form = MappingForm(table, mapping, mappings.name_for(batch), sent)
    page, submit = MappingPage(form), _("Show the stations") if mapping.choices else _("Preview")
    if form.is_valid() and "refresh" not in request.POST and not page.doubts_a_new_choice:
        name = form.cleaned_data["name"]
        try:
            if _has_undecided_rows(table, page.mapping):
                previews.pause(batch, seen, page.mapping)
                # One without choices would read no later edition, so it is not kept yet.
                if page.mapping.choices:
                    mappings.remember(batch, workbook, page.mapping, name)
                return redirect(member.url("import-groups", batch.pk))
            batch = previews.begin(batch, seen, mapping=page.mapping.to_json())
            mappings.remember(batch, workbook, page.mapping, name)
            return read(request, member, batch)
        except ChangedMeanwhileError as refusal:
            advice = _("They are kept below. Choose “%(button)s” to replace the newer preview.")
            form.add_error(None, [str(refusal.message), advice % {"button": submit}])
            seen = None
    seen = seen or fingerprint(previews.attempt_of(batch))
    context = {"batch": batch, "form": form, "page": page, "submit": submit, "seen": seen}
    context["has_other_sheets"] = len(workbook.sheets) > 1
    return render(request, "imports/columns.html", context)


def _has_undecided_rows(table: Table, mapping: Mapping) -> bool:
    if mapping.gives_the_type:
        return False
    decided = {OUTSIDE, *(choice.group for choice in mapping.choices)}
    return not mapping.choices or any(
        group.key not in decided for group in groups_of(Layout(table, mapping))
    )
