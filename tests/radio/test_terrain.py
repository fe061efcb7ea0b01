"""Heights against terrain with a known answer."""

import math

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from rasterio import Affine

from notices.ge06.messages import ExplainedError
from notices.radio.terrain import Profile, Terrain, sea_source
from notices.radio.terrain.radials import radial_points
from tests.radio.terrain_files import VOID, flat, geotiff, hgt, tiff, upload, zipped


def tile(name, ground, side=1201):
    return upload(f"{name}.hgt", hgt(name, ground, side))


def slope(latitude, longitude):
    """A plane at 2000 m at this site, which gains a whole number of metres in each 3″."""
    return lambda north, east: 2000 + 1200 * (north - latitude) + 2400 * (east - longitude)


def exact_means(latitude, longitude, ground):
    means = []
    for azimuth in range(0, 360, 10):
        line = Geodesic.WGS84.Line(latitude, longitude, azimuth)
        points = [line.Position(metres) for metres in range(3000, 15_001, 100)]
        means.append(np.mean([ground(point["lat2"], point["lon2"]) for point in points]))
    return pytest.approx(means, abs=0.01)


def with_void(ground, where):
    return lambda north, east: np.where(where(north, east), VOID, ground(north, east))


def refusal(sources, latitude, longitude):
    with pytest.raises(ExplainedError) as raised:
        Terrain(sources).profile(latitude, longitude)
    return str(raised.value.message)


@pytest.mark.parametrize("side", [1201, 3601])
def test_on_flat_ground_the_effective_height_is_the_antennas(side):
    profile = Terrain([tile("N46E007", flat(400), side)]).profile(46.5, 7.5)
    assert (profile.ground, profile.skipped, profile.names) == (400, 0, ["N46E007.hgt"])
    assert profile.heights(400, 30) == [30] * 36


@pytest.mark.parametrize(
    ("name", "site"),
    [
        ("N46E007", (46.5, 7.5)),
        ("S34E018", (-33.75, 18.25)),
        ("N55W003", (55.25, -2.75)),
        ("S01W001", (-0.25, -0.75)),
    ],
)
def test_a_tilted_plane_gives_its_exact_means_in_each_hemisphere(name, site):
    profile = Terrain([tile(name, slope(*site))]).profile(*site)
    assert profile.ground == 2000
    assert profile.means == exact_means(*site, slope(*site))


