"""What the Bureau did with a notice.

>>> takes_back("recorded", "sent"), takes_back("published", "returned")
(True, False)
"""

from datetime import date
from typing import NamedTuple

NOT_SENT, SENT, PUBLISHED = "not-sent", "sent", "published"
RECORDED, RETURNED = "recorded", "returned"
#: What may follow each of the Bureau's own acts without denying it.
_MAY_FOLLOW = {
    PUBLISHED: {PUBLISHED, RECORDED, RETURNED},
    RECORDED: {RECORDED},
    RETURNED: {RETURNED},
}


class Dated(NamedTuple):
    outcome: str
    #: None for a file that came in as "already sent" and did not say when.
    day: date | None


def takes_back(standing: str, entered: str) -> bool:
    return standing in _MAY_FOLLOW and entered not in _MAY_FOLLOW[standing]
