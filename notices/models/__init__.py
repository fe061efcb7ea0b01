from .assignments import Consultation, Due, Reminder, Report
from .drafts import Attachment, Comment, Draft, Receipt, Revision, Visit
from .imports import Import, ImportRow, SavedMapping
from .jobs import Job
from .library import AntennaPattern, FetchedTile, Tile
from .members import Invitation, Membership, Role
from .people import Administration, User
from .profiles import SavedProfile
from .submissions import Entry, Outcome, Submission
from .tokens import KeptAnswer, Token

__all__ = [
    "Administration",
    "AntennaPattern",
    "Attachment",
    "Comment",
    "Consultation",
    "Draft",
    "Due",
    "Entry",
    "FetchedTile",
    "Import",
    "ImportRow",
    "Invitation",
    "Job",
    "KeptAnswer",
    "Membership",
    "Outcome",
    "Receipt",
    "Reminder",
    "Report",
    "Revision",
    "Role",
    "SavedMapping",
    "SavedProfile",
    "Submission",
    "Tile",
    "Token",
    "User",
    "Visit",
]
