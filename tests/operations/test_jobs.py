from threading import Event, Lock, Semaphore

import pytest
from django.db import connection, transaction
from django.utils import timezone

from notices.models import Job
from notices.models.jobs import SILENCE
from notices.operations import jobs

pytestmark = pytest.mark.django_db(transaction=True)
#: Only keeps a broken queue from hanging the run.
PATIENCE = 60


class HeldWork:
    """Work that goes on until it is released, and then reports once."""

    def __init__(self):
        self.started, self.may_report, self.may_end = Semaphore(0), Event(), Event()
        self.reported, self.lock = Semaphore(0), Lock()
        self.running = self.most_at_once = 0

    def __call__(self, progress):
        with self.lock:
            self.running += 1
            self.most_at_once = max(self.most_at_once, self.running)
        self.started.release()
        self.may_report.wait(PATIENCE)
        progress(0.5)
        self.reported.release()
        self.may_end.wait(PATIENCE)
        with self.lock:
            self.running -= 1
        return jobs.Done("/done/")

    def finish(self):
        """Once every worker has taken up later work, all that was queued before has ended."""
        self.may_report.set()
        self.may_end.set()
        arrived, may_leave = Semaphore(0), Event()

        def last(_progress):
            arrived.release()
            may_leave.wait(PATIENCE)

        for number in range(jobs.WORKERS):
            jobs.start_unwatched(f"last {number} {timezone.now()}", last)
        wait_for_each_worker(arrived)
        may_leave.set()


def wait_for_each_worker(semaphore):
    assert all(semaphore.acquire(timeout=PATIENCE) for _worker in range(jobs.WORKERS))


@pytest.fixture
def work(owner):
    """Every worker is busy with it, and three more jobs wait."""
    work = HeldWork()
    for _job in range(jobs.WORKERS + 3):
        jobs.start(owner, "Working", work, "/back/")
    wait_for_each_worker(work.started)
    yield work
    work.finish()


def test_jobs_take_turns_and_all_finish(work):
    work.may_report.set()
    wait_for_each_worker(work.reported)
    work.finish()
    assert work.most_at_once == jobs.WORKERS
    ends = Job.objects.values_list("next_url", "has_failed")
    assert list(ends) == [("/done/", False)] * (jobs.WORKERS + 3)


def test_a_job_that_waits_its_turn_is_not_taken_for_lost(work, owner):
    orphan = owner.administration.jobs.create(title="Of a server that was killed")
    Job.objects.update(reported_at=timezone.now() - 2 * SILENCE)
    work.may_report.set()
    wait_for_each_worker(work.reported)
    assert Job.objects.filter(percent=0).exclude(pk=orphan.pk).count() == 3
    assert [job for job in Job.objects.all() if job.is_lost] == [orphan]


def test_a_job_that_fails_does_not_stop_the_queue(work, owner):
    failing = [
        jobs.start(owner, "Failing", lambda _progress: 1 / 0, "/back/").pk
        for _worker in range(jobs.WORKERS)
    ]
    last = jobs.start(owner, "Working", work, "/back/")
    work.finish()
    assert [job.pk for job in Job.objects.filter(has_failed=True).order_by("pk")] == failing
    assert Job.objects.get(pk=last.pk).next_url == "/done/"


def test_progress_shows_while_a_job_is_writing(owner, web):
    reported, may_end = Event(), Event()

    def write(progress):
        with transaction.atomic():
            progress(0.5)
            reported.set()
            may_end.wait(PATIENCE)
        return jobs.Done("/done/")

    job = jobs.start(owner, "Writing", write, "/back/")
    try:
        assert reported.wait(PATIENCE)
        assert "50% done" in web.get(owner.url("job", job.pk)).text
        # There, other processes of the server see it too.
        if connection.vendor == "postgresql":
            assert Job.objects.get(pk=job.pk).percent == 50
    finally:
        may_end.set()
        HeldWork().finish()
