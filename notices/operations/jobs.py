"""Queue long work for a few threads of the web process, and keep its progress in the database.

Work computes first and writes last, in one transaction, so a killed server leaves nothing
half done. That is why no worker process is needed.
"""

import logging
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from threading import Lock, Thread
from typing import NamedTuple

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext

from notices.ge06.messages import ExplainedError
from notices.ge06.progress import Progress
from notices.models import Job, Membership
from notices.models.jobs import SILENCE

from . import repeats

logger = logging.getLogger(__name__)

#: Work on up to this many notices is over before a progress page could show.
QUICK_WORK = 200
#: More would only take turns at the interpreter, and each holds a whole file in memory.
WORKERS = 2

_queue: SimpleQueue[tuple[int | str, Callable[[], None]]] = SimpleQueue()
_workers: list[Thread] = []
#: What is queued or running: the key of a job, or the name of work that nobody watches.
_unfinished: set[int | str] = set()
_lock = Lock()
#: How far each running job is. On SQLite, a job that is writing can tell it nowhere else.
_percents: dict[int | str, int] = {}


class Done(NamedTuple):
    url: str
    message: str = ""
    file_name: str = ""
    content: bytes = b""


def start(member: Membership, title: str, work: Callable[[Progress], Done], back: str) -> Job:
    # A repeated request is answered with its job for as long as that.
    member.administration.jobs.filter(reported_at__lt=timezone.now() - repeats.KEPT).delete()
    job = member.administration.jobs.create(title=title)
    language = translation.get_language() or ""
    # A worker has its own connection, and sees nothing that the caller has yet to commit.
    transaction.on_commit(partial(_enqueue, job.pk, partial(_run, job, work, back, language)))
    return job


def start_unwatched(name: str, work: Callable[[Progress], None]) -> None:
    """Nothing happens if work of this name is under way."""
    _enqueue(name, lambda: work(_reporter(None)))


def _enqueue(key: int | str, work: Callable[[], None]) -> None:
    with _lock:
        if isinstance(key, str) and key in _unfinished:
            return
        _unfinished.add(key)
        _queue.put((key, work))
        if len(_workers) < WORKERS:
            # Not an executor, whose threads would keep a stopped server from ending.
            _workers.append(Thread(target=_work, daemon=True))
            _workers[-1].start()


def _work() -> None:
    while True:
        key, work = _queue.get()
        try:
            work()
        except Exception:
            logger.exception("Work %s failed", key)
        finally:
            del work  # it may hold a large file
            connection.close()
            with _lock:
                _unfinished.discard(key)
                _percents.pop(key, None)


def percent_of(job: Job) -> int:
    return max(job.percent, _percents.get(job.pk, 0))


def _reporter(job: Job | None) -> Progress:
    next_report = 0.0

    def report(share: float) -> None:
        nonlocal next_report
        if job:
            _percents[job.pk] = int(share * 100)
        if time.monotonic() < next_report:
            return
        if not connection.in_atomic_block:
            _record(job)
        elif connection.vendor != "sqlite":
            # Nobody sees what this transaction writes, but another thread has its own connection.
            aside = Thread(target=_record_aside, args=[job], daemon=True)
            aside.start()
            aside.join()
        next_report = time.monotonic() + 0.4

    return report


def _record(job: Job | None) -> None:
    with _lock:
        alive = [key for key in _unfinished if isinstance(key, int)]
    # A job that waits its turn cannot report, and must not count as lost.
    Job.objects.filter(pk__in=alive).update(reported_at=timezone.now())
    if job:
        Job.objects.filter(pk=job.pk).update(percent=percent_of(job))


def _record_aside(job: Job | None) -> None:
    try:
        _record(job)
    except (OperationalError, InterfaceError):
        logger.warning("The progress of job %s cannot be recorded", job and job.pk)
    finally:
        connection.close()


def _run(job: Job, work: Callable[[Progress], Done], back: str, language: str) -> None:
    translation.activate(language)
    try:
        done = work(_reporter(job))
        _finish(job, done)
    except ExplainedError as error:
        _finish(job, Done(back, str(error.message)), has_failed=True)
    except Exception:
        logger.exception("Job %s failed", job.pk)
        connection.close()
        message = gettext("The work stopped on a fault of the service. Nothing was half done.")
        _finish(job, Done(back, message), has_failed=True)


def _finish(job: Job, done: Done, *, has_failed: bool = False) -> None:
    """Outlasts a restart of the database. After a longer outage the job counts as lost."""
    result = {"message": done.message, "file_name": done.file_name, "content": done.content}
    deadline = timezone.now() + SILENCE
    while timezone.now() < deadline:
        try:
            Job.objects.filter(pk=job.pk).update(next_url=done.url, has_failed=has_failed, **result)
            return
        except (OperationalError, InterfaceError):
            logger.warning("The end of job %s cannot be recorded yet", job.pk)
            connection.close()
            time.sleep(1)
