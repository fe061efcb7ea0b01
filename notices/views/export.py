"""From a selection of drafts to a submission."""

from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from notices.content.document import storable
from notices.forms.drafts import selected_drafts
from notices.ge06.progress import Progress
from notices.models import Draft, Membership, Role
from notices.models.drafts import DraftQuerySet
from notices.operations.drafts import versions_of
from notices.operations.findings import assess
from notices.operations.follow_ups import twins_left_out, with_twins
from notices.operations.jobs import Done
from notices.operations.missing import groups_of, unfinished
from notices.operations.seen import fingerprint
from notices.operations.submissions import (
    export_drafts,
    exportable,
    repeats_a_reference,
    repeats_a_target,
)
from notices.operations.workflow import is_cleared

from .access import member_view
from .responses import page_of, run_work, with_fresh_counts

BLOCKED_SHOWN = 50
TWINS_SHOWN = 5


@member_view(Role.DRAFTER)
@with_fresh_counts
def export(request: HttpRequest, member: Membership) -> HttpResponseBase:
    drafts = selected_drafts(member, request.GET).filter(is_deleted=False)
    if request.GET.get("twins"):
        drafts = with_twins(member, drafts)
    if request.method == "POST":
        seen = storable(request.POST.get("seen", ""))

        def work(progress: Progress) -> Done:
            return Done(export_drafts(member, drafts, seen, progress).get_absolute_url())

        return run_work(request, member, _("Writing and checking the file"), drafts.count(), work)

    ready = exportable(member, drafts)
    blocked = drafts.editable().exclude(pk__in=ready.values("pk")).order_by("reference", "pk")
    page = page_of(request, ready.order_by("-warning_count", "reference", "pk"))
    twins = twins_left_out(member, drafts)
    context = {
        "twins": twins.defer("document").order_by("pk")[:TWINS_SHOWN],
        "twin_count": twins.count(),
        "page": page,
        "ready": _findings(member, list(page)),
        "blocked": _obstacles(member, drafts, blocked),
        "groups": groups_of(unfinished(member, drafts)),
        "blocked_count": blocked.count(),
        "exported_count": drafts.count() - drafts.editable().count(),
        "seen": fingerprint(versions_of(ready)),
    }
    return render(request, "submissions/export.html", context)


def _findings(member: Membership, drafts: list[Draft]) -> list[dict[str, Any]]:
    return [
        {
            "draft": draft,
            "notice": notice,
            "findings": sorted(checked.findings, key=lambda finding: not finding.is_error),
        }
        for draft, (notice, checked) in zip(drafts, assess(member, drafts), strict=True)
    ]


def _obstacles(
    member: Membership, selection: DraftQuerySet, blocked: DraftQuerySet
) -> list[dict[str, Any]]:
    shown = list(blocked[:BLOCKED_SHOWN])
    among = member.drafts.filter(pk__in=[draft.pk for draft in shown])
    cleared = set(among.filter(is_cleared(member)))
    repeated = set(among.filter(repeats_a_reference(selection)))
    rivals = set(among.filter(repeats_a_target(member, selection)))
    return [
        row
        | {
            "lacks_approval": row["draft"] not in cleared,
            "repeats": row["draft"] in repeated,
            "shares_target": row["draft"] in rivals,
        }
        for row in _findings(member, shown)
    ]
