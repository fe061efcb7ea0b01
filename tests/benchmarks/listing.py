"""The list and the page for today with 50,000 against 500, each in a database of its own."""

from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import cache
from itertools import islice
from multiprocessing import get_context
from random import Random
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from notices.models import Draft
from notices.models.drafts import DraftQuerySet
from notices.operations.outcomes import Entered, report
from notices.operations.plumbing import sql
from notices.operations.today import LINES, needs_of
from tests.helpers import export, imported

from .measuring import finish, mixed_file, ratio, seconds, tell
from .service import enrol

QUERIES = [
    "",
    "page=5",
    "q=bench-001",
    "q=806",
    "q=nowhere",
    "q=806&notice_type=G12",
    "notice_type=G12",
    "notice_type=G11&action=ADD&provision=RR11.2&ready=yes",
    "ready=no",
    "mine=on",
    "state=review",
    "sort=frequency",
    "sort=-site",
    "sort=notice_type",
    "sort=-error_count",
    "standing=with-bureau",
    "outcome=returned",
    "outcome=recorded&notice_type=G12",
    f"since={date.today() - timedelta(365)}&until={date.today()}",
    *(f"line={key}" for key in LINES),
]
PAGES = ["today/", *(f"?{query}" for query in QUERIES)]
#: Of every 50 drafts, how many have which outcome, and for how many days. The rest are editable.
OUTCOMES = [
    (10, "recorded", 700),
    (4, "recorded", 300),
    (2, "published", 70),
    (2, "published", 750),
    (2, "sent", 10),
    (2, "sent", 90),
    (3, "returned", 150),
    (2, "not-sent", 0),
]


ROUNDS = 21


@cache
def client():
    """One in each process."""
    return Client(SERVER_NAME="localhost")


def fill(count):
    member = enrol("engineer")
    imported(member, "mixed.txt", mixed_file(count))
    assert member.drafts.count() == count
    give_a_history(member)
    client().force_login(member.user)


def give_a_history(member):
    keys = list(member.drafts.filter(DraftQuerySet.is_ready()).values_list("pk", flat=True))
    Random(1).shuffle(keys)
    fiftieth, remaining = len(keys) // 50, iter(keys)

    def batches(share):
        for batch in sql.batches(islice(remaining, share * fiftieth), 5000):
            yield Draft.objects.by_key(member.administration, batch)

    for share, outcome, age in OUTCOMES:
        for drafts in batches(share):
            entries = export(member, *drafts.only("pk")).entries.all()
            if outcome != "not-sent":
                report(member, entries, Entered(outcome, date.today() - timedelta(age)))
    for changes in [{"state": "review"}, {"was_sent_back": True}, {"assignee": member.user}]:
        for drafts in batches(2):
            drafts.update(**changes)
    assert len(needs_of(member)) >= 10


def time_of(query):
    return seconds(lambda: client().get(f"/SUI/{query}"))


def queries_of(query):
    with CaptureQueriesContext(connection) as queries:
        assert client().get(f"/SUI/{query}").status_code == 200
    return len(queries)


def main(few, many):
    def both(work, query):
        return [process.submit(work, query).result() for process in (few, many)]

    few.submit(fill, 500).result()
    many.submit(fill, 50_000).result()
    counts = [both(queries_of, query) for query in PAGES]
    print("listing: 50,000 drafts against 500")
    for query in PAGES:
        short, long = zip(*(both(time_of, query) for _ in range(ROUNDS)), strict=True)
        times = f"{median(long) * 1000:.0f} / {median(short) * 1000:.0f} ms"
        tell(f"  {query[:37]}: {times}", ratio(long, short), "x", at_most=2)
    # Not page by page: one that shows a follow-up takes a fixed number more, in either database.
    with_few, with_many = map(max, zip(*counts, strict=True))
    tell("  the most queries of a page", with_many, at_most=with_few)


if __name__ == "__main__":
    spawn = get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as small, ProcessPoolExecutor(1, spawn) as large:
        main(small, large)
    finish()
