"""The page on which one draft is edited."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from notices.content.edits import Conflict, removed_section
from notices.content.follow_ups import FollowUp
from notices.content.labels import label_of
from notices.editor.aids import aids_for
from notices.editor.layout import TO_DO, EditorLayout
from notices.editor.posted import changes_in
from notices.ge06 import Section, Spelling
from notices.ge06.messages import ExplainedError
from notices.ge06.writer import notice_text
from notices.models import Draft, Membership, Role
from notices.operations import readiness
from notices.operations.edits import Saved, last_change, notice_at, save_edits
from notices.operations.findings import assess
from notices.operations.offers import ACCEPT, TERRAIN, advice_on, answer_button
from notices.operations.presence import stamp_of
from notices.operations.seen import fingerprint
from notices.radio.sketch import sketch_of

from .access import member_view, require
from .team import Team


@member_view(Role.VIEWER)
def editor(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.get(pk=pk)
    readiness.refresh(member, draft)
    if request.method != "POST":
        return render(request, "editor/page.html", _context(member, Saved(draft)))

    changes = changes_in(request.POST, partial(notice_at, draft))
    saved = Saved(draft)
    if changes.edits or changes.verb:
        require(member, Role.DRAFTER)
        try:
            saved = save_edits(member, pk, changes)
        except ExplainedError as refusal:
            saved = Saved(member.drafts.get(pk=pk), refusal=refusal.message, lost=changes.edits)
    if changes.verb in {ACCEPT, TERRAIN} and not saved.refusal:
        try:
            saved.origin = answer_button(member, saved.draft, changes.verb, changes.path)
        except ExplainedError as refusal:
            saved.refusal = refusal.message
    if request.headers.get("HX-Request"):
        context = _context(member, saved, drawn=request.POST.get("drawn", ""))
        # Typing changes nothing about the team; a redraw that comes without any brings it.
        context["team_is_unchanged"] = bool(changes.edits)
        return render(request, "editor/body.html", context)
    if saved.conflicts or saved.refusal:
        return render(request, "editor/page.html", _context(member, saved))
    return redirect(f"{draft.get_absolute_url()}#{saved.added}".rstrip("#"))


def _context(member: Membership, saved: Saved, drawn: str = "") -> dict[str, Any]:
    draft = saved.draft
    ((notice, checked),) = assess(member, [draft])
    aids = aids_for(notice, checked, advice_on(member, checked))
    layout = EditorLayout(notice, checked, member.symbol, saved.conflicts, aids)
    layout.add_map(sketch_of(checked))
    for panel in layout.panels:
        panel.drawn = drawn
    spelling = Spelling(member.administration.spelling)
    return {
        "draft": draft,
        "seen": fingerprint([(draft.pk, draft.version)]),
        "stamp": stamp_of(draft),
        "team": Team(member, draft),
        "follow_ups": FollowUp.offered(checked, is_exported=draft.is_frozen),
        "notice": notice,
        "saved": saved,
        "checked": checked,
        "layout": layout,
        "may_edit": member.may_draft and not draft.is_frozen,
        "conflicts": [_described(draft, notice, conflict) for conflict in saved.conflicts],
        "to_do": layout.in_order(f for f in checked.findings if f.code in TO_DO),
        "errors": [f for f in checked.findings if f.is_error and f.code not in TO_DO],
        "warnings": [f for f in checked.findings if not f.is_error],
        "file_text": notice_text(checked.root.clean(), spelling) if checked.root else "",
    }


def _described(draft: Draft, notice: Section, conflict: Conflict) -> dict[str, Any]:
    path = conflict.edit.path
    return {
        "edit": conflict.edit,
        "theirs": conflict.theirs,
        "label": label_of(notice, path),
        "change": last_change(draft, lambda n: (n.get(path), removed_section(n, path))),
    }
