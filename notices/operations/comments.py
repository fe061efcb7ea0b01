"""What colleagues say about a draft."""

from notices.models import Draft, Membership


def add_comment(member: Membership, draft: Draft, text: str) -> None:
    draft.comments.create(author=member.user, text=text)
