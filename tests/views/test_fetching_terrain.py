"""Terrain is fetched with one click, from a server on the loopback."""

import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from ge06site import variables
from notices.ge06.messages import ExplainedError
from notices.ge06.progress import unreported
from notices.models import FetchedTile, Job, Role
from notices.operations import library, terrain
from notices.operations.terrain import fetch_tiles, missing_tiles
from notices.radio.terrain import download
from tests.helpers import change, example, fresh, level_tile, text_of
from tests.terrain_source import LIST, Answer, TerrainSource

MONTPELLIER = (43.6, 3.9)
BOTH = ["N43E003", "N43E004"]
committing = pytest.mark.django_db(transaction=True)


@pytest.fixture
def sited(owner):
    draft = example(owner, "G12", t_lat="43.6", t_long="3.9", t_site_alt="")
    change(owner, draft, do="remove:ANTENNA-1.ANT_HGT")
    change(owner, fresh(draft), {"ANTENNA-1.t_eff_hgtmax": ""})
    return fresh(draft)


def kept():
    return list(FetchedTile.objects.values_list("name", flat=True))


def click(web, url, next_url):
    started = web.post(url, {"next": next_url})
    for _try in range(600):
        if not Job.objects.filter(next_url="").exists():
            break
        time.sleep(0.05)
    return web.get(started.url, follow=True)


@committing
def test_a_drafter_fetches_from_the_editor_and_the_history_gives_credit(
    visit, teammate, sited, terrain_source
):
    web = visit(teammate)
    page = web.get(sited.get_absolute_url())
    assert "2 terrain tiles are missing. The service can fetch about 12 MB" in text_of(page)
    assert "127.0.0.1" in text_of(page)
    assert terrain_source.asked == []

    page = click(web, page.context["fetch_url"], page.context["next"])

    assert page.redirect_chain[-1][0] == sited.get_absolute_url()
    assert "Terrain tiles fetched from 127.0.0.1: 2." in text_of(page)
    assert "Fetch the terrain" not in text_of(page)
    fill = {"version": sited.version, "do": f"fill:{page.context['gaps'].token}"}
    web.post(sited.get_absolute_url(), fill)
    assert fresh(sited).notice.get("t_site_alt") == "+100"
    for url in (teammate.url("history", sited.pk), teammate.url("terrain")):
        assert "Produced using Copernicus WorldDEM-90 © DLR" in text_of(web.get(url))


@committing
def test_the_page_for_many_drafts_names_a_fault_and_offers_the_rest(web, sited, terrain_source):
    url, terrain_source.faults["N43E003"] = "/SUI/heights/?all=1", Answer.cut_off
    page = click(web, web.get(url).context["fetch_url"], url)
    assert "N43E003 is not fetched. The download was cut off." in text_of(page)
    assert "1 terrain tile is missing." in text_of(page)

    terrain_source.faults.clear()
    page = click(web, page.context["fetch_url"], page.context["next"])

    assert (page.redirect_chain[-1][0], kept()) == (url, BOTH)
    assert terrain_source.asked == [LIST, *BOTH, LIST, "N43E003"]


@pytest.mark.parametrize("next_url", ["//example.org/", "https://example.org", "login", "/a\nb"])
def test_only_a_path_of_this_site_comes_next(web, next_url):
    assert web.post("/SUI/terrain/fetch/?all=1", {"next": next_url}).url == "/SUI/"


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (Answer.cut_off, "was cut off"),
        (Answer.cut_off_without_a_length, "damaged"),
        (Answer.refused, "HTTP status 403"),
        (Answer.web_page, "not a TIFF"),
        (Answer.another_place, "another place"),
        (Answer.too_large, "over 20 MB"),
        (Answer.endless, "over 20 MB"),
        (Answer.redirected_away, "redirects to another place, http://localhost"),
        (Answer.redirected_in_a_circle, "in a circle"),
    ],
)
def test_a_bad_download_is_named_and_only_whole_tiles_stay(db, terrain_source, fault, cause):
    terrain_source.faults["N43E003"] = fault
    with pytest.raises(ExplainedError, match=f"N43E003 is not fetched.*{cause}.*missing: 1"):
        fetch_tiles(BOTH, unreported)
    assert kept() == ["N43E004"]
    assert "/away" not in terrain_source.asked


