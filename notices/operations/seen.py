"""Hold a form to what its page showed.

The page puts a fingerprint of what it shows into the hidden field `seen`. The operation compares
it, under its lock, with the fingerprint of what is there now.
"""

from collections.abc import Iterable
from hashlib import sha256

from notices.ge06.messages import ExplainedError, Message, _

Rows = Iterable[tuple[object, ...]]


class ChangedMeanwhileError(ExplainedError):
    def __init__(self, message: Message | None = None) -> None:
        super().__init__(
            message
            or _("Someone changed a draft in the meantime, so nothing was done. Look again first.")
        )


def fingerprint(rows: Rows) -> str:
    """Each row begins with its key."""
    return sha256(repr(sorted(rows)).encode()).hexdigest()


def hold_to(seen: str | None, rows: Rows, message: Message | None = None) -> None:
    """A post without the field, which is None here, is not held to anything."""
    if seen is not None and seen != fingerprint(rows):
        raise ChangedMeanwhileError(message)