def test_a_cone_in_a_zipped_1_second_tile_is_as_low_as_at_9_km_all_round():
    def cone(north, east):
        # A degree is 110,575 m northwards and 111,315 m eastwards here.
        return 3000 - np.hypot((north - 0.5) * 110_575, (east - 9.5) * 111_315) / 25

    content = zipped({"N00E009.hgt": hgt("N00E009", cone, 3601)})
    profile = Terrain([upload("N00E009.hgt.zip", content)]).profile(0.5, 9.5)
    assert profile.heights(profile.ground, 20) == [20 + 9000 // 25] * 36


def test_radials_cross_the_edges_of_four_tiles_from_their_common_corner():
    names = ["N00E000", "N00W001", "S01E000", "S01W001"]

    def ground(north, east):
        return np.clip(slope(0, 0)(north, east), 0, None)

    profile = Terrain(tile(name, ground) for name in names).profile(0, 0)
    assert (profile.ground, profile.skipped, len(profile.names)) == (2000, 0, 4)
    assert profile.means == exact_means(0, 0, ground)


def test_every_missing_tile_is_named():
    assert ": N00W001, S01E000, S01W001." in refusal([tile("N00E000", flat(5))], 0.01, 0.01)


def test_beside_a_void_the_other_corners_give_the_height():
    def every_other(north, east):
        return np.rint((north + east) * 1200) % 2 == 0

    profile = Terrain([tile("N46E007", with_void(flat(700), every_other))]).profile(46.5, 7.5)
    assert (profile.ground, profile.skipped) == (700, 0)
    assert profile.means == pytest.approx([700] * 36)


def northern_void(samples):
    """A tile in which the radial at 0° from 46.5, 7.5 loses its last samples."""
    content = np.full((3601, 3601), 500, ">i2")
    edge = Geodesic.WGS84.Direct(46.5, 7.5, 0, 15_050 - 100 * samples)["lat2"]
    content[: math.ceil((47 - edge) * 3600) + 1, 1795:1806] = VOID
    return upload("N46E007.hgt", content.tobytes())


def test_a_radial_may_lose_30_of_its_121_samples_which_are_counted():
    profile = Terrain([northern_void(30)]).profile(46.5, 7.5)
    assert profile.skipped == 30
    assert profile.heights(500, 10) == [10] * 36


def test_a_radial_that_loses_31_samples_is_refused_by_name():
    assert "radial at 0°." in refusal([northern_void(31)], 46.5, 7.5)


def test_a_site_in_a_void_has_no_ground_but_has_means():
    pit = with_void(flat(90), lambda north, east: np.hypot(north - 46.5, east - 7.5) < 0.01)
    profile = Terrain([tile("N46E007", pit)]).profile(46.5, 7.5)
    assert (profile.ground, profile.skipped) == (None, 0)
    assert profile.heights(100, 10) == [20] * 36


def test_an_earlier_source_wins_and_a_later_one_fills_its_voids():
    first = tile("N46E007", with_void(flat(100), lambda north, east: north > 46.51))
    later = upload("n46e007.hgt", hgt("N46E007", flat(200)))
    unused = upload("N46E007.spare.hgt", hgt("N46E007", flat(300)))
    profile = Terrain([first, later, unused]).profile(46.5, 7.5)
    assert (profile.means[0], profile.means[18]) == pytest.approx((200, 100))
    assert (profile.skipped, profile.names) == (0, ["N46E007.hgt", "n46e007.hgt"])


def test_declared_sea_is_at_zero():
    profile = Terrain([tile("N53E003", flat(40)), sea_source(" n54e003 ")]).profile(53.99, 3.5)
    assert (profile.means[0], profile.means[18]) == pytest.approx((0, 40))
    assert profile.names == ["N53E003.hgt", "N54E003.sea"]


def test_declared_sea_neither_hides_a_tile_nor_fills_its_voids():
    assert "radial at 0°" in refusal([sea_source("N46E007"), northern_void(40)], 46.5, 7.5)


def test_a_geographic_geotiff_has_its_heights_at_the_centres_of_its_cells():
    profile = Terrain([upload("a.TIF", geotiff(slope(46.5, 7.5)))]).profile(46.5, 7.5)
    assert profile.ground == 2000
    assert profile.means == exact_means(46.5, 7.5, slope(46.5, 7.5))


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:2056", "EPSG:3857"])
def test_a_projected_geotiff_gives_the_same_plane(crs):
    source = upload("a.tiff", geotiff(slope(46.5, 7.5), crs=crs))
    assert Terrain([source]).profile(46.5, 7.5).means == exact_means(46.5, 7.5, slope(46.5, 7.5))


def test_radials_cross_the_seam_between_two_geotiffs():
    halves = [upload(f"{east}.tif", geotiff(flat(80), centre=(46.5, east))) for east in (7.2, 7.8)]
    profile = Terrain(halves).profile(46.5, 7.5)
    assert (profile.ground, profile.skipped, profile.heights(80, 5)) == (80, 0, [5] * 36)


@pytest.mark.parametrize(("marker", "declared"), [(0, 0), (np.nan, None), (-9999, None)])
def test_a_geotiffs_voids_are_not_heights(marker, declared):
    content = geotiff(lambda north, east: np.where(north > 46.62, marker, 60), nodata=declared)
    profile = Terrain([upload("a.tif", content)]).profile(46.5, 7.5)
    assert profile.skipped > 0
    assert profile.means == pytest.approx([60] * 36)


def test_a_tile_of_points_without_its_last_row_leaves_no_gap_beside_the_sea():
    content = tiff(
        np.full((100, 100), 20),
        tags={"AREA_OR_POINT": "Point"},
        width=100,
        height=100,
        crs="EPSG:4326",
        transform=Affine(0.01, 0, 6.995, 0, -0.01, 44.005),
    )
    profile = Terrain([upload("coast.tif", content), sea_source("N42E007")]).profile(43.002, 7.5)
    assert (profile.ground, profile.skipped, profile.means[18]) == (20, 0, 0)


def test_a_geotiffs_scale_offset_and_feet_are_applied():
    content = geotiff(flat(9000), scales=[0.1], offsets=[100], units=["ft"])
    assert Terrain([upload("a.tif", content)]).profile(46.5, 7.5).ground == 305


def test_beyond_a_geotiffs_edge_the_tile_is_missing():
    assert ": N46E007." in refusal([upload("a.tif", geotiff(flat(1)))], 46.75, 7.5)


def test_halves_round_up_as_typed_values_do():
    profile = Profile(0, [0.5, 1.5, 2.5000000001, 10.4, 12.5], 0, [])
    assert profile.heights(4, 6) == [10, 9, 8, 0, -3]


@pytest.mark.parametrize("site", [(0, 0), (-39.9, -49), (45, 7), (71, 179.95), (89.95, 20)])
def test_samples_lie_within_10_cm_of_the_exact_geodesic(site):
    latitudes, longitudes = radial_points(*site)
    assert latitudes.shape == (36, 121)
    for radial in range(0, 36, 2):
        for step in range(0, 121, 15):
            exact = Geodesic.WGS84.Direct(*site, 10 * radial, 3000 + 100 * step)
            point = latitudes[radial, step], longitudes[radial, step]
            assert Geodesic.WGS84.Inverse(exact["lat2"], exact["lon2"], *point)["s12"] < 0.1


@pytest.mark.parametrize("site", [(91, 0), (0, 181), (math.nan, 0)])
def test_a_site_that_is_not_on_earth_is_refused(site):
    assert "beyond 90°" in refusal([], *site)
