"""Uploads, the operator's folder and the cache."""

import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rasterio import Affine

from notices.ge06.messages import ExplainedError
from notices.radio.terrain import Source, Terrain, folder_sources, inspect_upload, sea_source
from notices.radio.terrain.cache import GridCache
from notices.radio.terrain.grid import Grid
from tests.radio.terrain_files import VOID, flat, geotiff, hgt, tiff, upload, zipped

TILE = hgt("N46E007", flat(400))
ZIP = zipped({"N46E007.hgt": TILE})
TIFF = geotiff(flat(250), side=8)
PLACED = {"crs": "EPSG:4326", "transform": Affine(1e-4, 0, 7, 0, -1e-4, 47)}
SPARSE = {**PLACED, "tiled": True, "sparse_ok": True}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("N46E007.hgt", TILE),
        ("n46e007.HGT", TILE),
        ("N46E007.SRTMGL1.hgt.zip", ZIP),
        ("N46E007.hgt (1).ZIP", ZIP),
        ("NASADEM_HGT_n46e007.zip", zipped({"n46e007.hgt": TILE, "n46e007.num": b"1"})),
        ("a.zip", zipped({"a/N46E007.hgt": TILE, "__MACOSX/a/._N46E007.hgt": b"1"})),
        ("N46E007.sea", b""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_tiles_are_taken_as_they_are_downloaded(name, content):
    assert inspect_upload(name, content) == (46, 7, 47, 8)


def test_a_geotiffs_bounds_are_south_west_north_east():
    assert inspect_upload("a.tif", TIFF) == pytest.approx((46.2, 7.2, 46.8, 7.8))


def swapped_bytes():
    return np.frombuffer(hgt("N46E007", lambda n, e: 10 * n + 100 * e), ">i2").byteswap().tobytes()


REFUSED = [
    ("a.txt", lambda: TILE, "end in .hgt"),
    ("alps.hgt", lambda: TILE, "south-west corner"),
    ("N90E007.hgt", lambda: TILE, "south-west corner"),
    ("N46E007.hgt", lambda: TILE[:-2], "2,884,800 bytes"),
    ("N46E007.hgt", swapped_bytes, "not ground heights"),
    ("N46E007.hgt", lambda: hgt("N46E007", flat(VOID)), "nothing but voids"),
    ("N46E007.sea", lambda: b"sea", "must be empty"),
    ("N46E007.hgt.zip", lambda: b"<html>Log in</html>", "not a zip"),
    ("N46E008.hgt.zip", lambda: ZIP, "another tile, N46E007.hgt"),
    ("a.zip", lambda: zipped({"a.txt": TIFF}), "no .hgt tile"),
    ("a.zip", lambda: zipped({"N46E007.hgt": TILE, "N46E008.hgt": TILE}), "holds 2 tiles"),
    ("a.zip", lambda: zipped({"N46E007.hgt": bytes(100_000_001)}), "Unpacked, it is over 100 MB"),
    ("a.zip", lambda: zipped({"N46E007.hgt": TILE}, zipfile.ZIP_BZIP2), "unusual method"),
    ("a.tif", lambda: b'<VRTDataset rasterXSize="1" rasterYSize="1"/>', "not a TIFF"),
    ("a.tif", lambda: TIFF[:-50], "damaged"),
    ("a.tif", lambda: TIFF + b"+nadgrids=local.gsb", "refers to other files"),
    ("a.tif", lambda: tiff(width=2, height=2, transform=PLACED["transform"]), "where on Earth"),
    ("a.tif", lambda: tiff(width=2, height=2, count=3, **PLACED), "several bands"),
    ("a.tif", lambda: geotiff(flat(1), side=2, units=["K"]), "unit is “k”"),
    ("a.tif", lambda: tiff(width=6000, height=6000, **SPARSE), "Decoded, it is over 100 MB"),
    (
        "a.tif",
        lambda: tiff(width=2, height=2, blockxsize=8192, blockysize=8192, **SPARSE),
        "Decoded, it is over 100 MB",
    ),
]


@pytest.mark.parametrize(("name", "content", "cause"), REFUSED)
def test_a_refused_upload_is_named_with_its_cause(name, content, cause):
    with pytest.raises(ExplainedError) as raised:
        inspect_upload(name, content())
    assert name in str(raised.value.message)
    assert cause in str(raised.value.message)


@pytest.mark.parametrize("name", ["", "N54E3", "N54E0031", "S00E003", "N54E180", "N54E003.hgt"])
def test_open_sea_needs_the_name_of_a_tile(name):
    with pytest.raises(ExplainedError, match="names no tile"):
        sea_source(name)


@st.composite
def damaged_files(draw):
    name, content = draw(st.sampled_from([("N46E007.zip", ZIP), ("a.tif", TIFF)]))
    changed = bytearray(content)
    # Both formats keep their structure at the ends.
    for place, byte in draw(st.dictionaries(st.integers(-90, 380), st.integers(0, 255))).items():
        changed[place] = byte
    return name, bytes(changed)


ANY_FILES = st.tuples(st.sampled_from(["N46E007.hgt", "a.zip", "a.tif"]) | st.text(), st.binary())


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(damaged_files() | ANY_FILES)
def test_any_bytes_give_heights_or_an_explanation(file):
    try:
        means = Terrain([upload(*file)]).profile(46.5, 7.5).means
    except ExplainedError as error:
        explanation = str(error.message)
    else:
        explanation = None
    assert explanation or all(-1000 <= mean <= 9000 for mean in means)


def listed(folder):
    sources, messages = folder_sources(folder)
    return [source.name for source in sources], [str(message) for message in messages]


def test_a_folder_is_searched_in_depth_with_sea_last_and_names_what_it_passes_over(tmp_path):
    (tmp_path / "srtm").mkdir()
    files = {"N45E007.sea": b"", "srtm/N46E007.hgt.zip": ZIP, "a.tif": TIFF, ".DS_Store": b""}
    files |= {"srtm/N47E007.hgt": b"cut", "x.txt": b"", "y.xml": b""}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    names, [short, others] = listed(tmp_path)
    assert names == ["a.tif", "N46E007.hgt.zip", "N45E007.sea"]
    assert "N47E007.hgt. It has 3 bytes" in short
    assert others.startswith("Passed over: x.txt, y.xml. Terrain files end in")


def test_links_in_a_folder_are_followed_once(tmp_path):
    (tmp_path / "N45E007.sea").touch()
    (tmp_path / "again").symlink_to(tmp_path)
    (tmp_path / "N46E007.hgt").symlink_to(tmp_path / "gone")
    names, [broken] = listed(tmp_path)
    assert names == ["N45E007.sea"]
    assert broken.startswith("Passed over: N46E007.hgt. It cannot be read")


def test_a_missing_folder_is_reported(tmp_path):
    names, [message] = listed(tmp_path / "gone")
    assert (names, message.partition(": No")[0]) == ([], "Passed over: gone. It cannot be read")


def test_a_damaged_tile_in_the_folder_is_named_when_a_site_needs_it(tmp_path):
    (tmp_path / "N46E007.hgt.zip").write_bytes(ZIP[:100])
    with pytest.raises(ExplainedError, match=r"N46E007\.hgt\.zip.*damaged"):
        Terrain(folder_sources(tmp_path)[0]).profile(46.5, 7.5)


def test_a_replaced_file_is_read_again(tmp_path):
    grounds = []
    for content in (TIFF, geotiff(flat(260), side=9)):
        (tmp_path / "a.tif").write_bytes(content)
        grounds.append(Terrain(folder_sources(tmp_path)[0]).profile(46.5, 7.5).ground)
    assert grounds == [250, 260]


@pytest.mark.parametrize(("window_side", "tolerance"), [(3000, 0.01), (100, 2)])
def test_a_large_geotiff_in_the_folder_is_read_by_window(
    tmp_path, monkeypatch, window_side, tolerance
):
    content = geotiff(lambda north, east: 1000 * (north + east - 53), "EPSG:32632", side=300)
    whole = Terrain([upload("a.tif", content)])
    expected = {east: whole.profile(46.5, east).means for east in (7.4, 7.6)}
    monkeypatch.setattr("notices.radio.terrain.geotiff.MOST_CELLS", 1000)
    monkeypatch.setattr("notices.radio.terrain.geotiff.WINDOW_SIDE", window_side)
    (tmp_path / "a.tif").write_bytes(content)
    terrain = Terrain(folder_sources(tmp_path)[0])
    for east, means in expected.items():
        assert terrain.profile(46.5, east).means == pytest.approx(means, abs=tolerance)


def test_threads_read_a_needed_tile_once_and_a_distant_one_never():
    reads = []

    def source(name, bounds):
        return Source(name, object(), bounds, lambda: reads.append(name) or TILE)

    sources = [source("N46E009.hgt", (46, 9, 47, 10)), source("N46E007.hgt", (46, 7, 47, 8))]
    with ThreadPoolExecutor(4) as pool:
        grounds = pool.map(lambda _: Terrain(sources).profile(46.5, 7.5).ground, range(8))
    assert (list(grounds), reads) == ([400] * 8, ["N46E007.hgt"])


def test_a_full_cache_drops_the_grid_that_was_unused_longest():
    cache, loads = GridCache(most_bytes=200), []
    for key in "abacab":
        cache.get(key, lambda key=key: loads.append(key) or Grid(np.zeros(100, "u1"), None))
    assert loads == list("abcb")
