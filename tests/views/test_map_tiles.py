import pytest


def test_a_tile_holds_its_land_borders_and_largest_towns(web):
    response = web.get("/map/7/33/22/")
    tile = response.json()
    assert tile["land"]
    assert tile["borders"]
    assert "SUI" in [symbol for symbol, *_place in tile["areas"]]
    names = [name for name, *_place in tile["towns"]]
    assert names.index("Zurich") < names.index("Bern")
    assert "Paris" not in names
    assert "private" in response["Cache-Control"]


def test_a_tile_of_open_sea_is_empty(web):
    assert web.get("/map/9/100/100/").json() == {
        "land": [],
        "borders": [],
        "areas": [],
        "towns": [],
    }


@pytest.mark.parametrize("place", ["0/0/0", "16/0/0", "2/2/0", "2/0/2", f"{'9' * 30}/0/0"])
def test_there_is_no_tile_outside_the_world(web, place):
    assert web.get(f"/map/{place}/").status_code == 404


@pytest.mark.django_db
@pytest.mark.parametrize("url", ["/map/", "/map/2/0/0/"])
def test_the_maps_ground_needs_a_login(client, url):
    assert client.get(url).url.startswith("/login/")
