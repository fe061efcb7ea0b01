"""The list of drafts with 50,000 against 500, each in a database of its own."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tests.helpers import imported

from .measuring import finish, mixed_file, seconds, tell
from .service import enrol

QUERIES = [
    "",
    "page=5",
    "q=bench-001",
    "q=806",
    "q=nowhere",
    "notice_type=G12",
    "notice_type=G11&action=ADD&provision=RR11.2&ready=yes",
    "ready=no",
    "mine=on",
    "state=review",
    "sort=frequency",
    "sort=-site",
    "sort=notice_type",
    "sort=-error_count",
]


def measure(count):

    member, client = enrol("engineer"), Client(SERVER_NAME="localhost")
    imported(member, "mixed.txt", mixed_file(count))
    assert member.drafts.count() == count
    client.force_login(member.user)
    figures = []
    for query in QUERIES:
        with CaptureQueriesContext(connection) as queries:
            assert client.get(f"/SUI/?{query}").status_code == 200
        asked = len(queries)
        times = [seconds(lambda url=f"/SUI/?{query}": client.get(url)) for _ in range(21)]
        figures.append((median(times), asked))
    return figures


def in_own_process(count):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(measure, count).result()


if __name__ == "__main__":
    few, many = in_own_process(500), in_own_process(50_000)
    print("listing: 50,000 drafts against 500")
    for query, (short, _), (long, _) in zip(QUERIES, few, many, strict=True):
        tell(f"  ?{query[:36]}: {long * 1000:.0f} / {short * 1000:.0f} ms", long / short, "x", 2)
    differing = sum(a != b for (_, a), (_, b) in zip(few, many, strict=True))
    tell(f"  pages with another number of queries (the first has {many[0][1]})", differing, "", 0)
    finish()
