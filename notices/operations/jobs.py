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

from django.db import connection
from django.utils import timezone, translation
from django.utils.translation import gettext

from notices.ge06.messages import ExplainedError
from notices.models import Job, Membership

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
        row.update(
            next_url=done.url, message=done.message, file_name=done.file_name, content=done.content
        )
    except ExplainedError as error:
        row.update(next_url=back, message=str(error.message), has_failed=True)
    except Exception:
        logger.exception("Job %s failed", job.pk)
        connection.close()
        message = gettext("The work stopped on a fault of the service. Nothing was half done.")
        row.update(next_url=back, message=message, has_failed=True)
    finally:
        connection.close()
