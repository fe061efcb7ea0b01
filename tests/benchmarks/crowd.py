"""100 people edit at once, on PostgreSQL with two server processes.

.ci/with-postgres --fsync python -m tests.benchmarks.crowd [SECONDS]
"""

import argparse
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from statistics import median

from django.db import connection

from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from notices.operations.edits import snapshots
from tests.helpers import large_g12

from .editor_tab import BUSY_POLL_SECONDS, FAILURES, EditorTab
from .measuring import finish, percentile_95, tell
from .service import enrol, running

PEOPLE, CHANGE_SECONDS = 100, 3
#: Two people share each draft, each with a field of their own.
FIELDS = ["t_site_name", "t_remarks"]


def gunicorn(port):
    options = ["--workers=2", "--threads=8", f"--bind=127.0.0.1:{port}", "--log-level=warning"]
    # A new connection for each request, as nginx makes them.
    return [sys.executable, "-m", "gunicorn", *options, "--keep-alive=0", "ge06site.wsgi"]


def cpu_seconds(parent):
    """Of a process and its living children, by thread."""
    children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
    used = {}
    for path in (p for pid in [parent, *children] for p in Path(f"/proc/{pid}/task").glob("*")):
        try:
            used[path] = int((path / "schedstat").read_text().split()[0]) / 1e9
        except OSError:
            continue  # it ended meanwhile
    return used


class Meter:
    """The CPU time that the server and PostgreSQL have used since it was made."""

    def __init__(self, server):
        postmaster = Path(os.environ["PGDATA"], "postmaster.pid").read_text().split()[0]
        self.parents = {"the server": server.pid, "PostgreSQL": postmaster}
        self.before = {name: cpu_seconds(pid) for name, pid in self.parents.items()}

    def tell(self, what, scale, unit):
        for name, pid in self.parents.items():
            used = sum(now - self.before[name].get(t, 0) for t, now in cpu_seconds(pid).items())
            tell(f"  {what}: CPU time in {name}", used * scale, unit)


def one_by_one(what, act, tabs, server):
    """Everyone does it once, while the others keep still. Gives the times."""
    meter, times = Meter(server), []
    for tab in tabs:
        start = time.perf_counter()
        act(tab)
        times.append(time.perf_counter() - start)
    meter.tell(what, 1000 / len(tabs), "ms")
    return times


def work(tab, start, seconds, random):
    """Gives each save's time from the moment it was due, so that falling behind counts too."""

    def every(period, is_change):
        phase = random.uniform(0, period)
        return [(start + phase + n * period, is_change) for n in range(seconds // period)]

    # They have been at work for a while, each in a rhythm of their own.
    tab.saved_at = time.monotonic()
    tab.polled_at = tab.saved_at - random.uniform(0, BUSY_POLL_SECONDS)
    times, errors = [], []
    for due, is_change in sorted(every(CHANGE_SECONDS, True) + every(tab.poll_seconds, False)):
        time.sleep(max(0, due - time.perf_counter()))
        try:
            if is_change:
                tab.change()
                times.append(time.perf_counter() - due)
            else:
                tab.tick()
        except FAILURES as error:
            errors.append(repr(error))
    return times, errors


def crowd(tabs, seconds, server):
    meter, own, start = Meter(server), time.process_time(), time.perf_counter() + 0.5
    redraws = sum(tab.redraws for tab in tabs)
    with ThreadPoolExecutor(len(tabs)) as pool:
        results = list(pool.map(lambda n: work(tabs[n], start, seconds, Random(n)), range(PEOPLE)))
    share = 100 / (time.perf_counter() - start)
    meter.tell("the crowd, of one core", share, "%")
    tell("  the crowd, of one core: the load generator", (time.process_time() - own) * share, "%")
    tell("  redraws after a colleague's change", sum(tab.redraws for tab in tabs) - redraws)
    return [t for times, _ in results for t in times], [e for _, errors in results for e in errors]


def lost_changes(tabs):
    """A change must be in the history, and each person's last one in the draft."""
    lost = 0
    for tab in tabs:
        kept = {notice.get(tab.field) for _revision, notice in snapshots(tab.draft)}
        tab.draft.refresh_from_db()
        missing = set(tab.typed) - kept
        lost += len(missing | ({tab.typed[-1]} - {tab.draft.notice.get(tab.field)}))
    return lost


def station_of(member):
    """Each at a site of its own. Copies of one station would all be warned of each other."""
    notice = large_g12(f"R{member.pk}")
    notice.values["t_long"] = f"+0065{3 + member.pk // 60}{member.pk % 60:02}"
    return create_draft(member, notice, Message("Created"))


def main(seconds):
    advice = "run it under .ci/with-postgres --fsync"
    assert connection.vendor == "postgresql", advice
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('fsync'), current_setting('synchronous_commit')")
        assert cursor.fetchone() == ("on", "on"), advice
    members = [enrol(f"engineer{number}", password=None) for number in range(PEOPLE)]
    drafts = [station_of(member) for member in members[::2]]
    print(f"crowd: {PEOPLE} people for {seconds} s")
    with running(gunicorn) as (address, server):
        tabs = [EditorTab(address, m, drafts[n // 2], FIELDS[n % 2]) for n, m in enumerate(members)]
        # Together, so that both processes take connections and every thread is warm.
        with ThreadPoolExecutor(16) as pool:
            list(pool.map(EditorTab.open, tabs))
        one_by_one("a poll that notes the visit", EditorTab.poll, tabs, server)
        one_by_one("a poll that only reads", EditorTab.poll, tabs, server)
        lone = one_by_one("a lone save, before", EditorTab.change, tabs, server)
        one_by_one("a redraw", EditorTab.redraw, tabs, server)
        times, errors = crowd(tabs, seconds, server)
        # On both sides of the crowd, since a machine's speed drifts.
        lone += one_by_one("a lone save, after", EditorTab.change, tabs, server)
        for tab in tabs:
            tab.close()
    tell("  a lone save, median", median(lone) * 1000, "ms")
    tell(f"  {len(times)} saves in the crowd, median", median(times) * 1000, "ms")
    tell("  95th percentile", percentile_95(times) * 1000, "ms")
    tell("  95th percentile against the lone save", percentile_95(times) / median(lone), "×", 4)
    tell("  errors", len(errors), at_most=0)
    for error in sorted(set(errors)):
        print(f"    {error}")
    tell("  lost changes", lost_changes(tabs), at_most=0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=int, nargs="?", default=120, help="how long they edit")
    main(parser.parse_args().seconds)
    finish()
