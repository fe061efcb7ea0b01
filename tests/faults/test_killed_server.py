"""The server is killed after the last write of a transaction, and before its commit."""

import signal
from contextlib import suppress
from datetime import date
from http.client import HTTPException

from notices.ge06 import validate
from notices.operations.jobs import QUICK_WORK

from .service import PATIENCE, register

NEW_REVISION = 'INSERT INTO "notices_revision"'


def interrupt(service, statement, path, **form):
    """Post, be killed, and start again. Nothing may have changed."""
    before = service.stored()
    service.set_trap("kill", statement)
    with suppress(OSError, HTTPException):
        service.post(path, **form)
    assert service.process.wait(PATIENCE) == -signal.SIGKILL
    service.start()
    assert service.stored() == before


def test_a_killed_save_keeps_the_acknowledged_one_and_can_be_repeated(service):
    path, site = "/SUI/drafts/1/", "SELECT site, version FROM notices_draft WHERE id = 1"
    assert service.post(path, version=1, t_site_name="ACKNOWLEDGED").status == 200
    interrupt(service, NEW_REVISION, path, version=2, t_site_name="REPEATED")
    assert service.sql(site) == [("ACKNOWLEDGED", 2)]
    assert "REPEATED" in service.post(path, version=2, t_site_name="REPEATED").text
    assert service.sql(site) == [("REPEATED", 3)]


def test_a_killed_import_leaves_no_draft_and_can_be_confirmed_again(service):
    rows = QUICK_WORK + 1
    preview = service.preview("register.csv", register(rows))
    path, attempt = f"{preview.path}confirm/", preview.field("attempt")
    interrupt(service, 'UPDATE "notices_import"', path, attempt=attempt)

    service.sql("UPDATE notices_job SET reported_at = '2000-01-01 00:00:00'")
    [(job,)] = service.sql("SELECT max(id) FROM notices_job")
    assert "The work was interrupted" in service.get(f"/SUI/jobs/{job}/").text
    assert "The file is imported" in service.after_job(service.post(path, attempt=attempt)).text
    stored = "notices_draft d JOIN notices_revision r ON r.draft_id = d.id"
    assert service.sql(f"SELECT count(*) FROM {stored} WHERE site = 'SITE'") == [(rows,)]


def test_a_killed_export_freezes_nothing_and_can_be_repeated(service):
    path = "/SUI/export/?id=2&id=3"
    seen = service.get(path).field("seen")
    interrupt(service, NEW_REVISION, path, seen=seen)
    assert service.post(path, seen=seen).path == "/SUI/submissions/1/"
    [(content,)] = service.sql("SELECT content FROM notices_submission")
    report = validate(content, on=date.today())
    assert (report.notices, report.is_valid) == (2, True)
    assert service.sql("SELECT count(*) FROM notices_draft WHERE state = 'exported'") == [(2,)]
