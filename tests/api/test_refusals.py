import re

import pytest
from django.db import OperationalError

from notices.api.errors import STATUSES
from notices.models import Draft, KeptAnswer
from tests.api.program import refusal
from tests.helpers import ROOT

HUGE = 10**30


@pytest.mark.parametrize("key", [None, "a key"])
@pytest.mark.parametrize(
    ("request_line", "body", "code"),
    [
        ("GET /api/", None, "not-found"),
        ("GET /api/v1/", None, "not-found"),
        ("POST /api/v2/SUI/drafts", {}, "not-found"),
        ("GET /api/v1/S%00I/drafts", None, "not-found"),
        ("GET drafts/", None, "not-found"),
        (f"GET drafts/{HUGE}", None, "not-found"),
        (f"POST submissions/{HUGE}/cancel", None, "not-found"),
        ("PUT drafts", {}, "wrong-method"),
        ("POST /api/v1/openapi.json", {}, "wrong-method"),
        (f"GET drafts?offset={HUGE}", None, "invalid"),
        (f"GET drafts?imported={HUGE}", None, "invalid"),
        ("GET drafts?reference=%00", None, "invalid"),
        ("GET drafts?state=lost", None, "invalid"),
        ("GET drafts?stat=draft", None, "invalid"),
        ("GET drafts?changed_since=0001-01-01T00:00:00%2B05:00", None, "invalid"),
        ("POST check", {}, "invalid"),
        ("POST drafts", None, "invalid"),
        ("POST drafts", b"{", "malformed"),
        ("POST drafts", b'{"a": "\xff"}', "malformed"),
        pytest.param("POST drafts", b"[" * 200_000, "malformed", id="deep"),
        pytest.param("POST drafts", b"9" * 5000, "malformed", id="long number"),
        pytest.param("POST drafts", b" " * 2_500_001, "too-large", id="large"),
        ("POST drafts", [], "invalid"),
        ("POST drafts", b'{"notice": {}, "notice": {}}', "invalid"),
        ("POST drafts", {"notice": {"t_site_name": "A\0"}}, "invalid"),
        ("POST drafts", {"notice": {"t_remarks": ["\ud800"]}}, "invalid"),
        ("POST drafts", {"notice": {"\ud800": "A"}}, "invalid"),
        ("POST drafts", {"notice": {"t_freq_assgn": 806}}, "invalid"),
        ("POST drafts", {"notice": {"t_nat_srv": "CP"}}, "invalid"),
        ("POST drafts", {"notice": {"ANTENNA": {}}}, "invalid"),
        ("POST drafts", {"notice": {"COORD": [{}, {}]}}, "invalid"),
        ("POST drafts", {"notice": {"ANTENNA": [{"RX_STATION": [{}] * 99}] * 30}}, "invalid"),
        ("POST drafts", {"notice": {"t_colour": "red"}}, "unknown-key"),
        ("POST drafts", {"notice": {"ANTENNA.t_polar": "V"}}, "unknown-key"),
        ("POST drafts", {"notice": {"ANTENNA": [{"t_prov": "x"}]}}, "unknown-key"),
        ("POST submissions", {"drafts": [{"id": HUGE, "version": 1}]}, "invalid"),
        ("POST submissions", {"drafts": [{"id": 1, "version": 1}] * 2}, "invalid"),
    ],
)
def test_a_bad_request_is_refused_in_json_and_stores_nothing(api, request_line, body, code, key):
    assert refusal(api(*request_line.split(), body, key)) == (STATUSES[code], code)
    assert not Draft.objects.exists()


def test_a_huge_upload_is_refused_unread(api):
    response = api.client.post(api.base + "check", CONTENT_LENGTH=str(10**9))
    assert refusal(response) == (413, "too-large")


def test_a_broken_upload_is_refused(api):
    response = api.client.generic("POST", api.base + "check", "x", "multipart/form-data")
    assert refusal(response) == (400, "malformed")


@pytest.mark.parametrize(
    ("fault", "code"), [(KeyError, "fault"), (OperationalError, "unavailable")]
)
def test_a_fault_is_json_too_and_leaves_the_key_free(api, monkeypatch, fault, code):
    def fail(*_arguments):
        raise fault

    monkeypatch.setattr("notices.api.drafts.assess", fail)
    api.client.raise_request_exception = False
    assert refusal(api("POST", "drafts", {"notice": {}}, "a key")) == (STATUSES[code], code)
    assert (Draft.objects.count(), KeptAnswer.objects.count()) == (0, 0)


def test_the_manual_lists_every_code():
    rows = re.findall(r"\| (\d{3}) \| `(.+?)`", (ROOT / "docs/api.md").read_text("utf-8"))
    assert {code: int(status) for status, code in rows} == STATUSES
