import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from notices.commandline.runner import run
from notices.content.plain import plain_of
from notices.models import Draft, Import, Role, Submission
from notices.operations import jobs
from notices.operations.imports import mappings
from notices.sheets.registers.proposals import propose
from tests.api.program import Program, named, refusal
from tests.helpers import (
    downloaded,
    example,
    example_bytes,
    example_notice,
    export,
    fresh,
    imported,
    notices_part,
    previewed,
    upload,
)

REGISTER = b"t_notice_type,t_action,t_adm_ref_id,t_site_name\nG11,ADD,A-1,ALPHA\n"


@pytest.mark.parametrize("kind", ["G11", "G12", "G13", "G14"])
def test_a_notice_in_json_becomes_the_example_file(api, kind):
    notice = plain_of(example_notice(kind))
    created = api("POST", "drafts", {"notice": notice})
    assert (created.status_code, created.json()["notice"]) == (201, notice)
    made = api("POST", "submissions", named(Draft.objects.get()))
    assert (made.status_code, made.json()["number"]) == (201, 1)
    content = downloaded(api("GET", "submissions/1/file"))
    assert notices_part(content) == notices_part(example_bytes(kind))


def test_a_change_replaces_and_removes_and_a_stale_one_does_nothing(api, draft):
    path, antenna = f"drafts/{draft.pk}", {"t_pwr_dbw": "100 W"}
    before = api("GET", path).json()["notice"]
    assert api("PATCH", path, {"version": 1, "notice": before}).json()["version"] == 1
    given = {"t_site_name": "NEW", "t_addr_code": None, "ANTENNA": [antenna]}
    changed = api("PATCH", path, {"version": 1, "notice": given}).json()
    assert "t_addr_code" in {finding["key"] for finding in changed["findings"]}
    stored = fresh(draft).notice
    assert (stored.get("t_lat"), stored.get("t_site_name")) == (before["t_lat"], "NEW")
    assert stored.find("ANTENNA-1").values == antenna
    assert refusal(api("PATCH", path, {"version": 1, "notice": before})) == (409, "stale")
    assert refusal(api("DELETE", f"{path}?version=1")) == (409, "stale")
    assert refusal(api("POST", "submissions", named(draft))) == (409, "stale")
    assert list(map(str, draft.revisions.all())) == ["Created", "Edited through the API"]


def test_the_list_filters_and_pages(api, owner, draft):
    other, since = example(owner, "G11"), timezone.now().isoformat().replace("+", "%2B")
    api("POST", f"drafts/{draft.pk}/ask-for-review", {"version": 1})

    def found(query):
        answer = api("GET", f"drafts?{query}").json()
        return [item["id"] for item in answer["items"]], answer["count"]

    assert found("notice_type=G11") == found("reference=EXAMPLE-G11") == ([other.pk], 1)
    assert found(f"changed_since={since}") == found("state=review") == ([draft.pk], 1)
    assert found("sort=reference&limit=1&offset=1") == ([draft.pk], 2)
    api("DELETE", f"drafts/{other.pk}?version=1")
    assert found("state=deleted") == ([other.pk], 1)


def test_one_blocked_draft_stops_the_export(api, owner, draft):
    faulty = example(owner, "G11", t_freq_assgn="none")
    answer = api("POST", "submissions", named(draft, faulty))
    assert refusal(answer) == (422, "blocked")
    found = {(each["draft"], each["key"]) for each in answer.json()["findings"]}
    assert (faulty.pk, "t_freq_assgn") in found
    assert not Submission.objects.exists()


def test_an_author_cannot_approve_where_approval_is_required(api, owner, enrol, draft):
    owner.administration.needs_approval = True
    owner.administration.save()
    path, approver = f"drafts/{draft.pk}/approve", Program(enrol("Approver", Role.APPROVER))
    assert refusal(api("POST", path, {"version": 1})) == (409, "not-eligible")
    assert api("POST", "submissions", named(draft)).json()["findings"][0]["code"] == "not-approved"
    approver("POST", path, {"version": 1})
    back = approver("POST", f"drafts/{draft.pk}/send-back", {"version": 1, "comment": "Why?"})
    assert (back.json()["state"], draft.comments.get().text) == ("draft", "Why?")
    assert approver("POST", path, {"version": 1}).json()["state"] == "approved"
    assert [api("POST", "submissions", named(draft)).json()["number"] for _ in "12"] == [1, 1]


def test_an_exported_draft_is_frozen_and_gets_outcomes_and_follow_ups(api, owner, draft):
    export(owner, draft)
    edit = {"version": 1, "notice": {"t_site_name": "LATE"}}
    assert refusal(api("PATCH", f"drafts/{draft.pk}", edit)) == (409, "not-eligible")
    path, outcome = "submissions/1/outcomes", {"outcome": "recorded", "outcome_date": "2026-12-01"}
    assert refusal(api("POST", path, outcome | {"drafts": [draft.pk + 1]})) == (422, "invalid")
    assert api("POST", path, outcome).json() == {"count": 1, "left_out": 0}
    assert api("GET", path).json()["items"][0].items() >= outcome.items()
    assert refusal(api("POST", "submissions/1/cancel")) == (422, "refused")
    follower = api("POST", f"drafts/{draft.pk}/follow-ups", {"kind": "modify"}).json()
    assert (follower["follows"], follower["notice"]["t_action"]) == (draft.pk, "MODIFY")


