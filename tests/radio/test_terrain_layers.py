"""Files and values that pass for terrain, and terrain that looks odd."""

import numpy as np
import pytest
from rasterio import Affine

from notices.ge06.messages import ExplainedError
from notices.radio.terrain import Source, Terrain, folder_sources, inspect_upload, sea_source
from tests.radio.terrain_files import flat, hgt, tiff, upload, zipped

ROWS, COLUMNS = np.indices((60, 60))
HILLS = 600 + 3 * ROWS + 2 * COLUMNS
LOWLAND = 10 + ROWS + COLUMNS
NOISE = np.random.default_rng(1).integers(120, 250, HILLS.shape)
PLACE = {"crs": "EPSG:4326", "transform": Affine(0.01, 0, 7.2, 0, -0.01, 46.8)}
GAP = (abs(ROWS - 21) < 2) & (abs(COLUMNS - 30) < 2)


def model(values, dtype="float32", nodata=None, **attributes):
    layout = {"width": 60, "height": 60, "dtype": dtype, "nodata": nodata, **PLACE}
    return tiff(values.astype(dtype), attributes, **layout)


def profile(*sources):
    return Terrain(sources).profile(46.5, 7.5)


def in_folder(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    sources, messages = folder_sources(folder)
    found = profile(*sources)
    return found, " ".join(map(str, [*messages, *found.notes]))


LAYERS = {
    "Copernicus_DSM_30_N46_00_E007_00_WBM.tif": model(ROWS * 0, "uint8"),
    "Copernicus_DSM_30_N46_00_E007_00_HEM.tif": model(LOWLAND / 50),
    "ASTGTMV003_N46E007_num.tif": model(ROWS, "int16"),
    "ALPSMLC30_N046E007_STK (1).tif": model(ROWS, "uint8"),
    "dem_hillshade.tif": model(LOWLAND),
    "classes.tif": model(ROWS // 10, "uint8"),
    "water.tif": model(ROWS // 30, "int16"),
    "picture.tif": model(NOISE, "uint8"),
}


@pytest.mark.parametrize("name", LAYERS)
def test_a_layer_is_refused_as_an_upload(name):
    with pytest.raises(ExplainedError, match=r"mask|hillshade"):
        inspect_upload(name, LAYERS[name])


@pytest.mark.parametrize("name", [*LAYERS, "smooth.tif"])
def test_a_layer_beside_the_model_is_passed_over_by_name(tmp_path, name):
    layer = LAYERS.get(name) or model(LOWLAND, "uint8")
    found, said = in_folder(tmp_path, {name: layer, "z.tif": model(HILLS)})
    assert found.means == profile(upload("z.tif", model(HILLS))).means
    assert name in said


def test_a_mask_that_is_already_stored_neither_blocks_nor_fills_a_model():
    mask = Source("water.tif", object(), (46, 7, 47, 8), lambda: LAYERS["water.tif"])
    holed = upload("z.tif", model(np.where(GAP, np.nan, HILLS)))
    assert profile(mask, holed).means == profile(holed, mask).means == profile(holed).means


def test_a_doubtful_file_that_disagrees_with_another_is_named_with_it():
    with pytest.raises(ExplainedError, match=r"a\.tif.*b\.tif.*error layer"):
        profile(upload("a.tif", model(LOWLAND / 50)), upload("b.tif", model(HILLS)))


def test_the_model_is_taken_from_a_zip_with_its_layers(tmp_path):
    content = zipped({"a/N046E007_MSK.tif": LAYERS["water.tif"], "a/b_DSM.tif": model(HILLS)})
    clean = profile(upload("a.tif", model(HILLS))).means
    assert profile(upload("a.zip", content)).means == clean
    assert in_folder(tmp_path, {"a.zip": content})[0].means == clean


@pytest.mark.parametrize(
    ("name", "values", "dtype"),
    [
        ("plain.tif", LOWLAND, "uint8"),
        ("north_slope.tif", HILLS, "int16"),
        ("atoll_DEM.tif", ROWS // 20, "uint8"),
        ("dead_sea.tif", np.maximum(-430, 10 * ROWS - 800), "int16"),
        ("caspian.tif", np.where(ROWS < 40, -28, 40), "int16"),
        ("depression.tif", np.maximum(-99, 3 * ROWS - 200), "int16"),
    ],
)
def test_odd_ground_stays_ground(name, values, dtype):
    found = profile(upload(name, model(values, dtype)))
    assert found.skipped == 0
    assert found.ground == pytest.approx(values[29:31, 29:31].mean(), abs=0.5)


@pytest.mark.parametrize(
    ("marker", "scale"),
    [(-999, 1), (-500, 1), (-99, 1), (-99.99, 1), (8888, 1), (-999, 0.1), (-9999, 0.1)]
    + [(marker, 0.01) for marker in (-9999, -32768, 65535)],
)
def test_an_undeclared_void_gives_what_a_declared_one_does(marker, scale):
    values = np.where(GAP, marker, HILLS / scale)
    found = profile(upload("a.tif", model(values, scales=[scale])))
    clean = profile(upload("a.tif", model(np.where(GAP, np.nan, HILLS))))
    assert found.skipped == clean.skipped > 0
    assert found.means == pytest.approx(clean.means)


def test_an_srtm_tile_may_mark_its_voids_otherwise():
    content = hgt("N46E007", lambda n, e: np.where(n > 46.62, -99, flat(300)(n, e)))
    assert profile(upload("N46E007.hgt", content)).means == pytest.approx([300] * 36)


def test_gaps_that_may_be_sea_can_be_declared_as_the_refusal_says():
    coast = upload("a.tif", model(np.where(COLUMNS < 25, -32768, LOWLAND), "int16", -32768))
    with pytest.raises(ExplainedError, match=r"may be sea.*N46E007\.sea"):
        profile(coast)
    found = profile(coast, sea_source("N46E007"))
    assert (found.skipped, found.ground) == (0, 69)
    clean = profile(upload("b.tif", model(np.where(COLUMNS < 25, 0, LOWLAND))))
    assert found.means == pytest.approx(clean.means)
    assert "count as sea at 0 m" in str(found.notes[0])
