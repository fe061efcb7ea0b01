"""The page on which one draft is edited."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language

from notices.content.edits import Answer, Conflict, removed_section
from notices.content.follow_ups import FollowUp
from notices.content.labels import label_of
from notices.editor.aids import aids_for
from notices.editor.layout import EditorLayout
from notices.editor.posted import batch_in
from notices.ge06 import Section, Spelling
from notices.ge06.messages import ExplainedError
from notices.ge06.notice import split_path
from notices.ge06.writer import notice_text
from notices.models import Draft, Membership, Role
from notices.operations import readiness
from notices.operations.assignments import assignment_of
from notices.operations.backgrounds import backgrounds_of
from notices.operations.edits import last_change, notice_at, save_edits
from notices.operations.findings import assess
from notices.operations.next_notices import steps_from
from notices.operations.offers import advice_on, gap_filler
from notices.operations.plumbing.surroundings import surroundings_of
from notices.operations.presence import stamp_of
from notices.operations.step_findings import modification_of
from notices.operations.workflow import ASK, EDIT
from notices.radio.gaps import Gaps
from notices.radio.sketch import sketch_of

from .access import member_view
from .library import missing_tiles_context
from .team import Team


@member_view(Role.VIEWER)
def editor(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    def stored() -> Draft:
        return member.drafts.get(pk=pk)

    if request.method != "POST":
        return render(request, "editor/page.html", _context(member, stored(), Answer()))
    batch = batch_in(request.POST, lambda version: notice_at(stored(), version))
    answer, lost = Answer(), []
    if batch.edits or batch.verb:
        try:
            draft, answer = save_edits(member, pk, batch)
        except ExplainedError as refusal:
            # It was exported meanwhile.
            draft, answer.refusal, lost = stored(), refusal.message, batch.edits
    else:
        draft = stored()
    is_script = request.headers.get("HX-Request")
    if not (is_script or answer.conflicts or answer.refusal or answer.removed):
        return redirect(f"{draft.get_absolute_url()}#{answer.added}".rstrip("#"))
    context = _context(member, draft, answer, _drawn(request)) | {"lost": lost}
    if not is_script:
        return render(request, "editor/page.html", context)
    # Typing changes nothing about the team; a redraw that comes without any brings it.
    return render(request, "editor/body.html", context | {"team_is_unchanged": bool(batch.edits)})


def _drawn(request: HttpRequest) -> str:
    """The digests of what the page shows, unless that is in another language."""
    is_same_language = request.POST.get("language", get_language()) == get_language()
    return request.POST.get("drawn", "") if is_same_language else ""


def _context(member: Membership, draft: Draft, answer: Answer, drawn: str = "") -> dict[str, Any]:
    readiness.refresh(member, draft)
    around = surroundings_of(draft)
    backgrounds = backgrounds_of(member, [draft])
    ((notice, checked),) = assess(
        member, [draft], may_repeat=around.has_namesakes, backgrounds=backgrounds
    )
    advice, may_edit = advice_on(member, checked), EDIT.is_offered(member, draft)
    aids = aids_for(notice, checked, advice)
    layout = EditorLayout(notice, checked, member.symbol, answer.conflicts, aids)
    rows = layout.rows(sketch_of(checked))
    parts = [part for row in rows for part in row.parts]
    for panel in (panel for part in parts for panel in part.panels):
        panel.drawn = drawn
    gaps = gap_filler(member).gaps_of(notice, checked, advice) if may_edit else Gaps()
    to_do = [finding for part in parts for finding in part.lacks]
    filled = {path for offer in gaps.offers for path, _text in offer.values}
    filled |= {split_path(path)[0] for path in filled if "@" in path}  # a grid, by its cells
    team = Team(member, draft, is_linked=around.has_followers or bool(draft.follows_id))
    follow_ups = FollowUp.twins_for(checked, len(team.twins))
    next_steps = steps_from(assignment_of(member, draft), draft) if draft.is_frozen else []
    follow_ups[:0] = [step.follow_up for step in next_steps if not step.doubt]
    doubtful = [step for step in next_steps if step.doubt]
    spelling = Spelling(member.administration.spelling)
    next_field = next((finding for finding in to_do if finding.path not in filled), None)
    sections = [part for part in parts if part.panels[0].title or part.lacks]
    return {
        "drawn": drawn,
        # All that the buttons at the top, and the list of sections, are drawn from.
        "steps": (
            (draft.state, member.role, member.administration.needs_approval, follow_ups),
            (next_field and str(label_of(notice, next_field.path)), next_field and next_field.path),
            (bool(to_do), team.may_approve, [twin.pk for twin in team.open_twins()]),
            [(step.follow_up, str(step.doubt)) for step in doubtful],
        ),
        "outline": [(part.panels[0].id, part.panels[0].title, part.lacks) for part in sections],
        "draft": draft,
        "seen": ASK.seen(draft),
        "stamp": stamp_of(draft, around),
        "team": team,
        "follow_ups": follow_ups,
        "doubtful": doubtful,
        "notice": notice,
        "answer": answer,
        "checked": checked,
        "layout": layout,
        "may_edit": may_edit,
        "rows": rows,
        "parts": sections,
        "gaps": gaps,
        **(_missing_terrain(member, draft) if gaps.obstacle else {}),
        "removed": answer.removed and label_of(notice_at(draft, draft.version - 1), answer.removed),
        "conflicts": [_described(draft, notice, conflict) for conflict in answer.conflicts],
        "to_do": to_do,
        "next_field": next_field,
        "warnings": [f for f in checked.findings if not f.is_error],
        "modification": modification_of(checked, backgrounds.get(draft.pk)),
        "file_text": notice_text(checked.root.clean(), spelling) if checked.root else "",
    }


def _missing_terrain(member: Membership, draft: Draft) -> dict[str, Any]:
    drafts = member.drafts.filter(pk=draft.pk)
    return missing_tiles_context(member, drafts, f"id={draft.pk}", draft.get_absolute_url())


def _described(draft: Draft, notice: Section, conflict: Conflict) -> dict[str, Any]:
    path = conflict.edit.path
    # As it is now, which is what "Keep mine" would replace. The answer may be an old one.
    theirs = None if removed_section(notice, path) else notice.get(path)
    return {
        "edit": conflict.edit,
        "theirs": theirs,
        "label": label_of(notice, path),
        "change": last_change(draft, lambda n: (n.get(path), removed_section(n, path))),
    }
