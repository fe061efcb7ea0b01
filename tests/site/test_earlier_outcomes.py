"""Outcomes and chains that release 1.0.0 stored migrate whole."""

import shutil
from io import StringIO

import pytest
from django.core.management import call_command

from notices.models import Draft, Due, Entry, Membership, Report, Revision
from notices.operations import readiness
from tests.helpers import ROOT
from tests.site.processes import ge06

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]


def series(entry):
    return [
        (r.outcome, str(r.outcome_date), r.circular, r.remark, r.author.name)
        for r in entry.reports.all()
    ]


@pytest.mark.parametrize("kept", ["sqlite3", "backup"])
def test_outcomes_and_chains_migrate_whole(tmp_path, kept):
    source = ROOT / f"tests/data/releases/outcomes/1.0.0.{kept}"
    if kept == "sqlite3":
        shutil.copy(source, tmp_path / "notices.sqlite3")
        source = tmp_path / "migrated.backup"
        for arguments in [["migrate"], ["backup", source]]:
            assert ge06(tmp_path, *arguments).stderr == ""
    call_command("restore", str(source), stdout=StringIO())
    readiness.catch_up(Membership.objects.first())

    imported = ("sent", "None", "", "", "Teammate")
    assert [series(entry) for entry in Entry.objects.all()] == [
        [
            ("sent", "2026-01-05", "", "", "Teammate"),
            ("published", "2026-02-03", "3063", "", "Owner"),
            ("recorded", "2026-04-14", "3068", "Favourable · 100%", "Owner"),
        ],
        [
            ("sent", "2026-05-04", "", "", "Teammate"),
            ("returned", "2026-06-01", "", "BR IFIC 12", "Teammate"),
        ],
        [("sent", "2026-05-05", "", "", "Owner")],
        [
            ("recorded", "2026-01-06", "", "Wrong file", "Teammate"),
            ("not-sent", "2026-01-07", "", "", "Teammate"),
        ],
        [("sent", "2026-01-08", "", "", "Owner")],
        [],
        [imported],
        [imported, ("recorded", "2025-03-04", "", "", "Owner")],
    ]
    assert Report.objects.get(is_correction=True).outcome == "not-sent"
    noted_at = set(Revision.objects.values_list("created_at", flat=True))
    assert {r.created_at for r in Report.objects.exclude(outcome_date=None)} <= noted_at
    assert list(Draft.objects.order_by("pk").values_list("reference", "origin", "standing")) == [
        ("BASE", None, "recorded"),
        ("BASE-2", 1, ""),
        ("MOBILES", None, "with-bureau"),
        ("MOBILES", 3, ""),
        ("TWICE", None, "with-bureau"),
        ("UNSENT", None, "not-sent"),
        ("OLD", None, "with-bureau"),
        ("OLDER", None, "recorded"),
        ("SENT-BACK", None, ""),
        ("ASKED-AGAIN", None, ""),
    ]
    assert Draft.objects.get(was_sent_back=True).reference == "SENT-BACK"
    assert str(Due.objects.get(matter="notify", draft__reference="OLDER").day) == "2026-03-04"
