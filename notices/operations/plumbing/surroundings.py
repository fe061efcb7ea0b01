"""What the editor must know about a draft at every save, in one query.

Through the ORM these are four, and building them takes a quarter of a save.
"""

from typing import NamedTuple

from django.db import connection

from notices.models import Draft

_SQL = """
SELECT
    (SELECT COUNT(*) FROM notices_revision WHERE draft_id = %(pk)s),
    (SELECT COUNT(*) FROM notices_comment WHERE draft_id = %(pk)s),
    EXISTS (SELECT 1 FROM notices_draft WHERE follows_id = %(pk)s),
    EXISTS (
        SELECT 1 FROM notices_draft
        WHERE administration_id = %(owner)s AND reference = %(reference)s AND id <> %(pk)s
    ) OR EXISTS (
        SELECT 1 FROM notices_draft
        WHERE administration_id = %(owner)s AND identity = %(identity)s AND id <> %(pk)s
    )
"""


class Surroundings(NamedTuple):
    revisions: int
    comments: int
    has_followers: bool
    #: Whether another draft has its reference or its identity.
    has_namesakes: bool


def surroundings_of(draft: Draft) -> Surroundings:
    names = {"reference": draft.reference or None, "identity": draft.identity or None}
    with connection.cursor() as cursor:
        cursor.execute(_SQL, {"pk": draft.pk, "owner": draft.administration_id, **names})
        return Surroundings(*cursor.fetchone())
