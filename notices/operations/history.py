"""A draft's history as people read it."""

from datetime import timedelta
from typing import NamedTuple

from notices.content.differences import Difference, differences
from notices.content.document import notice_of
from notices.ge06 import Section
from notices.models import Draft, Revision

#: Automatic saves that lie further apart are separate sittings.
PAUSE = timedelta(minutes=30)


class Step(NamedTuple):
    """A run of automatic saves by one person, or any other single revision."""

    first: Revision
    last: Revision
    #: Each save of a run, newest first, so that any version can be restored.
    saves: list[Revision]
    changes: list[Difference]


def runs(draft: Draft) -> list[list[Revision]]:
    """Newest first, and without their documents."""
    found: list[list[Revision]] = []
    for revision in draft.revisions.defer("document").select_related("author").order_by("-pk"):
        later = found[-1][-1] if found else None
        if (
            later
            and not (later.note or revision.note)
            and later.author_id == revision.author_id
            and later.created_at - revision.created_at < PAUSE
        ):
            found[-1].append(revision)
        else:
            found.append([revision])
    return found


def steps(draft: Draft, shown: list[list[Revision]]) -> list[Step]:
    ends = {version for run in shown for version in (run[0].version, run[-1].version - 1)}
    stored = draft.revisions.filter(version__in=ends, document__isnull=False)
    notices, versioned = {0: Section("NOTICE")}, set()
    for pk, version, document in stored.values_list("pk", "version", "document"):
        notices[version] = notice_of(document or {})
        versioned.add(pk)
    return [
        Step(
            run[-1], run[0], run, differences(notices[run[-1].version - 1], notices[run[0].version])
        )
        if run[0].pk in versioned
        else Step(run[0], run[0], [], [])
        for run in shown
    ]
