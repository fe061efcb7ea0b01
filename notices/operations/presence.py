"""Who has a draft open, and whether their copy is current."""

from datetime import datetime, timedelta

from django.db import connection, transaction
from django.utils import timezone

from notices.models import Draft, Membership, User, Visit

from .plumbing.surroundings import Surroundings, surroundings_of

#: Editors report every few seconds. A row is renewed less often, to spare the database.
RENEWAL, ABSENCE = timedelta(seconds=10), timedelta(seconds=25)


def note_visit(member: Membership, draft: Draft) -> list[User]:
    """Note that the member is here, and tell who else is."""
    now = timezone.now()
    visits = list(draft.visits.filter(seen_at__gt=now - ABSENCE).select_related("user"))
    if not any(v.user_id == member.user_id and v.seen_at > now - RENEWAL for v in visits):
        _renew(member, draft, now)
    return [v.user for v in visits if v.user_id != member.user_id]


@transaction.atomic(savepoint=False)
def _renew(member: Membership, draft: Draft, now: datetime) -> None:
    Visit.objects.bulk_create(
        [Visit(draft=draft, user=member.user, seen_at=now)],
        update_conflicts=True,
        unique_fields=["draft", "user"],
        update_fields=["seen_at"],
    )
    if connection.vendor == "postgresql":
        # A visit that a crash loses is noted again in seconds, so it need not wait for the disk.
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL synchronous_commit = off")


def stamp_of(draft: Draft, around: Surroundings | None = None) -> str:
    """Changes whenever the editor would show something else."""
    around = around or surroundings_of(draft)
    return f"{draft.version}-{around.revisions}-{around.comments}"
