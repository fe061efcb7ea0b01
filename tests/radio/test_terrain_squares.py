import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notices.radio.terrain.copernicus import estimated_bytes
from notices.radio.terrain.radials import radial_points
from notices.radio.terrain.squares import uncovered_squares
from notices.radio.terrain.srtm import tile_name
from tests.strategies import SEEDED


@settings(SEEDED)
@given(st.floats(-89, 89), st.floats(-180, 180))
def test_every_square_that_a_radial_crosses_is_named(latitude, longitude):
    points = (axis.ravel().round(9) for axis in radial_points(latitude, longitude))
    assert set(map(tile_name, *points)) <= set(uncovered_squares([(latitude, longitude)], []))


@pytest.mark.parametrize(
    ("site", "covered", "names"),
    [
        ((43.5, 3.5), [], ["N43E003"]),
        ((43.88, 3.84), [], ["N43E003", "N43E004", "N44E003"]),
        ((-16.5, 179.95), [], ["S17E179", "S17W180"]),
        ((43.6, 3.9), [(43, 3, 44, 4)], ["N43E004"]),
        ((43.5, 3.5), [(43.3, 3.2, 43.7, 3.5), (43.3, 3.5, 43.7, 3.8)], []),
        ((43.5, 3.5), [(43.3, 3.2, 43.6, 3.8)], ["N43E003"]),
    ],
)
def test_only_squares_with_bare_ground_within_reach_are_named(site, covered, names):
    assert uncovered_squares([site], covered) == names


def test_tiles_are_smaller_towards_the_poles():
    sizes = [estimated_bytes(name) for name in ("N49E003", "S50W070", "N50E003", "N60E009")]
    assert sizes == [5_760_000, 5_760_000, 3_840_000, 2_880_000]
