"""PostgreSQL goes away and comes back under a service that keeps running."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from notices.operations.jobs import QUICK_WORK
from tests.helpers import ROOT

from .service import Service, eventually, register


class Cluster:
    def __init__(self, url, data, programs):
        self.url, self.data, self.programs = url, Path(data), Path(programs)

    def _control(self, *arguments):
        command = [self.programs / "pg_ctl", "--silent", "-D", self.data, *arguments]
        owner = self.data.stat().st_uid if os.geteuid() == 0 else None
        subprocess.run(command, check=True, cwd=self.data, user=owner)

    @contextmanager
    def stopped(self):
        self._control("stop", "--mode=fast")
        try:
            yield
        finally:
            self._control("start", f"--log={self.data.parent}/log")


@pytest.fixture(scope="module")
def cluster():
    """Never the suite's, which other tests are using. It lives until its input is closed."""
    script = 'echo "$DATABASE_URL"; echo "$PGDATA"; echo "$PG_BIN"; cat'
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [ROOT / ".ci" / "with-postgres", "sh", "-c", script]
    with subprocess.Popen(command, text=True, **pipes) as holder:
        facts = [holder.stdout.readline().strip() for _line in range(3)]
        if not all(facts):
            cause = holder.stderr.read()
            (pytest.skip if "pg_ctl was not found" in cause else pytest.fail)(cause)
        yield Cluster(*facts)
        holder.communicate()


@pytest.fixture(scope="module")
def service(cluster, tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service"), cluster.url) as service:
        yield service


def test_pages_say_that_the_database_is_away_and_work_when_it_is_back(cluster, service):
    path = "/SUI/drafts/1/"
    service.post(path, version=1, t_site_name="BEFORE")
    with cluster.stopped():
        for page in (service.get("/SUI/"), service.post(path, version=2, t_site_name="DURING")):
            assert page.status == 503
            assert "database" in page.text
        assert service.get("/health/").status == 503
    # More often than the server has threads, each of which may hold a broken connection.
    assert all("BEFORE" in service.get("/SUI/").text for _request in range(10))
    assert service.get("/health/").status == 200
    assert "AFTER" in service.post(path, version=2, t_site_name="AFTER").text


def test_a_job_that_loses_the_database_says_so_and_can_be_repeated(cluster, service):
    preview = service.preview("register.csv", register(QUICK_WORK + 1))
    path, attempt, before = f"{preview.path}confirm/", preview.field("attempt"), service.stored()
    service.set_trap("wait", 'INSERT INTO "notices_draft"')
    progress = service.post(path, attempt=attempt)
    eventually((service.folder / "sprung").exists)
    with cluster.stopped():
        (service.folder / "sprung").unlink()
        eventually(lambda: "cannot be recorded" in service.log)
    assert "Nothing was half done" in service.after_job(progress).text
    assert service.stored() == before
    assert "The file is imported" in service.after_job(service.post(path, attempt=attempt)).text
    assert len(service.stored()["draft"]) == len(before["draft"]) + QUICK_WORK + 1
