"""What the editor shows of colleagues."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from notices.forms.team import COMMITMENT_MEGABYTES, AssignForm, CommentForm
from notices.models import Attachment, Comment, Draft, Entry, Membership, Role, User
from notices.operations import workflow
from notices.operations.follow_ups import notices_with, twins_of
from notices.operations.presence import note_visit, stamp_of
from notices.operations.seen import fingerprint
from notices.operations.workflow import add_comment

from .access import member_view
from .responses import form_page

COMMENTS_SHOWN = 5


@dataclass
class Team:
    """Each part is looked up only if the template draws it."""

    member: Membership
    draft: Draft
    #: False if it is known that no draft follows it, and that it follows none.
    is_linked: bool = True
    commitment_megabytes = COMMITMENT_MEGABYTES

    def comments(self) -> list[Comment]:
        return list(self.draft.comments.select_related("author").reverse()[:COMMENTS_SHOWN])[::-1]

    def assign_form(self) -> AssignForm:
        return AssignForm(self.member, initial={"assignee": self.draft.assignee_id})

    def assign_seen(self) -> str:
        return workflow.ASSIGN.seen(self.draft)

    def may_ask(self) -> bool:
        return not self.draft.error_count and workflow.ASK.is_offered(self.member, self.draft)

    def may_send_back(self) -> bool:
        return workflow.SEND_BACK.is_offered(self.member, self.draft)

    @cached_property
    def may_approve(self) -> bool:
        return self.may_send_back() and workflow.APPROVE.is_offered(self.member, self.draft)

    def authors(self) -> list[User]:
        return workflow.authors_of(self.draft)

    def attachments_seen(self) -> str:
        return fingerprint(self.draft.attachments.values_list("pk"))

    def chain(self) -> list[Draft]:
        return list(notices_with(self.member, self.draft))

    @cached_property
    def twins(self) -> list[Draft]:
        return twins_of(self.member, self.draft) if self.is_linked else []

    def open_twins(self) -> list[Draft]:
        """Those that are exported with it. A later notice of the assignment has none."""
        own = (
            t for t in self.twins if t.follows_id == self.draft.pk or t.pk == self.draft.follows_id
        )
        return [twin for twin in own if not twin.is_frozen]

    def entry(self) -> Entry | None:
        return self.draft.entries.filter(submission__cancelled_at=None).first()

    def commitment(self) -> Attachment | None:
        return self.draft.attachments.defer("content").filter(is_current=True).first()


@member_view(Role.VIEWER)
@require_POST
def presence(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.defer("document").get(pk=pk)
    response = render(request, "editor/presence.html", {"others": note_visit(member, draft)})
    response["GE06-Stamp"] = stamp_of(draft)
    return response


@member_view(Role.DRAFTER)
@require_POST
def comment(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft, form = member.drafts.get(pk=pk), CommentForm(request.POST)
    if not form.is_valid():
        return form_page(request, form, _("Comment"), _("Comment"))
    add_comment(member, draft, form.cleaned_data["text"])
    return redirect(draft)
