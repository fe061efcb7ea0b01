"""Run long work in a thread of the web process, and keep its progress in the database.

Work computes first and writes last, in one transaction, so a killed server leaves nothing
half done. That is why no queue or worker process is needed.
"""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from threading import Thread
from typing import NamedTuple

from django.db import InterfaceError, OperationalError, connection
from django.utils import timezone, translation
from django.utils.translation import gettext

from notices.ge06.messages import ExplainedError
from notices.models import Job, Membership
from notices.models.jobs import SILENCE

logger = logging.getLogger(__name__)

#: Takes the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


class Done(NamedTuple):
    url: str
    message: str = ""
    file_name: str = ""
    content: bytes = b""


def unreported(_share: float) -> None:
    """The progress of work that nobody waits for."""


def start(member: Membership, title: str, work: Callable[[Progress], Done], back: str) -> Job:
    member.administration.jobs.filter(reported_at__lt=timezone.now() - timedelta(days=1)).delete()
    job = member.administration.jobs.create(title=title)
    language = translation.get_language()
    Thread(target=_run, args=[job, work, back, language], daemon=True).start()
    return job


def _run(job: Job, work: Callable[[Progress], Done], back: str, language: str) -> None:
    row = Job.objects.filter(pk=job.pk)
    next_report = 0.0

    def report(share: float) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            row.update(percent=int(share * 100), reported_at=timezone.now())
            next_report = time.monotonic() + 0.4

    translation.activate(language)
    try:
        done = work(report)
        _finish(job, done)
    except ExplainedError as error:
        _finish(job, Done(back, str(error.message)), has_failed=True)
    except Exception:
        logger.exception("Job %s failed", job.pk)
        connection.close()
        message = gettext("The work stopped on a fault of the service. Nothing was half done.")
        _finish(job, Done(back, message), has_failed=True)
    finally:
        connection.close()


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
