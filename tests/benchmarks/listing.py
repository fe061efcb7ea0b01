"""The list of drafts with 50,000 against 500, each in a database of its own."""

from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tests.helpers import imported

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
    client().force_login(member.user)


def time_of(query):
    return seconds(lambda: client().get(f"/SUI/?{query}"))


def queries_of(query):
    with CaptureQueriesContext(connection) as queries:
        assert client().get(f"/SUI/?{query}").status_code == 200
    return len(queries)


def main(few, many):
    def both(work, query):
        return [process.submit(work, query).result() for process in (few, many)]

    few.submit(fill, 500).result()
    many.submit(fill, 50_000).result()
    counts = [both(queries_of, query) for query in QUERIES]
    print("listing: 50,000 drafts against 500")
    for query in QUERIES:
        short, long = zip(*(both(time_of, query) for _ in range(ROUNDS)), strict=True)
        times = f"{median(long) * 1000:.0f} / {median(short) * 1000:.0f} ms"
        tell(f"  ?{query[:36]}: {times}", ratio(long, short), "x", at_most=2)
    differing = sum(one != other for one, other in counts)
    tell(f"  pages with another number of queries (the first has {counts[0][1]})", differing, "", 0)


if __name__ == "__main__":
    spawn = get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as small, ProcessPoolExecutor(1, spawn) as large:
        main(small, large)
    finish()
