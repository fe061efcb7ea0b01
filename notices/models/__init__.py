from .drafts import Attachment, Comment, Draft, Revision, Visit
from .jobs import Job
from .people import Administration, Invitation, Membership, Role, User
from .submissions import Entry, Outcome, Submission

__all__ = [
    "Administration",
    "Attachment",
    "Comment",
    "Draft",
    "Entry",
    "Invitation",
    "Job",
    "Membership",
    "Outcome",
    "Revision",
    "Role",
    "Submission",
    "User",
    "Visit",
]
