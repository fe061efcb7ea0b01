"""Notices that went to the Bureau some days ago."""

from datetime import timedelta

from django.utils import timezone

from notices.operations.outcomes import Entered, report
from tests.helpers import example, export, fresh

ARTICLE_4 = {"t_prov": "GE06-4.2", "t_fragment": "GE06L"}
ARTICLE_5 = {"t_prov": "RR11.2", "t_fragment": "NTFD_RR"}


def days_ago(count):
    return timezone.localdate() - timedelta(count)


def with_outcome(member, reference, outcome, age, procedure=ARTICLE_4, **values):
    draft = example(member, "G11", t_adm_ref_id=reference, **procedure, **values)
    entries = export(member, draft).entries.all()
    if outcome != "not-sent":
        report(member, entries, Entered(outcome, days_ago(age)))
    return fresh(draft)
