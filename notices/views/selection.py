"""Set one item on many drafts, and take many drafts out as a spreadsheet."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext

from notices.content.differences import differences
from notices.content.labels import label_of
from notices.content.settable import set_item as set_in_notice
from notices.forms.drafts import list_url, selected_drafts
from notices.forms.selection import SetItemForm, SpreadsheetForm
from notices.ge06 import Section, limits
from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.progress import Progress
from notices.models import Membership, Role
from notices.operations import bulk_changes
from notices.operations.drafts import checker, versions_of
from notices.operations.jobs import Done
from notices.operations.seen import fingerprint
from notices.operations.workflow import EDIT
from notices.sheets.writer import write_csv, write_xlsx

from .access import member_view
from .responses import confirmation, page_of, posted, run_work


@member_view(Role.DRAFTER)
def set_item(request: HttpRequest, member: Membership) -> HttpResponseBase:
    drafts = EDIT.eligible(member, selected_drafts(member, request.GET))
    form, check = (
        SetItemForm(request.GET if "item" in request.GET else None),
        checker(member),
    )
    selection = [
        (name, value)
        for name, values in request.GET.lists()
        for value in values
        if name not in {*form.fields, "page"}
    ]
    page = page_of(request, drafts.order_by("reference", "pk"))
    context = {"form": form, "selection": selection, "page": page}
    if not form.is_valid():
        return render(request, "drafts/set_item.html", context)
    path, text = form.cleaned_data["item"], form.cleaned_data["value"]

    note = _("Set in many drafts: %(item)s", item=label_of(Section("NOTICE"), path))

    def change(notice: Section) -> Message | None:
        return note if set_in_notice(notice, check(notice), path, text) else None

    def work(progress: Progress) -> Done:
        count = bulk_changes.revise(member, drafts, request.POST.get("seen", ""), change, progress)
        return Done(
            list_url(member, request.GET), gettext("Drafts changed: %(count)s.") % {"count": count}
        )

    if request.method == "POST":
        return run_work(request, member, gettext("Setting the item"), page.paginator.count, work)
    rows = []
    for draft in page:
        change(notice := draft.notice)
        rows.append((draft, differences(draft.notice, notice)))
    context |= {"rows": rows, "seen": fingerprint(versions_of(drafts))}
    return render(request, "drafts/set_item.html", context)


@member_view(Role.VIEWER)
def spreadsheet(request: HttpRequest, member: Membership) -> HttpResponseBase:
    drafts = selected_drafts(member, request.GET).filter(is_deleted=False)
    form = SpreadsheetForm(**posted(request))
    if not form.is_valid():
        title = gettext("Download as a spreadsheet")
        return confirmation(request, drafts, title, gettext("Download"), form)
    keys = list(drafts.order_by("reference", "pk").values_list("pk", flat=True))
    if len(keys) > limits.NOTICES:
        raise ExplainedError(limits.too_many_notices())
    extension = form.cleaned_data["extension"]
    name = f"{member.symbol}_drafts_{timezone.localdate():%Y%m%d}.{extension}"

    def work(progress: Progress) -> Done:
        notices = bulk_changes.notices_of(keys, lambda share: progress(share / 2))
        write = write_xlsx if extension == "xlsx" else write_csv
        content = write((n for _pk, n in notices), lambda share: progress(0.5 + share / 2))
        return Done(list_url(member, request.GET), file_name=name, content=content)

    return run_work(request, member, gettext("Writing the spreadsheet"), len(keys), work)
