"""Real threads, each with its own connection to the database."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from notices.models import Draft, Membership, Role, Submission
from tests.helpers import fresh

pytestmark = pytest.mark.django_db(transaction=True)
WRITERS = 16


def at_once(clients, act):
    barrier = Barrier(len(clients))

    def run(number):
        barrier.wait()
        try:
            return act(number, clients[number])
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        return list(pool.map(run, range(len(clients))))


@pytest.fixture
def writers(visit, enrol):
    return [visit(enrol(f"Writer{number}", Role.DRAFTER)) for number in range(WRITERS)]


def post(client, draft, path, was, now):
    data = {"version": 1, path: now, f"was:{path}": was}
    response = client.post(draft.get_absolute_url(), data, headers={"HX-Request": "true"})
    assert response.status_code == 200
    return "data-conflict" not in response.text


def test_sixteen_writers_lose_no_acknowledged_change(writers, draft):
    paths = [f"ANTENNA-1.ANT_HGT.t_eff_hgt@azm{number:02}0" for number in range(WRITERS)]

    def write(number, client):
        texts = [draft.notice.get(paths[number]), f"1{number}.0", f"2{number}.0", f"3{number}.0"]
        return [post(client, draft, paths[number], *texts[n : n + 2]) for n in range(3)]

    assert at_once(writers, write) == [[True] * 3] * WRITERS
    assert [fresh(draft).notice.get(path) for path in paths] == [f"3{n}.0" for n in range(WRITERS)]
    assert sorted(draft.revisions.values_list("version", flat=True)) == list(range(1, 50))


def test_of_sixteen_writers_of_one_item_one_is_acknowledged(writers, draft):
    accepted = at_once(writers, lambda n, c: post(c, draft, "t_site_name", draft.site, f"SITE {n}"))
    assert accepted.count(True) == 1
    assert fresh(draft).site == f"SITE {accepted.index(True)}"


def test_exports_at_the_same_moment_make_one_submission(writers, draft):
    seen = writers[0].get("/SUI/export/?all=1").context["seen"]
    urls = at_once(writers, lambda _, client: client.post("/SUI/export/?all=1", {"seen": seen}).url)
    assert set(urls) == {Submission.objects.get().get_absolute_url()}


def test_drafts_begun_at_the_same_moment_get_different_references(writers):
    answers = {"t_notice_type": "G11", "t_prov": "RR", "t_action": "ADD"}
    at_once(writers, lambda _, client: client.post("/SUI/new/", answers))
    assert len({draft.reference for draft in Draft.objects.all()}) == WRITERS


def test_two_managers_cannot_remove_each_other(visit, enrol):
    pair = [enrol(name, Role.MANAGER) for name in ("One", "Other")]
    at_once(
        [*map(visit, pair)], lambda n, client: client.post(pair[0].url("remove", pair[1 - n].pk))
    )
    assert Membership.objects.count() == 1
