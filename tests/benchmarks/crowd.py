"""50 people edit for two minutes, on PostgreSQL with two server processes."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from django.db import connection

from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from notices.operations.edits import snapshots
from tests.helpers import large_g12

from .measuring import finish, percentile_95, tell
from .service import Person, enrol, running

PEOPLE, CHANGES, PAUSE_SECONDS = 50, 40, 3
#: Two people share each draft, each with a field of their own.
FIELDS = ["t_site_name", "t_remarks"]


def gunicorn(port):
    options = ["--workers=2", "--threads=8", f"--bind=127.0.0.1:{port}", "--log-level=warning"]
    return [sys.executable, "-m", "gunicorn", *options, "ge06site.wsgi"]


def main():
    assert connection.vendor == "postgresql", "run it under .ci/with-postgres"
    members = [enrol(f"engineer{number}") for number in range(PEOPLE)]
    drafts = [create_draft(m, large_g12(f"R{m.pk}"), Message("Created")) for m in members[::2]]

    def edit(number):
        person, times, errors = people[number], [], 0
        for change in range(CHANGES):
            time.sleep(max(0, start + (change + number / PEOPLE) * PAUSE_SECONDS - time.time()))
            try:
                times.append(person.type(FIELDS[number % 2], f"CHANGE {change}"))
                person.ask(f"{person.url}presence/", {})
            except (OSError, AssertionError):
                errors += 1
        return times, errors

    with running(gunicorn) as (address, _server), ThreadPoolExecutor(PEOPLE) as pool:
        people = [Person(address, member) for member in members]
        for number, person in enumerate(people):
            person.open(drafts[number // 2])
        start = time.time()
        results = list(pool.map(edit, range(PEOPLE)))
    times = [waited for times, _errors in results for waited in times]
    kept = {
        (draft.pk, field, notice.get(field))
        for draft in drafts
        for _revision, notice in snapshots(draft)
        for field in FIELDS
        if notice.get(field).startswith("CHANGE")
    }
    tell(f"crowd: {len(times)} saves by {PEOPLE} people, median", median(times) * 1000, "ms")
    tell("  95th percentile", percentile_95(times) * 1000, "ms")
    tell("  errors", sum(errors for _times, errors in results), at_most=0)
    tell("  lost changes", PEOPLE * CHANGES - len(kept), at_most=0)


if __name__ == "__main__":
    main()
    finish()
