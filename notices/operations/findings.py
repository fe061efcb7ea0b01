"""All that there is to say about stored drafts. Nothing here writes."""

from dataclasses import dataclass

from notices.ge06 import CheckedNotice, Finding, Section
from notices.ge06.findings import WARNING
from notices.ge06.messages import _
from notices.models import Draft, Membership

from .backgrounds import Background, backgrounds_of
from .drafts import checker
from .step_findings import step_findings

#: Enough to flag every row of a page, even where thousands of drafts are alike.
_CANDIDATES = 1000


@dataclass(frozen=True, slots=True)
class LinkedFinding(Finding):
    url: str = ""
    #: The name of the draft that it leads to.
    other: str = ""


def assess(
    member: Membership,
    drafts: list[Draft],
    *,
    may_repeat: bool = True,
    backgrounds: dict[int, Background] | None = None,
) -> list[tuple[Section, CheckedNotice]]:
    """Each notice's own findings, and the warnings that need other drafts or an attachment."""
    check, assessed = checker(member), []
    repeats = repeated_by(member, drafts) if may_repeat else [[] for _draft in drafts]
    if backgrounds is None:
        backgrounds = backgrounds_of(member, drafts)
    for draft, repeated in zip(drafts, repeats, strict=True):
        notice, checked = draft.just_checked or (notice := draft.notice, check(notice))
        draft.just_checked = None
        checked.findings += [_repeats(member, draft, other) for other in repeated[:3]]
        if checked.values.get("t_is_resub") == "TRUE" and not draft.attachments.exists():
            message, key = _("The signed commitment is not attached."), "t_signed_commitment"
            checked.findings.append(Finding(WARNING, "no-commitment", message, key, path=key))
        if background := backgrounds.get(draft.pk):
            checked.findings += step_findings(draft, checked, background)
        assessed.append((notice, checked))
    return assessed


def list_rows(member: Membership, drafts: list[Draft]) -> list[tuple[Draft, list[Finding]]]:
    """Each draft with the warnings that its editor shows. An exported one is past mending."""
    editable = [draft for draft in drafts if not draft.is_frozen]
    warnings = {
        draft: [finding for finding in checked.findings if not finding.is_error]
        for draft, (_notice, checked) in zip(editable, assess(member, editable), strict=True)
    }
    return [(draft, warnings.get(draft, [])) for draft in drafts]


def repeated_by(member: Membership, drafts: list[Draft]) -> list[list[Draft]]:
    """For each draft, the others with its reference or identity in the same fragment."""
    columns = ["administration", "reference", "identity", "fragment", "origin", "state"]
    candidates = member.drafts.only(*columns)
    references, identities = (
        {getattr(draft, column) for draft in drafts if not draft.is_frozen} - {""}
        for column in ("reference", "identity")
    )
    # A union, because SQLite uses neither index for an OR.
    by_reference = candidates.filter(reference__in=references)
    others = list(by_reference.union(candidates.filter(identity__in=identities))[:_CANDIDATES])
    return [[other for other in others if _is_repeat(draft, other)] for draft in drafts]


def _is_repeat(draft: Draft, other: Draft) -> bool:
    alike = (draft.reference == other.reference != "") or (draft.identity == other.identity != "")
    return (
        alike
        and draft.fragment == other.fragment
        and draft.chain_key != other.chain_key
        and not draft.is_frozen
        # A change or removal is meant to name what was sent, however it was begun.
        and (draft.action == "ADD" or not other.is_frozen)
    )


def _repeats(member: Membership, draft: Draft, other: Draft) -> Finding:
    if draft.reference == other.reference != "":
        key = "t_adm_ref_id"
        message = _(
            "Another notice has the reference %(other)s in this fragment.", other=str(other)
        )
    else:
        key = "t_freq_assgn"
        message = _(
            "%(other)s has the same frequency, place, class, emission and hours.", other=str(other)
        )
    url = member.url("draft", other.pk)
    return LinkedFinding(WARNING, "repeats", message, key, path=key, url=url, other=str(other))