def test_a_returned_notice_is_left_out_and_only_an_approver_corrects_it(owner, teammate, draft):
    export(owner, draft)
    post = partial(Program(teammate), "POST", "submissions/1/outcomes")
    post({"outcome": "returned", "outcome_date": "2026-12-01", "remark": "No agreement"})
    recorded = {"outcome": "recorded", "outcome_date": "2026-12-02"}
    assert post(recorded).json() == {"count": 0, "left_out": 1}
    assert refusal(post(recorded | {"drafts": [draft.pk]})) == (403, "forbidden")


@pytest.mark.parametrize(("mine", "count"), [("1", 0), ("true", 0), ("0", 1), ("false", 1)])
def test_a_filter_can_be_switched_off(api, draft, mine, count):
    assert api("GET", f"drafts?mine={mine}").json()["count"] == count


def test_an_unknown_key_from_a_file_may_be_sent_back_but_not_changed(api, owner):
    content = example_bytes("G12").replace(b"t_pwr_xyz=Y", b"t_pwr_xyz=Y\r\nt_pwr_eiv=E")
    imported(owner, "a.txt", content)
    path = f"drafts/{Draft.objects.get().pk}"
    (antenna,) = api("GET", path).json()["notice"]["ANTENNA"]

    def patch(**values):
        return api("PATCH", path, {"version": 1, "notice": {"ANTENNA": [antenna | values]}})

    assert refusal(patch(t_pwr_eiv="I")) == (422, "unknown-key")
    assert patch(t_pwr_dbw="27").json()["notice"]["ANTENNA"] == [antenna | {"t_pwr_dbw": "27"}]


def test_a_check_answers_as_the_command_does(api, tmp_path, monkeypatch, capsys):
    content = example_bytes("G11").replace(b"t_stn_cls=", b"t_stn_cls=?")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_bytes(content)
    assert run("validate", ["a.txt", "--format", "json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert api.upload("check", upload("a.txt", content)).json() == printed
    (sheet,) = api.upload("check", upload("a.csv", REGISTER)).json()["files"]
    assert (sheet["notices"], sheet["findings"][0]["line"]) == (1, 2)


def test_an_import_with_a_named_mapping_is_confirmed_and_undone(api, owner):
    batch = previewed(owner, "a.csv", REGISTER)
    workbook = mappings.workbook_of(batch)
    for name in ("Older", "Newer"):
        mappings.remember(batch, workbook, propose(workbook), name)
    unknown = api.upload("imports", upload("a.csv", REGISTER), mapping="None")
    assert refusal(unknown) == (422, "invalid")
    preview = api.upload("imports", upload("a.csv", REGISTER), mapping="Older").json()
    assert (preview["mapping"], preview["counts"]["new"]) == ("Older", 1)
    path = f"imports/{preview['id']}"
    assert api("POST", f"{path}/confirm", {"attempt": 1}).json()["stage"] == "done"
    assert api("GET", f"{path}/rows").json()["items"][0]["draft"] == owner.drafts.get().pk
    assert api("POST", f"{path}/undo").json()["stage"] == "undone"
    assert not owner.drafts.exists()


def test_a_repeat_gets_the_first_answer_and_another_request_is_refused(api, teammate):
    first, again = (api("POST", "drafts", {"notice": {}}, "one") for _ in "12")
    assert (again.status_code, again.content) == (201, first.content)
    other = {"notice": {"t_site_name": "OTHER"}}
    assert refusal(api("POST", "drafts", other, "one")) == (422, "key-reused")
    assert Draft.objects.count() == 1
    assert Program(teammate)("POST", "drafts", other, "one").status_code == 201
    files = [REGISTER, REGISTER, REGISTER + b"G11,ADD,A-2,BETA\n"]
    statuses = [api.upload("imports", upload("a.csv", f), "two").status_code for f in files]
    assert (statuses, Import.objects.count()) == ([201, 201, 422], 1)


def test_repeats_at_the_same_moment_create_one_draft(transactional_db, owner):
    together = Barrier(4)

    def send(program):
        together.wait()
        try:
            response = program("POST", "drafts", {"notice": {"t_notice_type": "G12"}}, "one")
            return response.status_code, response.content
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as threads:
        ((status, _content),) = set(threads.map(send, [Program(owner) for _ in range(4)]))
    assert (status, Draft.objects.count()) == (201, 1)


def test_long_work_is_a_job_that_leads_to_its_result(transactional_db, api, draft, monkeypatch):
    monkeypatch.setattr(jobs, "QUICK_WORK", -1)

    def result_of(started):
        assert started.status_code == 202
        for _ in range(600):
            if (job := api("GET", f"jobs/{started.json()['id']}").json())["state"] != "running":
                break
            time.sleep(0.05)
        return api("GET", job["result"]).json()

    assert result_of(api("POST", "submissions", named(draft), "one"))["notice_count"] == 1
    assert result_of(api.upload("imports", upload("a.csv", REGISTER), "two"))["counts"]["new"] == 1