@pytest.mark.parametrize(
    ("fault", "limit", "cause"),
    [
        (Answer.slow, "MOST_SECONDS", "too slow"),
        (Answer.slow_headers, "MOST_SECONDS", "too slow"),
        (Answer.silent, "MOST_SILENT_SECONDS", "was silent"),
    ],
)
def test_a_slow_server_is_given_up(db, terrain_source, monkeypatch, fault, limit, cause):
    monkeypatch.setattr(download, limit, 0.3)
    terrain_source.faults[LIST] = fault
    with pytest.raises(ExplainedError, match=cause):
        fetch_tiles(BOTH, unreported)


@pytest.mark.parametrize(
    "fault", [Answer.web_page, Answer.cut_off, Answer.cut_off_without_a_length]
)
def test_a_bad_list_makes_no_sea(db, terrain_source, fault):
    terrain_source.faults[LIST] = fault
    with pytest.raises(ExplainedError, match="The list of tiles is not fetched"):
        fetch_tiles(["N42E004"], unreported)
    assert kept() == []


def test_a_redirect_on_the_same_host_is_followed(db, terrain_source):
    terrain_source.faults["N43E003"] = Answer.redirected_once
    fetch_tiles(BOTH, unreported)
    assert kept() == BOTH


def test_a_square_that_is_not_listed_is_sea_for_everyone(owner, outsider, terrain_source):
    said = fetch_tiles(missing_tiles(owner, [(43.0, 4.5)]).names, unreported)
    assert "Open sea, by the source's list: N42E004." in str(said)
    profile = library.terrain_of(outsider.administration)[0].profile(43.0, 4.5)
    assert (profile.means[0], profile.means[18]) == pytest.approx((100, 0))
    assert not missing_tiles(outsider, [(43.0, 4.5)])


def test_land_that_a_partial_copy_does_not_list_is_not_sea(db, terrain_source):
    with pytest.raises(ExplainedError, match=r"N45E006 is not fetched.*shows land"):
        fetch_tiles(["N45E006"], unreported)
    assert kept() == []


def test_own_tiles_come_before_fetched_ones_and_declared_sea_after(owner, terrain_source):
    fetch_tiles(BOTH, unreported)
    library.add_tile(owner.administration, "N43E003.hgt", level_tile(500))
    library.declare_sea(owner.administration, "N43E004")
    ground = library.terrain_of(owner.administration)[0]
    assert [ground.profile(43.5, east).ground for east in (3.5, 4.5)] == [500, 100]
    assert ground.profile(43.5, 3.5).credits == ()


def test_one_click_has_a_limit_and_says_what_is_left(db, terrain_source, monkeypatch):
    monkeypatch.setattr(terrain, "MOST_TILES", 1)
    with pytest.raises(ExplainedError, match=r"limits of size and time.*Still missing: 1"):
        fetch_tiles(BOTH, unreported)
    assert kept() == ["N43E003"]


def test_the_proxy_variables_are_honoured(db, terrain_source, monkeypatch):
    with TerrainSource() as proxy:
        monkeypatch.setenv("http_proxy", proxy.address)
        for name, exempt in zip(BOTH, ["example.org", "127.0.0.1"], strict=True):
            monkeypatch.setenv("no_proxy", exempt)
            fetch_tiles([name], unreported)
    assert (proxy.asked, terrain_source.asked) == ([LIST, "N43E003"], [LIST, "N43E004"])


@committing
def test_two_who_fetch_at_once_keep_each_tile_once(terrain_source):
    together = Barrier(2, timeout=30)

    def in_step(answer):
        together.wait()
        answer.whole()

    def fetch(_person):
        try:
            return str(fetch_tiles(BOTH, unreported))
        finally:
            connection.close()

    terrain_source.faults["N43E003"] = in_step
    with ThreadPoolExecutor(2) as people:
        assert set(people.map(fetch, "ab")) == {"Terrain tiles fetched from 127.0.0.1: 2."}
    assert kept() == BOTH


def test_with_fetching_off_there_is_no_button(web, owner, sited):
    page = text_of(web.get("/SUI/heights/?all=1"))
    assert "2 terrain tiles are missing. A manager can add" in page
    assert "Fetch the terrain" not in page
    with pytest.raises(ExplainedError, match="switched off"):
        fetch_tiles(BOTH, unreported)


def test_a_viewer_cannot_fetch(enrol, terrain_source):
    assert not missing_tiles(enrol("Viewer", Role.VIEWER), [MONTPELLIER]).can_fetch


def test_the_variable_names_a_source_or_switches_fetching_off():
    assert [variables.terrain_source(text) for text in ("", "OFF", "http://mirror/dem/")] == [
        "https://copernicus-dem-90m.s3.amazonaws.com",
        "",
        "http://mirror/dem",
    ]
